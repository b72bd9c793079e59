// A user's keys for scripts, sent as HTTP Basic: the id as the name and the secret as the password.
import { randomBytes } from "node:crypto";
import { notFound, Refusal } from "#base/errors";
import { asText } from "#base/json";
import { matchesHash, newSecret, sha256 } from "#base/secrets";
import { cleanText } from "#base/text";
import { type Caller, requireUser, type User } from "#core/access/caller";
import type { Site } from "#core/site";
import { text } from "#core/types/fields";
import { selectUser } from "./accounts";
import { readAccountForm } from "./fields";

/** A busy script would otherwise turn every read into a write. */
const LAST_USE_PRECISION_MS = 60_000;

export const accessKeyFields = {
  label: text({
    label: "Label",
    hint: "What will use this key, so that you can tell later.",
    max: 100,
    required: true,
  }),
};

export async function createAccessKey(site: Site, caller: Caller, input: Record<string, unknown>) {
  const user = requireUser(caller);
  const label = asText(readAccountForm(accessKeyFields, input).label);
  const key = randomBytes(6).toString("hex").toUpperCase();
  const secret = newSecret(24);
  await site.db
    .insertInto("access_keys")
    .values({ id: key, user_id: user.id, secret_hash: sha256(secret), label })
    .execute();
  return { key, secret };
}

export function listAccessKeys({ db }: Site, caller: Caller) {
  return db
    .selectFrom("access_keys")
    .select(["id", "label", "is_active", "created_at", "last_used_at"])
    .where("user_id", "=", requireUser(caller).id)
    .orderBy("created_at")
    .execute();
}

export async function revokeAccessKey({ db }: Site, caller: Caller, id: string): Promise<void> {
  const { numUpdatedRows } = await db
    .updateTable("access_keys")
    .set({ is_active: false })
    .where("id", "=", cleanText(id))
    .where("user_id", "=", requireUser(caller).id)
    .executeTakeFirst();
  if (numUpdatedRows === 0n) throw notFound("You have no key with that id.");
}

export const wrongCredentials = () => new Refusal(401, "The access key or its secret is wrong.");

export async function authenticateAccessKey(site: Site, id: string, secret: string): Promise<User> {
  const row = await selectUser(site)
    .innerJoin("access_keys as k", "k.user_id", "a.user_id")
    .select(["k.id as key_id", "k.secret_hash", "k.last_used_at"])
    .where("k.id", "=", cleanText(id))
    .where("k.is_active", "=", true)
    .executeTakeFirst();
  if (!matchesHash(secret, row?.secret_hash) || !row) throw wrongCredentials();
  const { key_id, secret_hash: _, last_used_at, ...user } = row;
  if (Date.now() - (last_used_at?.getTime() ?? 0) > LAST_USE_PRECISION_MS) {
    await site.db
      .updateTable("access_keys")
      .set({ last_used_at: new Date() })
      .where("id", "=", key_id)
      .execute();
  }
  return user;
}
