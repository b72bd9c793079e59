import { sql } from "kysely";
import { oneOf } from "#db/conditions";
import type { Caller } from "../access/caller";
import { recordEvents } from "../records/events";
import type { Tx } from "../site";
import type { Version } from "../types/version";

export async function eraseVersions({ db }: Tx, ids: number[]): Promise<void> {
  await db.deleteFrom("links").where("version_id", "=", oneOf(ids)).execute();
  await db.deleteFrom("versions").where("id", "=", oneOf(ids)).execute();
}

/**
 * Erases latest versions that were never released, and frees their numbers. An item with no other
 * version goes too, though its accession is not used again. The items must be locked, and the
 * type must have no unique fields.
 */
export async function discardVersions(
  tx: Tx,
  caller: Caller,
  versions: Pick<Version, "id" | "item_id" | "number">[],
): Promise<void> {
  const [itemIds, numbers] = [
    versions.map(({ item_id }) => item_id),
    versions.map(({ number }) => number),
  ];
  const given = sql`select * from unnest(${itemIds}::int[], ${numbers}::int[])`;
  await sql`delete from event_details where event_id in (select id from events where (item_id, version) in (${given}))`.execute(
    tx.db,
  );
  await eraseVersions(
    tx,
    versions.map(({ id }) => id),
  );
  await sql`update versions set latest = true where (item_id, number + 1) in (${given})`.execute(
    tx.db,
  );
  await sql`delete from items where (id, 1) in (${given})`.execute(tx.db);
  await recordEvents(
    tx,
    caller,
    versions.map((version) => ({ version, action: "discard" })),
  );
}
