// A group's view of its own entries, in the protocol's terms.

import { sql } from "kysely";
import { inBatches, own } from "#base/collections";
import { Refusal } from "#base/errors";
import { mapInSlices } from "#base/slices";
import type { Caller } from "#core/access/caller";
import type { Site } from "#core/site";
import { oneOf } from "#db/conditions";
import {
  isRevocation,
  mappingOf,
  OUTCOMES,
  PROCESSED,
  STATUSES,
  submittedOf,
} from "../entries/data";
import { entryRows, OUTCOME, property, row } from "../entries/entry-rows";
import {
  findVersions,
  requireOfAll,
  requireOwn,
  type Selection,
  selectIds,
  selecting,
  streamVersions,
  type VersionName,
} from "../entries/find-entries";
import { loadLetters } from "../entries/letters";
import { loadTerms } from "../entries/terms";
import type { Organism } from "../organisms/organisms";
import { withLetters } from "../processing/claims";
import { inFullForm, loadResults, sequencesIn } from "../processing/shown-results";

/** Counts by status, and of the processed ones by outcome, zeros included. */
export async function countEntries(
  site: Site,
  caller: Caller,
  organism: Organism,
  selection: Selection,
) {
  const where = await selecting(site, caller, organism, selection);
  const rows = await entryRows(site, where)
    .select(({ fn }) => [
      "v.status",
      row.case().when("v.status", "=", sql.lit(PROCESSED)).then(OUTCOME).end().as("outcome"),
      fn.countAll<number>().as("count"),
      fn.max("v.id").as("last"),
    ])
    .groupBy(["v.status", "outcome"])
    .execute();
  const tally = <K extends string>(keys: readonly K[], column: "status" | "outcome") =>
    Object.fromEntries(
      keys.map((key) => [
        key,
        rows.filter((group) => group[column] === key).reduce((sum, { count }) => sum + count, 0),
      ]),
    ) as Record<K, number>;
  return {
    statuses: tally(STATUSES, "status"),
    outcomes: tally(OUTCOMES, "outcome"),
    lastId: Math.max(0, ...rows.map(({ last }) => last)),
  };
}

export async function listEntries(
  site: Site,
  caller: Caller,
  organism: Organism,
  selection: Selection,
  page?: { from: number; limit: number },
) {
  const where = await selecting(site, caller, organism, selection);
  const rows = await entryRows(site, where)
    .innerJoin("items as i", "i.id", "v.item_id")
    .select([
      "v.item_id",
      "i.accession",
      "v.number as version",
      "v.status",
      OUTCOME.as("processingResult"),
      "v.scope_id as groupId",
      property("submitter").as("submitter"),
      property("is_revocation").as("isRevocation"),
      property("submission_id").as("submissionId"),
    ])
    .orderBy("v.item_id")
    .orderBy("v.number")
    .offset(page?.from ?? 0)
    .limit(page?.limit ?? null)
    .execute();
  const terms = await loadTerms(
    site,
    rows.map(({ item_id }) => item_id),
  );
  return mapInSlices(rows, ({ item_id, ...entry }) => ({
    ...entry,
    dataUseTerms: { ...terms.get(item_id), openSince: undefined },
  }));
}

export async function readForEditing(
  site: Site,
  caller: Caller,
  organism: Organism,
  name: VersionName,
) {
  const entries = requireOwn(caller, await findVersions(site, organism, [name]));
  requireOfAll(entries, (entry) => !isRevocation(entry), "A revocation has no data to edit");
  const [version] = entries;
  const result = version && (await loadResults(site, [version.id])).get(version.id);
  if (!version || !result) throw new Refusal(422, "This entry has not been processed yet.");
  const { data, errors, warnings } = result;
  const submitted = submittedOf(version);
  const unpack = await loadLetters(site, [...submitted.sequences, ...sequencesIn(data)]);
  return {
    ...mappingOf(version),
    status: version.status,
    groupId: version.scope_id,
    errors,
    warnings,
    submittedData: withLetters(submitted, unpack),
    processedData: {
      ...inFullForm(organism, data, unpack),
      sequenceNameToFastaId: data.sequenceNameToFastaId,
      files: null,
    },
  };
}

export async function openSubmittedMetadata(
  site: Site,
  caller: Caller,
  organism: Organism,
  selection: Selection,
  names?: VersionName[],
  fields?: string[],
) {
  const theirs = await selecting(site, caller, organism, selection);
  const named =
    names &&
    row(
      row
        .selectFrom("items as i")
        .select(sql<string>`i.accession || '.' || v.number`.as("name"))
        .whereRef("i.id", "=", "v.item_id"),
      "=",
      oneOf(names.map(({ accession, version }) => `${accession}.${version}`)),
    );
  const ids = await selectIds(site, named ? row.and([theirs, named]) : theirs);
  async function* batches() {
    for await (const versions of inBatches(streamVersions(site, ids), 1000)) {
      yield versions.map((version) => {
        const { metadata } = submittedOf(version);
        const submittedMetadata = fields
          ? Object.fromEntries(fields.map((field) => [field, own(metadata, field) ?? null]))
          : metadata;
        return {
          accession: version.accession,
          version: version.number,
          submitter: version.properties.submitter,
          isRevocation: isRevocation(version),
          submittedMetadata,
        };
      });
    }
  }
  return { total: ids.length, batches: batches() };
}
