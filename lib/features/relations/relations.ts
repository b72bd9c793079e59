// Related items in other catalogues, such as a sequence and its voucher. A relation has no direction.
import { sql } from "kysely";
import { forbidden, invalidField, Refusal } from "#base/errors";
import { cleanText, quoted } from "#base/text";
import type { Caller } from "#core/access/caller";
import { passes } from "#core/access/policy";
import { anyOf, curators } from "#core/access/rules";
import { recordEvents } from "#core/records/events";
import { lockItems } from "#core/records/locks";
import { findVersion, parseReference } from "#core/records/references";
import { keepNewestReadable, loadVersions, pathOf } from "#core/records/versions";
import { inTransaction, type Site, type Tx } from "#core/site";
import type { Version } from "#core/types/version";

const MOST = 100;

const relatedIds = ({ item_id }: Version) => sql`
  select target_id from relations where item_id = ${item_id} union all
  select item_id from relations where target_id = ${item_id}`;

/** A catalogue writes its managed items itself, but their editors may still relate them. */
export const mayUnrelate = ({ types }: Site, caller: Caller, version: Version) =>
  passes(anyOf(types.get(version.type).policy.edit, curators), caller, version);

export const mayRelate = (site: Site, caller: Caller, version: Version) =>
  version.accession !== null && mayUnrelate(site, caller, version);

/** Those that the caller may read. */
export async function listRelated(site: Site, caller: Caller, version: Version) {
  const versions = await loadVersions(
    site,
    sql`v.item_id in (${relatedIds(version)}) and not v.deleted`,
  );
  return keepNewestReadable(site, caller, versions).map((each) => ({
    "@id": pathOf(site, each),
    "@type": site.types.get(each.type).lineage,
    uuid: each.uuid,
    accession: each.accession,
    title: each.title,
  }));
}

async function findOther(tx: Tx, caller: Caller, given: string): Promise<Version> {
  const name = cleanText(given).replace(/[?#].*/, "");
  if (!name) throw invalidField("item", "Enter the record's accession or address");
  return findVersion(tx, caller, parseReference(tx, name)).catch((error) => {
    throw error instanceof Refusal
      ? invalidField("item", `No record is named ${quoted(name)}`)
      : error;
  });
}

const pairOf = (one: Version, other: Version) => ({
  item_id: Math.min(one.item_id, other.item_id),
  target_id: Math.max(one.item_id, other.item_id),
});

export function relate(site: Site, caller: Caller, version: Version, given: string): Promise<void> {
  if (!mayRelate(site, caller, version))
    throw forbidden("Only those who may edit a record with an accession can name related ones.");
  return inTransaction(site, async (tx) => {
    const other = await findOther(tx, caller, given);
    const [here, there] = [version, other].map(({ type }) => tx.types.get(type).catalogue);
    if (!there || there === here)
      throw invalidField("item", "Choose a record of another catalogue");
    await lockItems(tx, [version.item_id]);
    if ((await relatedIds(version).execute(tx.db)).rows.length >= MOST)
      throw invalidField("item", `A record can name at most ${MOST} related ones`);
    const added = await tx.db
      .insertInto("relations")
      .values(pairOf(version, other))
      .onConflict((conflict) => conflict.doNothing())
      .executeTakeFirst();
    // The event does not name the other, which this one's insiders may not all see.
    if (added.numInsertedOrUpdatedRows)
      await recordEvents(tx, caller, [{ version, action: "relate" }]);
  });
}

/** From either end, so that nobody must put up with a link on their record. */
export function unrelate(
  site: Site,
  caller: Caller,
  version: Version,
  given: string,
): Promise<void> {
  if (!mayUnrelate(site, caller, version))
    throw forbidden("You may not change this record's relations.");
  return inTransaction(site, async (tx) => {
    const pair = pairOf(version, await findOther(tx, caller, given));
    const removed = await tx.db
      .deleteFrom("relations")
      .where((where) => where.and(pair))
      .executeTakeFirst();
    if (removed.numDeletedRows) await recordEvents(tx, caller, [{ version, action: "unrelate" }]);
  });
}
