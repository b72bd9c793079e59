import { sql } from "kysely";
import type { Caller } from "#core/access/caller";
import { loadVersions } from "#core/records/versions";
import type { Tx } from "#core/site";
import type { Input } from "#core/types/change";
import type { Version } from "#core/types/version";
import { write } from "#core/write/write";
import { setMember } from "#features/accounts/memberships";
import { propose } from "#features/corrections/proposals";
import { PUBLICATION } from "#features/publications/publication-shape";
import type { Demo, Samples } from "#features/site/demo";
import { refreshed } from "#features/site/demo";
import { importJob } from "../import/import-job";
import {
  ACCESS_REQUEST,
  BIOCOLLECTION,
  COLLECTION_REQUEST,
  DATASET,
  INDIVIDUAL,
  PERSON,
  PROJECT,
  TRAIT,
} from "../shapes/names";
import { surveyTable } from "./survey";

const TRAITS = [
  {
    name: "Wing length",
    export_name: "wing_length",
    kind: "real",
    unit: "mm",
    minimum: 0,
    description: "From the hinge to the tip, without the fringe.",
  },
  {
    name: "Condition",
    export_name: "condition",
    kind: "categorical",
    categories: ["unfed", "blood-fed", "gravid"],
    description: "The state of a female's abdomen.",
  },
];

async function fill(tx: Tx, caller: Caller, dataset: Version, table: string): Promise<void> {
  const quiet = async () => {};
  const job = {
    input: { dataset: dataset.item_id, skipBadRows: false },
    files: [{ name: "survey.csv", bytes: Buffer.from(table) }],
    checkOnly: false,
    onProgress: quiet,
    onLog: quiet,
  };
  const { problems } = await importJob.run(tx, await refreshed(tx, caller), job);
  if (problems.length > 0)
    throw new Error(`The sample survey has a problem: ${problems[0]?.message}`);
}

export const loadSampleDatasets: Demo = async (tx, { submitter, curator, admin }) => {
  const create = async (caller: Caller, type: string, input: Input) =>
    (await write(tx, await refreshed(tx, caller), { type, input })).after;
  const herbarium = await create(submitter, BIOCOLLECTION, {
    acronym: "SMPL",
    name: "Sample Museum of Natural History",
  });
  const sam = await create(submitter, PERSON, {
    full_name: "Sam Sample",
    abbreviation: "Sample, S.",
    institution: "Example University",
  });
  const cleo = await create(curator, PERSON, {
    full_name: "Cleo Example",
    abbreviation: "Example, C.",
    biocollection: herbarium.uuid,
  });
  await write(tx, submitter, { itemId: submitter.user?.id ?? 0, input: { person: sam.uuid } });
  for (const trait of TRAITS) await create(submitter, TRAIT, { ...trait, subjects: [INDIVIDUAL] });
  const project = await create(submitter, PROJECT, {
    name: "Sample wetland watch",
    description: "An invented project that follows a virus through a river delta.",
  });
  const papers = await loadVersions(tx, sql`v.type = ${PUBLICATION}`);
  const shared = {
    project: project.uuid,
    authors: [sam.uuid, cleo.uuid],
    tags: ["sample", "mosquitoes"],
  };

  const open = await create(submitter, DATASET, {
    ...shared,
    name: "Mosquitoes 2025",
    title: "Sample: mosquitoes of a river delta, 2025",
    description: "Invented catches from six traps, emptied through one summer.",
    privacy: "public",
    license: "CC-BY",
    references: papers.map(({ uuid }) => ({ publication: uuid, mandatory: true })),
  });
  await fill(tx, submitter, open, surveyTable(1, 120));
  const restricted = await create(submitter, DATASET, {
    ...shared,
    name: "Autumn traps",
    title: "Sample: late catches, not yet checked",
    description: "Invented, and open only to the project.",
    privacy: "project",
  });
  await fill(tx, submitter, restricted, surveyTable(201, 15));
  await create(curator, ACCESS_REQUEST, {
    dataset: restricted.uuid,
    use: "exploration",
    description: "To compare the late season with the summer.",
    accepts_conditions: true,
  });

  const { after: managed } = await write(tx, admin, {
    itemId: herbarium.item_id,
    input: { managed: true },
  });
  await setMember(tx, admin, managed, curator.user?.uuid ?? "", "administrator");
  const caught = await loadVersions(
    tx,
    sql`v.scope_id = ${open.item_id} and v.type = ${INDIVIDUAL} and c.title in ('M-001', 'M-002')`,
  );
  await create(submitter, COLLECTION_REQUEST, {
    biocollection: herbarium.uuid,
    kind: "register",
    records: caught.map(({ uuid }) => uuid),
    message: "Both are pinned and on their way to you.",
  });
  await propose(tx, submitter, cleo, {
    institution: "Sample Museum of Natural History",
    correction_reason: "She has worked at the museum since the spring.",
  });
};

export const samples: Samples = {
  load: loadSampleDatasets,
  files: () => ({ "survey.csv": surveyTable(301, 20, false) }),
};
