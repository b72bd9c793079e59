import { sql } from "kysely";
import { Refusal } from "#base/errors";
import { type Caller, requireAdministrator } from "#core/access/caller";
import { recordEvents } from "#core/records/events";
import { loadAllVersions, loadLatest, pathOf } from "#core/records/versions";
import { inTransaction, type Site, type Tx } from "#core/site";
import type { ItemRef, Version } from "#core/types/version";
import { eraseVersions } from "#core/write/erase";
import { leaveTombstones } from "#features/citing/feed";

const MOST_BLOCKERS = 100;

/** Any version of another item counts, deleted or superseded, since each can still be read. */
async function findBlockers(tx: Tx, itemId: number): Promise<string[]> {
  const { rows } = await sql<ItemRef>`
    select type, name from items where id <> ${itemId} and id in (
      select v.item_id from links l join versions v on v.id = l.version_id where l.target_id = ${itemId}
      union select item_id from versions where owner_id = ${itemId} or scope_id = ${itemId}
    ) order by id limit ${MOST_BLOCKERS}`.execute(tx.db);
  return rows.map((row) => pathOf(tx, row));
}

/** Erases a deleted item for good. Its events stay, without the values that they changed. */
export function purge(site: Site, caller: Caller, { item_id }: Version): Promise<void> {
  requireAdministrator(caller);
  return inTransaction(site, async (tx) => {
    // The strongest lock, so that no new link can slip in.
    await sql`select from items where id = ${item_id} for update`.execute(tx.db);
    const version = await loadLatest(tx, item_id);
    const { versioning, plural } = tx.types.get(version.type);
    if (versioning === "every-upload")
      throw new Refusal(422, `${plural} keep every upload, and cannot be purged.`);
    if (!version.deleted)
      throw new Refusal(422, "Only a deleted record can be purged. Delete it first.");
    const blockers = await findBlockers(tx, item_id);
    if (blockers.length > 0)
      throw new Refusal(423, "Other records link to this one, so it cannot be purged.", {
        blockers,
      });
    await sql`delete from event_details where event_id in (select id from events where item_id = ${item_id})`.execute(
      tx.db,
    );
    await tx.db.deleteFrom("accounts").where("user_id", "=", item_id).execute();
    const versions = await loadAllVersions(tx, item_id);
    await leaveTombstones(tx, versions);
    await eraseVersions(
      tx,
      versions.map(({ id }) => id),
    );
    await tx.db.deleteFrom("items").where("id", "=", item_id).execute();
    await recordEvents(tx, caller, [{ version, action: "purge" }]);
  });
}
