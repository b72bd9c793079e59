import { own, unique } from "#base/collections";
import { Refusal } from "#base/errors";
import { count } from "#base/text";
import type { Caller } from "#core/access/caller";
import type { Site } from "#core/site";
import { oneOf } from "#db/conditions";
import { toFasta } from "#formats/fasta";
import { exactTsvLine } from "#formats/tables/write";
import { packZip } from "#formats/zip";
import { APPROVED, submittedOf } from "../entries/data";
import { entryRows, IS_REVOCATION, property, row, type Where } from "../entries/entry-rows";
import type { Entry } from "../entries/entry-shape";
import {
  listed,
  selectIds,
  selecting,
  streamVersions,
  tidyAccession,
} from "../entries/find-entries";
import { loadLetters } from "../entries/letters";
import type { Organism } from "../organisms/organisms";
import { bySubmittedSize } from "../processing/claims";

/** One message for every cause, so that it tells nothing about another group's entries. */
async function requireAllAmong(site: Site, where: Where, accessions: string[]) {
  const named = unique(accessions.map(tidyAccession));
  const rows = await entryRows(site, where)
    .innerJoin("keys as k", "k.item_id", "v.item_id")
    .select("k.value")
    .where("k.value", "=", oneOf(named))
    .execute();
  const found = new Set(rows.map(({ value }) => value));
  const missing = named.filter((accession) => !found.has(accession));
  if (missing.length > 0)
    throw new Refusal(
      422,
      `Not among this group's released entries, or revoked, or with a revision that waits to be released or discarded: ${listed(missing)}.`,
    );
}

const isAmong = (accessions: string[]) =>
  row(
    "v.item_id",
    "in",
    row
      .selectFrom("keys as k")
      .select("k.item_id")
      .where("k.value", "=", oneOf(accessions.map(tidyAccession))),
  );

/** A group's released entries as it submitted them, in files that a revision takes as they are. */
export async function openSubmittedData(
  site: Site,
  caller: Caller,
  organism: Organism,
  groupId: number,
  accessions?: string[],
  most = Number.POSITIVE_INFINITY,
) {
  const theirs = await selecting(site, caller, organism, {
    groupIds: [groupId],
    statuses: [APPROVED],
  });
  const where = row.and([
    theirs,
    row.ref("v.latest"),
    row.not(IS_REVOCATION),
    ...(accessions ? [isAmong(accessions)] : []),
  ]);
  if (accessions) await requireAllAmong(site, where, accessions);
  const ids = await selectIds(site, where);
  if (ids.length > most)
    throw new Refusal(
      422,
      `At most ${count(most, "entry", "entries")} can be downloaded at once. Name some in accessionsFilter.`,
    );
  const rows = await entryRows(site, where)
    .select(row.fn<string>("jsonb_object_keys", [property("submitted_metadata")]).as("name"))
    .distinct()
    .orderBy("name")
    .execute();
  const columns = unique([
    ...organism.metadata.map(({ name }) => name),
    ...rows.map(({ name }) => name),
  ]).filter((name) => rows.some((used) => used.name === name));
  // Ids may repeat between uploads, but not within one file.
  const [entryIds, fastaIds] = [distinctNames(), distinctNames()];
  async function* table() {
    yield exactTsvLine([
      "accession",
      "id",
      ...(organism.segments.length > 0 ? ["fastaIds"] : []),
      ...columns,
    ]);
    for await (const version of streamVersions(site, ids)) {
      const { metadata, sequences } = submittedOf(version);
      const names =
        organism.segments.length > 0
          ? [sequences.map(({ name }) => fastaIds(name, version)).join(" ")]
          : [];
      yield exactTsvLine([
        version.accession ?? "",
        entryIds(version.title, version),
        ...names,
        ...columns.map((name) => own(metadata, name) ?? ""),
      ]);
    }
  }
  async function* fasta() {
    for await (const versions of bySubmittedSize(site, ids)) {
      const unpack = await loadLetters(
        site,
        versions.flatMap((version) => submittedOf(version).sequences),
      );
      yield versions
        .flatMap((version) =>
          submittedOf(version).sequences.map((sequence) =>
            toFasta(fastaIds(sequence.name, version), unpack(sequence)),
          ),
        )
        .join("");
    }
  }
  return packZip([
    ["metadata.tsv", table()],
    ...(organism.segments.length > 0
      ? [["sequences.fasta", fasta()] as [string, AsyncIterable<string>]]
      : []),
  ]);
}

/** The first entry to use a name keeps it; later ones get their accession in front. */
function distinctNames() {
  const holders = new Map<string, number>();
  return (name: string, { id, accession }: Entry): string => {
    if (!holders.has(name)) holders.set(name, id);
    return holders.get(name) === id ? name : `${accession}_${name}`;
  };
}
