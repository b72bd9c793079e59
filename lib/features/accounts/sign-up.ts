import { asText } from "#base/json";
import { urls } from "#base/urls";
import type { Caller } from "#core/access/caller";
import { rateLimit } from "#core/access/rate-limits";
import { inTransaction, type Site, type Tx } from "#core/site";
import { post } from "#features/mail/outbox";
import { createAccount, findAccount, findUserByEmail, refuseTakenUsername } from "./accounts";
import { accountFields, readAccountForm } from "./fields";
import { hashPassword } from "./passwords";
import { issueToken, lifetimeOf, redeemToken } from "./tokens";

/** Without a mail server nobody would get the link, so an account works before it is confirmed. */
export const needsConfirmation = (site: Site) => site.env.smtpUrl !== undefined;

export async function sendConfirmation(tx: Tx, userId: number, to: string): Promise<void> {
  const link = tx.env.url + urls.confirm(await issueToken(tx, userId, "confirm"));
  const body = `Open this link within ${lifetimeOf("confirm")} to confirm your email address:\n${link}\n\nIf you did not sign up, ignore this message.`;
  await post(tx, [{ to, subject: "Confirm your email address", body, secret: true }]);
}

async function tellHolder(tx: Tx, to: string): Promise<void> {
  const advice = (await findAccount(tx, to))
    ? `It has an account already. If you have forgotten the password, set a new one:\n${tx.env.url}/forgot-password`
    : "It belongs to a person named in this registry's records. Ask an administrator to give you an account.";
  await post(tx, [
    {
      to,
      subject: "Your address is already known",
      body: `Someone tried to sign up with this address. ${advice}`,
    },
  ]);
}

/** Answers alike whether or not the address is known; only its holder learns that, by mail. */
export async function signUp(
  site: Site,
  caller: Caller,
  input: Record<string, unknown>,
  password: string,
): Promise<void> {
  const values = readAccountForm(accountFields, input, password);
  const email = asText(values.email);
  await refuseTakenUsername(site, asText(values.username));
  await rateLimit(site, "accountMailsPerHour", caller.address).spend();
  const passwordHash = await hashPassword(password);
  await inTransaction(site, async (tx) => {
    if (await findUserByEmail(tx, email)) return tellHolder(tx, email);
    await sendConfirmation(tx, await createAccount(tx, { values, passwordHash }), email);
  });
}

export function confirmAddress(site: Site, token: string): Promise<void> {
  return inTransaction(site, async (tx) => {
    const userId = await redeemToken(tx, token, "confirm");
    await tx.db
      .updateTable("accounts")
      .set({ confirmed_at: new Date() })
      .where("user_id", "=", userId)
      .execute();
  });
}
