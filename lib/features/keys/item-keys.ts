// Keys to a single item, for submitters without an account and for their scripts.

import { sql } from "kysely";
import { forbidden, notFound } from "#base/errors";
import { matchesHash, newSecret, sha256 } from "#base/secrets";
import { isUuid } from "#base/text";
import { type Caller, type HeldKey, isCurator } from "#core/access/caller";
import { isInsider, passes } from "#core/access/policy";
import { anyOf, curators, owner } from "#core/access/rules";
import { recordEvents } from "#core/records/events";
import { inTransaction, type Site, type Tx } from "#core/site";
import type { Written } from "#core/types/change";
import { requireValid } from "#core/types/check";
import { choice, text } from "#core/types/fields";
import type { Version } from "#core/types/version";
import { insertRows } from "#db/bulk";

const KEY_BYTES = 48;

export const keyFields = {
  label: text({
    label: "Label",
    hint: "The change log names the key by this.",
    max: 100,
    required: true,
  }),
  scope: choice({
    label: "What it may do",
    options: { read: "Read only", write: "Read and edit" },
    default: "write",
  }),
};

/** The same for a revoked key as for one that never existed. */
export const wrongKey = () => forbidden("That key is not valid.");

/** Returns each item's key in plain text, which is stored nowhere. */
export async function createKeys(
  tx: Tx,
  caller: Caller,
  itemIds: number[],
  label = "Initial key",
  scope = "write",
) {
  const created_by = caller.user && isCurator(caller) ? caller.user.username : "submitter";
  const keys = new Map(itemIds.map((id) => [id, newSecret(KEY_BYTES)]));
  const rows = [...keys].map(([item_id, key]) => ({
    item_id,
    key_hash: sha256(key),
    label,
    scope,
    created_by,
  }));
  await insertRows(tx.db, "item_keys", rows);
  return keys;
}

const UNEXPIRED = sql<boolean>`(expires_at is null or expires_at > now())`;

function markUsed({ db }: Site, column: "id" | "key_hash", value: string) {
  return db
    .updateTable("item_keys")
    .set({ last_used_at: new Date() })
    .where(column, "=", value)
    .where("is_active", "=", true)
    .where(UNEXPIRED)
    .returning(["id", "item_id as itemId", "scope", "label", "key_hash"])
    .executeTakeFirst();
}

export async function authenticateKey(
  site: Site,
  key: string,
  via: HeldKey["via"],
): Promise<HeldKey> {
  const row = await markUsed(site, "key_hash", sha256(key));
  if (!matchesHash(key, row?.key_hash) || !row) throw wrongKey();
  return { id: row.id, itemId: row.itemId, scope: row.scope, label: row.label, via };
}

/** The key behind a browser's key session, unless it has been revoked since. */
export async function findActiveKey({ db }: Site, id: string): Promise<HeldKey | undefined> {
  const row = await db
    .selectFrom("item_keys")
    .select(["id", "item_id as itemId", "scope", "label"])
    .where("id", "=", id)
    .where("is_active", "=", true)
    .where(UNEXPIRED)
    .executeTakeFirst();
  return row && { ...row, via: "form" };
}

/** A key cannot make or revoke keys: a leaked one could otherwise outlive its revocation. */
export function mayManageKeys(site: Site, caller: Caller, item: Version): boolean {
  return (
    site.types.get(item.type).issuesKeys === true && passes(anyOf(owner, curators), caller, item)
  );
}

function requireManager(site: Site, caller: Caller, item: Version): void {
  if (!mayManageKeys(site, caller, item)) {
    throw forbidden("Only the submitter's account or a curator can manage these keys.");
  }
}

export async function listKeys(site: Site, caller: Caller, item: Version) {
  if (!isInsider(site.types.get(item.type), caller, item))
    throw forbidden("You may not see these keys.");
  return site.db
    .selectFrom("item_keys")
    .select(["id", "label", "scope", "is_active", "created_by", "created_at", "last_used_at"])
    .where("item_id", "=", item.item_id)
    .where("scope", "<>", "review")
    .orderBy("created_at")
    .execute();
}

export async function issueKey(
  site: Site,
  caller: Caller,
  item: Version,
  input: Record<string, unknown>,
) {
  requireManager(site, caller, item);
  const { label, scope } = requireValid(keyFields, input);
  return inTransaction(site, async (tx) => {
    const keys = await createKeys(tx, caller, [item.item_id], label, scope);
    await recordEvents(tx, caller, [{ version: item, action: "issue-key", note: label }]);
    return keys.get(item.item_id) ?? "";
  });
}

export async function revokeKey(
  site: Site,
  caller: Caller,
  item: Version,
  id: string,
): Promise<void> {
  requireManager(site, caller, item);
  await inTransaction(site, async (tx) => {
    const revoked =
      isUuid(id) &&
      (await tx.db
        .updateTable("item_keys")
        .set({ is_active: false })
        .where("id", "=", id)
        .where("item_id", "=", item.item_id)
        .where("is_active", "=", true)
        .returning("label")
        .executeTakeFirst());
    if (!revoked) throw notFound("This record has no active key with that id.");
    await recordEvents(tx, caller, [{ version: item, action: "revoke-key", note: revoked.label }]);
  });
}

export async function issueInitialKeys(tx: Tx, caller: Caller, written: Written[]): Promise<void> {
  const keyed = written.filter(({ type, before }) => type.issuesKeys && !before);
  const keys = await createKeys(
    tx,
    caller,
    keyed.map(({ after }) => after.item_id),
  );
  for (const one of keyed) one.key = keys.get(one.after.item_id);
}
