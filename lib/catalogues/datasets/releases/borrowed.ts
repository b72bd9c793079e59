// The records of other datasets that a release's file holds, such as the individuals that it measured.

import { sql } from "kysely";
import { asList } from "#base/json";
import { VISITOR } from "#core/access/caller";
import { sqlNot } from "#core/access/condition";
import { loadReading } from "#core/files/intake";
import type { Site, Tx } from "#core/site";
import type { VersionOf } from "#core/types/values";
import type { Version } from "#core/types/version";
import { insertRows } from "#db/bulk";
import { readableRecord } from "../access/scope";
import { RECORD_TYPES } from "../shapes/names";

const READING = "borrowed records";

const linkedFrom = (datasetId: number | null) => sql<boolean>`
  v.type = any(${RECORD_TYPES}) and v.scope_id <> ${datasetId} and v.item_id in (
    select target_id from links join versions own on own.id = version_id where own.scope_id = ${datasetId} and not own.deleted)`;

export async function noteBorrowed(tx: Tx, dataset: Version, file_id: number): Promise<void> {
  const rows = await tx.db
    .selectFrom("versions as v")
    .select("item_id")
    .where(linkedFrom(dataset.item_id))
    .where(readableRecord(tx, VISITOR))
    .execute();
  const reading = { items: rows.map(({ item_id }) => item_id) };
  await insertRows(
    tx.db,
    "file_readings",
    [{ file_id, kind: READING, reading }],
    ["file_id", "kind"],
  );
}

/** A release of which nothing was noted is judged by what its dataset links to now. */
export async function holdsHidden(
  site: Site,
  release: VersionOf<"DatasetRelease">,
): Promise<boolean> {
  const noted = await loadReading(site, READING, release.properties.file?.sha256 ?? "");
  const borrowed = noted
    ? sql<boolean>`v.item_id = any(${asList(noted.items)}::int[])`
    : linkedFrom(release.scope_id);
  const rows = await site.db
    .selectFrom("versions as v")
    .select("id")
    .where(borrowed)
    .where(sqlNot(readableRecord(site, VISITOR)))
    .limit(1)
    .execute();
  return rows.length > 0;
}
