// Deleting one version of an item, and restoring it. Both only set a flag.
import { sql } from "kysely";
import type { Caller } from "../access/caller";
import { recordEvents } from "../records/events";
import { loadLatest } from "../records/versions";
import type { Tx } from "../site";
import type { Version } from "../types/version";

/**
 * The item must be locked and keep another version, the caller must have been checked, and the type
 * must have no unique fields. The work goes on where it stood: an unreleased version that becomes
 * the latest takes over the state.
 */
export async function setRetracted(
  tx: Tx,
  caller: Caller,
  version: Version,
  retracted: boolean,
): Promise<void> {
  const { item_id, id, type } = version;
  const former = await loadLatest(tx, item_id);
  const status =
    (former.released_at && tx.types.get(type).workflow.states[former.status]?.next) ||
    former.status;
  await tx.db
    .updateTable("versions")
    .set((row) => ({
      retracted,
      deleted: retracted || former.deleted,
      revision: row("revision", "+", 1),
    }))
    .where("id", "=", id)
    .execute();
  await sql`
    with newest as (select max(number) as number from versions where item_id = ${item_id} and not retracted)
    update versions v set latest = not v.latest, revision = v.revision + 1,
      status = case when v.latest or v.released_at is not null then v.status else ${status} end
    from newest where v.item_id = ${item_id} and v.latest <> (v.number = newest.number)`.execute(
    tx.db,
  );
  await recordEvents(tx, caller, [
    { version, action: retracted ? "delete-version" : "restore-version" },
  ]);
}
