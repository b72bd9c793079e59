import { sql } from "kysely";
import { Refusal } from "#base/errors";
import type { Site, Tx } from "#core/site";
import { LOCKS } from "#db/locks";

/** Until the transaction ends, nobody else can add the first administrator or take the last away. */
export async function lockAdministrators({ db }: Tx): Promise<void> {
  await sql`select pg_advisory_xact_lock(${LOCKS.administrators})`.execute(db);
}

export async function hasAdministrator({ db }: Site): Promise<boolean> {
  const administrator = await db
    .selectFrom("accounts")
    .innerJoin("versions", "versions.item_id", "accounts.user_id")
    .select("user_id")
    .where("level", "=", "admin")
    .where("removed_at", "is", null)
    .where("deleted", "=", false)
    .limit(1)
    .executeTakeFirst();
  return administrator !== undefined;
}

/** For the end of a change that may have taken an administrator away. */
export async function requireAnAdministrator(tx: Tx): Promise<void> {
  await lockAdministrators(tx);
  if (!(await hasAdministrator(tx)))
    throw new Refusal(409, "The site needs an administrator. Appoint another one first.");
}
