import type { Selectable } from "kysely";
import { forbidden, Refusal } from "#base/errors";
import { cleanText } from "#base/text";
import type { Caller } from "#core/access/caller";
import { rateLimit } from "#core/access/rate-limits";
import { inTransaction, type Site } from "#core/site";
import type { Tables } from "#db/tables";
import { findAccount, loadUser } from "./accounts";
import { matchesPassword } from "./passwords";
import { needsConfirmation, sendConfirmation } from "./sign-up";

/** What a session cookie holds. */
export interface SessionClaim {
  userId: number;
  epoch: number;
}

/** A few guesses from one address lock only that address out, so a stranger cannot shut an owner out at will. */
export const guessLimit = (site: Site, { address }: Caller, account: string | number) =>
  rateLimit(site, "failedSignInsPerAccount", `${account} ${address}`);

/** Attempts are counted before the password is tried, so that simultaneous ones cannot slip past. */
export async function checkPassword(site: Site, caller: Caller, login: string, password: string) {
  const name = cleanText(login).toLowerCase();
  const account = await findAccount(site, name);
  const subject = account?.user_id ?? name;
  const guesses = guessLimit(site, caller, subject);
  const wider = [caller.address, `account ${subject}`].map((each) =>
    rateLimit(site, "failedSignInsPerAddress", each),
  );
  for (const limit of [guesses, ...wider]) await limit.spend();
  if (
    !(await matchesPassword(password, account?.password_hash)) ||
    !account ||
    !(await loadUser(site, account.user_id))
  ) {
    throw new Refusal(401, "The username or password is wrong.");
  }
  await Promise.all([guesses.reset(), ...wider.map((limit) => limit.refund())]);
  return account;
}

export async function signIn(
  site: Site,
  caller: Caller,
  login: string,
  password: string,
): Promise<SessionClaim> {
  return admit(site, await checkPassword(site, caller, login, password));
}

/** For someone who has shown that the account is theirs. */
export async function admit(
  site: Site,
  account: Selectable<Tables["accounts"]>,
): Promise<SessionClaim> {
  if (!account.confirmed_at && needsConfirmation(site)) {
    await rateLimit(site, "accountMailsPerHour", account.email).spend();
    await inTransaction(site, (tx) => sendConfirmation(tx, account.user_id, account.email));
    throw forbidden("Confirm your email address first. We have sent you the link again.");
  }
  return { userId: account.user_id, epoch: account.session_epoch };
}
