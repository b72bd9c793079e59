// Every release, and every later change of a released version's status, in an order that only grows.

import { sql } from "kysely";
import { LOCKS } from "#db/locks";
import { inTransaction, type Site } from "../site";
import { loadByIds, pathOf, type Version } from "../store/versions";
import { statusOf } from "../workflow/table";
import { isPublic } from "./citation";

const PAGE = 500;

/** More than a page, so that a reader is never told that it has caught up while it has not. */
const numberPending = (site: Site) =>
  inTransaction(site, async ({ db }) => {
    await sql`select pg_advisory_xact_lock(${LOCKS.feed})`.execute(db);
    await sql`
      with taken as (
        delete from feed_pending where id in (select id from feed_pending order by id limit ${2 * PAGE}) returning *
      ) insert into feed (version_id) select version_id from taken order by id`.execute(db);
  });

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
  const versions = await loadByIds(
    site,
    page.map(({ version_id }) => version_id),
  );
  const cursor = page.at(-1)?.position ?? after;
  return {
    releases: versions.flatMap((version) => entryOf(site, version)),
    cursor,
    next: `/@@feed?after=${cursor}`,
    more: rows.length > PAGE,
  };
}
