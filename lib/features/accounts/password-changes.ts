import { sql } from "kysely";
import { invalidField, Refusal } from "#base/errors";
import { asText } from "#base/json";
import { urls } from "#base/urls";
import { type Caller, requireUser } from "#core/access/caller";
import { rateLimit } from "#core/access/rate-limits";
import { inTransaction, type Site, type Tx } from "#core/site";
import { post } from "#features/mail/outbox";
import { findAccount } from "./accounts";
import { emailField, readAccountForm } from "./fields";
import { hashPassword } from "./passwords";
import { checkPassword, guessLimit } from "./sign-in";
import { issueToken, lifetimeOf, redeemToken } from "./tokens";

export async function sendPasswordLink(
  tx: Tx,
  userId: number,
  to: string,
  subject: string,
): Promise<void> {
  const link = tx.env.url + urls.resetPassword(await issueToken(tx, userId, "reset"));
  const body = `Open this link within ${lifetimeOf("reset")} to choose a password:\n${link}\n\nIf you did not expect this message, ignore it; nothing has changed.`;
  await post(tx, [{ to, subject, body, secret: true }]);
}

/** Answers alike whether or not the address has an account. */
export async function requestReset(
  site: Site,
  caller: Caller,
  input: Record<string, unknown>,
): Promise<void> {
  const email = asText(readAccountForm({ email: emailField }, input).email);
  for (const subject of [caller.address, email])
    await rateLimit(site, "accountMailsPerHour", subject).spend();
  const account = await findAccount(site, email);
  if (account)
    await inTransaction(site, (tx) =>
      sendPasswordLink(tx, account.user_id, account.email, "Reset your password"),
    );
}

/** Ends every session of the account, and any reset link that is still out. */
async function setPassword({ db }: Tx, userId: number, password_hash: string) {
  await db
    .deleteFrom("account_tokens")
    .where("user_id", "=", userId)
    .where("purpose", "=", "reset")
    .execute();
  return db
    .updateTable("accounts")
    .set({ password_hash, session_epoch: sql`session_epoch + 1` })
    .where("user_id", "=", userId)
    .returning(["user_id", "confirmed_at"])
    .executeTakeFirstOrThrow();
}

export async function resetPassword(
  site: Site,
  caller: Caller,
  token: string,
  password: string,
): Promise<void> {
  readAccountForm({}, {}, password);
  const hash = await hashPassword(password);
  const { user_id } = await inTransaction(site, async (tx) => {
    const account = await setPassword(tx, await redeemToken(tx, token, "reset"), hash);
    if (account.confirmed_at) return account;
    // The link proves the address. Whoever signed up with it before may have been someone else.
    await tx.db
      .updateTable("access_keys")
      .set({ is_active: false })
      .where("user_id", "=", account.user_id)
      .execute();
    await tx.db.deleteFrom("identities").where("user_id", "=", account.user_id).execute();
    await tx.db
      .updateTable("accounts")
      .set({ confirmed_at: new Date() })
      .where("user_id", "=", account.user_id)
      .execute();
    return account;
  });
  await guessLimit(site, caller, user_id).reset();
}

export async function changePassword(
  site: Site,
  caller: Caller,
  current: string,
  password: string,
): Promise<void> {
  const user = requireUser(caller);
  readAccountForm({}, {}, password);
  await checkPassword(site, caller, user.username, current).catch((error) => {
    throw error instanceof Refusal && error.code === 401
      ? invalidField("current", "That is not your current password")
      : error;
  });
  const hash = await hashPassword(password);
  await inTransaction(site, (tx) => setPassword(tx, user.id, hash));
}
