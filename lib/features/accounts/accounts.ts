import { sql } from "kysely";
import { invalidField } from "#base/errors";
import { asText, type Properties } from "#base/json";
import { type Level, SYSTEM, type User } from "#core/access/caller";
import type { Site, Tx } from "#core/site";
import { write } from "#core/write/write";
import { PREPARED } from "#db/prepared";
import { USER } from "./user-shape";

export interface NewAccount {
  /** Checked by `accountFields`. */
  values: Properties;
  passwordHash?: string;
  level?: Level;
  roles?: string[];
  confirmed?: boolean;
}

/** The id of the user with this address, whether or not they have an account. */
export async function findUserByEmail({ db }: Site, email: string): Promise<number | undefined> {
  const key = await db
    .selectFrom("keys")
    .select("item_id")
    .where("namespace", "=", `${USER}.email`)
    .where("value", "=", email)
    .executeTakeFirst();
  return key?.item_id;
}

/** By username or email address, in any letter case. */
export function findAccount({ db }: Site, login: string) {
  return db
    .selectFrom("accounts")
    .selectAll()
    .where(sql<boolean>`lower(${login}) in (lower(username), lower(email))`)
    .where("removed_at", "is", null)
    .executeTakeFirst();
}

export async function refuseTakenUsername({ db }: Site, username: string): Promise<void> {
  const holder = await db
    .selectFrom("accounts")
    .select("user_id")
    .where(sql<boolean>`lower(username) = lower(${username})`)
    .executeTakeFirst();
  if (holder) throw invalidField("username", "That username is taken", 409);
}

/** If a user without an account has this address, the account becomes theirs. Returns the user's id. */
export async function createAccount(tx: Tx, account: NewAccount): Promise<number> {
  const { username, ...input } = account.values;
  const email = asText(input.email);
  await refuseTakenUsername(tx, asText(username));
  const userId =
    (await findUserByEmail(tx, email)) ??
    (await write(tx, SYSTEM, { type: USER, input })).after.item_id;
  const created = await tx.db
    .insertInto("accounts")
    .values({
      user_id: userId,
      username: asText(username),
      email,
      password_hash: account.passwordHash,
      level: account.level ?? "registered",
      roles: account.roles ?? [],
      confirmed_at: account.confirmed ? new Date() : null,
    })
    .onConflict((conflict) => conflict.doNothing())
    .returning("user_id")
    .executeTakeFirst();
  if (!created) throw invalidField("email", "That email address has an account already", 409);
  for (const { welcome } of tx.catalogues)
    await welcome?.(tx, [{ user_id: userId, username: asText(username) }]);
  return userId;
}

/** `a` is the row of `accounts`, and `v` the user's version. */
export function selectUser({ db }: Site) {
  return db
    .selectFrom("accounts as a")
    .innerJoin("items as i", "i.id", "a.user_id")
    .innerJoin("versions as v", "v.item_id", "a.user_id")
    .innerJoin("contents as c", "c.version_id", "v.id")
    .select([
      "a.user_id as id",
      "i.uuid",
      "a.username",
      "c.title as name",
      "a.email",
      "a.level",
      "a.roles",
    ])
    .select(sql<boolean>`a.confirmed_at is not null`.as("confirmed"))
    .select(
      sql<User["memberships"]>`(
        select coalesce(json_agg(json_build_object('itemId', item_id, 'type', type, 'role', role)), '[]')
        from memberships join items on id = item_id where user_id = a.user_id)`.as("memberships"),
    )
    .where("a.removed_at", "is", null)
    .where("v.deleted", "=", false)
    .modifyFront(PREPARED);
}

/**
 * Read afresh for every request, which is how a cookie follows a demotion or a removal at once.
 * A password change moves the epoch on, and so ends the sessions that began before it.
 */
export function loadUser(site: Site, id: number, epoch?: number): Promise<User | undefined> {
  const query = selectUser(site).where("a.user_id", "=", id);
  return (
    epoch === undefined ? query : query.where("a.session_epoch", "=", epoch)
  ).executeTakeFirst();
}
