// Invented genomes: the letters are random, and only the lengths are true to their organisms.

import type { Site } from "#core/site";
import { write } from "#core/write/write";
import type { Demo, Samples } from "#features/site/demo";
import { refreshed } from "#features/site/demo";
import { toFasta } from "#formats/fasta";
import { exactTsvLine } from "#formats/tables/write";
import { GROUP, type Group } from "./entries/group-shape";
import { latestRestriction, type Terms } from "./entries/terms";
import { approveEntries, revokeEntries } from "./members/decisions";
import { type Organism, sequencesOf } from "./organisms/organisms";
import { runBuiltInPipeline } from "./processing/built-in";
import { reviseEntries, submitEntries } from "./upload/upload";

const PLACES = [
  ["Italy", "Culex pipiens"],
  ["Greece", "Homo sapiens"],
  ["Italy", "Corvus corone"],
  ["Spain", "Equus caballus"],
  ["Germany", "Culex pipiens"],
];

function randomLetters(length: number, seed: number): string {
  let state = seed + 1;
  return Array.from({ length }, () => {
    state = (state * 48_271) % 2_147_483_647;
    return "ACGT"[state % 4];
  }).join("");
}

type Row = Record<string, string>;

function sampleRow({ key }: Organism, index: number, changes: Row = {}): Row {
  const [geoLocCountry = "", hostNameScientific = ""] = PLACES[index % PLACES.length] ?? [];
  const sampleCollectionDate = `${2025 - Math.floor(Math.sqrt((index * 7) % 40))}-0${6 + (index % 4)}-${10 + (index % 19)}`;
  return {
    id: `sample-${key}-${index + 1}`,
    sampleCollectionDate,
    geoLocCountry,
    hostNameScientific,
    authors: "Sample, Sam",
    versionComment: "A sample record with random letters.",
    ...changes,
  };
}

function filesOf({ segments }: Organism, given: Row[]) {
  const idsOf = (id = "") =>
    segments.map(({ name }) => (segments.length > 1 ? `${id}_${name}` : id));
  const rows = given.map((row): Row => ({ ...row, fastaIds: idsOf(row.id).join(" ") }));
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const table = [columns, ...rows.map((row) => columns.map((column) => row[column] ?? ""))].map(
    exactTsvLine,
  );
  const fasta = rows.flatMap(({ id }, row) =>
    idsOf(id).map((fastaId, index) =>
      toFasta(fastaId, randomLetters(segments[index]?.length ?? 1000, row * 3 + index)),
    ),
  );
  return { metadataFile: Buffer.from(table.join("")), sequenceFile: Buffer.from(fasta.join("")) };
}

export const loadSampleSequences: Demo = async (tx, { submitter }) => {
  const input = {
    group_name: "Sample Surveillance Unit",
    institution: "Example University",
    contact_email: "unit@example.org",
  } satisfies Group["properties"];
  const groupId = (await write(tx, submitter, { type: GROUP, input })).after.item_id;
  const member = await refreshed(tx, submitter);
  async function submit(
    organism: Organism,
    rows: Row[],
    releaseDirectly: boolean,
    terms: Terms = { type: "OPEN" },
  ) {
    const made = await submitEntries(
      tx,
      member,
      organism,
      { ...filesOf(organism, rows), releaseDirectly },
      groupId,
      terms,
    );
    await runBuiltInPipeline(tx, organism);
    return made.map(({ accession }) => accession ?? "");
  }

  for (const organism of sequencesOf(tx).organisms.filter(
    ({ pipeline }) => pipeline === "built-in",
  )) {
    const rows = (from: number, amount: number) =>
      Array.from({ length: amount }, (_, index) => sampleRow(organism, from + index));
    const featured = organism.key === "west-nile";
    const [revised = "", revoked = ""] = await submit(organism, rows(0, featured ? 30 : 3), true);
    if (!featured) continue;
    await submit(organism, rows(30, 2), true, {
      type: "RESTRICTED",
      restrictedUntil: latestRestriction(),
    });
    const revision = sampleRow(organism, 0, {
      accession: revised,
      geoLocCity: "Sampleton",
      versionComment: "Added the town.",
    });
    await reviseEntries(tx, member, organism, {
      metadataFile: filesOf(organism, [revision]).metadataFile,
      releaseDirectly: true,
    });
    await runBuiltInPipeline(tx, organism);
    await revokeEntries(tx, member, organism, [revoked], "The sample was contaminated.");
    await approveEntries(tx, member, organism, {});
    const flawed: Row[] = [
      {},
      {},
      { sampleCollectionDate: "2025-08" },
      { sampleCollectionDate: "2025" },
      { geoLocCountry: "" },
      { hostAge: "12.5" },
    ];
    await submit(
      organism,
      flawed.map((changes, index) => sampleRow(organism, 40 + index, changes)),
      false,
    );
  }
};

export function sampleSequenceFiles(site: Site): Record<string, Buffer> {
  const { organisms } = sequencesOf(site);
  const organism = organisms.find(({ key }) => key === "west-nile") ?? organisms[0];
  if (!organism) return {};
  const { metadataFile, sequenceFile } = filesOf(
    organism,
    [60, 61, 62].map((index) => sampleRow(organism, index)),
  );
  return { [`${organism.key}.tsv`]: metadataFile, [`${organism.key}.fasta`]: sequenceFile };
}

export const samples: Samples = { load: loadSampleSequences, files: sampleSequenceFiles };
