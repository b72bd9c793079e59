// Every release, and every later change of a released version's status, in an order that only grows.

import { sql } from "kysely";
import { loadByIds, pathOf } from "#core/records/versions";
import type { Tx } from "#core/site";
import { inTransaction, type Site } from "#core/site";
import type { Version } from "#core/types/version";
import { statusOf } from "#core/types/workflow";
import { insertRows } from "#db/bulk";
import { oneOf } from "#db/conditions";
import { LOCKS } from "#db/locks";
import { isPublic } from "./citation";

const PAGE = 500;

/** More than a page, so that a reader is never told that it has caught up while it has not. */
const numberPending = (site: Site) =>
  inTransaction(site, async ({ db }) => {
    await sql`select pg_advisory_xact_lock(${LOCKS.feed})`.execute(db);
    const oldest = db
      .selectFrom("feed_pending")
      .select("id")
      .orderBy("id")
      .limit(2 * PAGE);
    await db
      .with("taken", (query) =>
        query.deleteFrom("feed_pending").where("id", "in", oldest).returningAll(),
      )
      .insertInto("feed")
      .columns(["version_id"])
      .expression(({ selectFrom }) => selectFrom("taken").select("version_id").orderBy("id"))
      .execute();
  });

/** For a version that has become public with no change of status, which the database would note by itself. */
export async function announce({ db }: Tx, { id }: Version): Promise<void> {
  await db.insertInto("feed_pending").values({ version_id: id }).execute();
}

/** As it stands now. Of a deleted one, there is only that it is gone. */
function entryOf(site: Site, version: Version) {
  if (!isPublic(site, { ...version, deleted: false })) return [];
  const { uuid, accession, number, deleted, title, released_at } = version;
  return {
    "@id": `${pathOf(site, version)}?version=${number}`,
    "@type": site.types.get(version.type).lineage,
    uuid,
    accession,
    version: number,
    status: statusOf(version),
    ...(!deleted && { title, released_at }),
  };
}

/** For deleted versions that are about to be erased. */
export function leaveTombstones(tx: Tx, versions: Version[]): Promise<void> {
  const rows = versions
    .filter(({ released_at }) => released_at)
    .flatMap((version) =>
      [entryOf(tx, version)].flat().map((entry) => ({ version_id: version.id, entry })),
    );
  return insertRows(tx.db, "tombstones", rows);
}

/** By version id. Tombstones are read last, so that a purge in between loses nothing. */
async function loadEntries(site: Site, ids: number[]): Promise<Map<number, object>> {
  const versions = await loadByIds(site, ids);
  const erased = await site.db
    .selectFrom("tombstones")
    .selectAll()
    .where("version_id", "=", oneOf(ids))
    .execute();
  return new Map<number, object>([
    ...versions.map((version) => [version.id, entryOf(site, version)] as const),
    ...erased.map(({ version_id, entry }) => [version_id, entry] as const),
  ]);
}

export async function readFeed(site: Site, after: number) {
  await numberPending(site);
  const rows = await site.db
    .selectFrom("feed")
    .selectAll()
    .where("position", ">", after)
    .orderBy("position")
    .limit(PAGE + 1)
    .execute();
  const page = rows.slice(0, PAGE);
  const entries = await loadEntries(
    site,
    page.map(({ version_id }) => version_id),
  );
  const cursor = page.at(-1)?.position ?? after;
  return {
    releases: page.flatMap(({ version_id }) => entries.get(version_id) ?? []),
    cursor,
    next: `/@@feed?after=${cursor}`,
    more: rows.length > PAGE,
  };
}
