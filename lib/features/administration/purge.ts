import { Refusal } from "#base/errors";
import { type Caller, requireAdministrator } from "#core/access/caller";
import { recordEvents } from "#core/records/events";
import { loadAllVersions, loadLatest, pathOf } from "#core/records/versions";
import { inTransaction, type Site, type Tx } from "#core/site";
import type { Version } from "#core/types/version";
import { eraseVersions } from "#core/write/erase";
import { leaveTombstones } from "#features/citing/feed";

const MOST_BLOCKERS = 100;

/** Any version of another item counts, deleted or superseded, since each can still be read. */
async function findBlockers(tx: Tx, itemId: number): Promise<string[]> {
  const linking = tx.db
    .selectFrom("links")
    .innerJoin("versions", "id", "version_id")
    .select("item_id")
    .where("target_id", "=", itemId);
  const belonging = tx.db
    .selectFrom("versions")
    .select("item_id")
    .where((where) => where.or({ owner_id: itemId, scope_id: itemId }));
  const rows = await tx.db
    .selectFrom("items")
    .select(["type", "name"])
    .where("id", "<>", itemId)
    .where("id", "in", linking.union(belonging))
    .orderBy("id")
    .limit(MOST_BLOCKERS)
    .execute();
  return rows.map((row) => pathOf(tx, row));
}

/** Erases a deleted item for good. Its events stay, without the values that they changed. */
export function purge(site: Site, caller: Caller, { item_id }: Version): Promise<void> {
  requireAdministrator(caller);
  return inTransaction(site, async (tx) => {
    // The strongest lock, so that no new link can slip in.
    await tx.db.selectFrom("items").select("id").where("id", "=", item_id).forUpdate().execute();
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
    const events = tx.db.selectFrom("events").select("id").where("item_id", "=", item_id);
    await tx.db.deleteFrom("event_details").where("event_id", "in", events).execute();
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
