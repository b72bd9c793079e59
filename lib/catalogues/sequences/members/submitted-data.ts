import { sql } from "kysely";
import { own, unique } from "#base/collections";
import { Refusal } from "#base/errors";
import { count } from "#base/text";
import type { Caller } from "#core/access/caller";
import type { SqlCondition } from "#core/access/condition";
import type { Site } from "#core/site";
import { toFasta } from "#formats/fasta";
import { exactTsvLine } from "#formats/tables/write";
import { packZip } from "#formats/zip";
import { APPROVED, submittedOf } from "../entries/data";
import type { Entry } from "../entries/entry-shape";
import {
  ENTRY_TABLES,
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
async function requireAllAmong({ db }: Site, where: SqlCondition, accessions: string[]) {
  const named = unique(accessions.map(tidyAccession));
  const { rows } = await sql<{ value: string }>`
    select k.value from ${ENTRY_TABLES} join keys k on k.item_id = v.item_id
    where ${where} and k.value = any(${named})`.execute(db);
  const found = new Set(rows.map(({ value }) => value));
  const missing = named.filter((accession) => !found.has(accession));
  if (missing.length > 0)
    throw new Refusal(
      422,
      `Not among this group's released entries, or revoked, or with a revision that waits to be released or discarded: ${listed(missing)}.`,
    );
}

/** A group's released entries as it submitted them, in files that a revision takes as they are. */
export async function openSubmittedData(
  site: Site,
  caller: Caller,
  organism: Organism,
  groupId: number,
  accessions?: string[],
  most = Number.POSITIVE_INFINITY,
) {
  const named =
    accessions &&
    sql`v.item_id in (select item_id from keys where value = any(${accessions.map(tidyAccession)}))`;
  const theirs = await selecting(site, caller, organism, {
    groupIds: [groupId],
    statuses: [APPROVED],
  });
  const where = sql<boolean>`${theirs} and v.latest and not c.properties @> '{"is_revocation": true}' and ${named ?? sql`true`}`;
  if (accessions) await requireAllAmong(site, where, accessions);
  const ids = await selectIds(site, where);
  if (ids.length > most)
    throw new Refusal(
      422,
      `At most ${count(most, "entry", "entries")} can be downloaded at once. Name some in accessionsFilter.`,
    );
  const { rows } = await sql<{ name: string }>`
    select distinct jsonb_object_keys(c.properties -> 'submitted_metadata') as name from ${ENTRY_TABLES} where ${where} order by 1`.execute(
    site.db,
  );
  const columns = unique([
    ...organism.metadata.map(({ name }) => name),
    ...rows.map(({ name }) => name),
  ]).filter((name) => rows.some((row) => row.name === name));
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
