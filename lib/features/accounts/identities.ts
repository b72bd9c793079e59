// Signing in through an OpenID Connect provider. An identity is never matched to an account by its
// address: whoever holds the account connects the two.

import { invalidField, Refusal } from "#base/errors";
import { asText } from "#base/json";
import type { Caller } from "#core/access/caller";
import { rateLimit } from "#core/access/rate-limits";
import { recordEvents } from "#core/records/events";
import { loadLatest } from "#core/records/versions";
import { inTransaction, type Site, type Tx } from "#core/site";
import { createAccount, findUserByEmail, loadUser } from "./accounts";
import { accountFields, readAccountForm } from "./fields";
import { admit, type SessionClaim } from "./sign-in";
import { needsConfirmation, sendConfirmation } from "./sign-up";

/** What a provider has said of someone. */
export type Identity = {
  issuer: string;
  subject: string;
  /** Only if the provider has checked it. */
  confirmedEmail?: string;
  /** What the sign-up form starts from. */
  suggested: Record<string, string>;
};

export const secretVariable = (name: string) => `ACCESSIO_${name.toUpperCase()}_SECRET`;

export function providersOf({ settings, env }: Site) {
  return Object.entries(settings.signIn).map(([name, provider]) => {
    const clientSecret = env.variables[secretVariable(name)];
    if (!clientSecret)
      throw new Error(`Signing in with ${provider.title} needs ${secretVariable(name)}.`);
    return { name, clientSecret, ...provider };
  });
}

/** Nothing if no account is connected to it. */
export async function signInAs(
  site: Site,
  { issuer, subject }: Identity,
): Promise<SessionClaim | undefined> {
  const account = await site.db
    .selectFrom("identities")
    .innerJoin("accounts", "accounts.user_id", "identities.user_id")
    .selectAll("accounts")
    .where((where) => where.and({ issuer, subject }))
    .executeTakeFirst();
  return account && (await loadUser(site, account.user_id)) ? admit(site, account) : undefined;
}

async function addIdentity(tx: Tx, caller: Caller, user_id: number, { issuer, subject }: Identity) {
  const added = await tx.db
    .insertInto("identities")
    .values({ issuer, subject, user_id })
    .onConflict((conflict) => conflict.doNothing())
    .returning("user_id")
    .executeTakeFirst();
  if (!added) throw new Refusal(409, "That sign-in is connected to an account already.");
  const version = await loadLatest(tx, user_id);
  await recordEvents(tx, caller, [{ version, action: "link-identity", note: issuer }]);
}

export const connectIdentity = (site: Site, caller: Caller, userId: number, identity: Identity) =>
  inTransaction(site, (tx) => addIdentity(tx, caller, userId, identity));

export async function connectedIssuers({ db }: Site, userId: number): Promise<string[]> {
  const rows = await db
    .selectFrom("identities")
    .select("issuer")
    .where("user_id", "=", userId)
    .execute();
  return rows.map(({ issuer }) => issuer);
}

/** Creates an account with no password. Returns whether it can be used before any mail is read. */
export async function signUpAs(
  site: Site,
  caller: Caller,
  identity: Identity,
  input: Record<string, unknown>,
): Promise<boolean> {
  const values = readAccountForm(accountFields, input);
  const email = asText(values.email);
  const confirmed = email === identity.confirmedEmail?.toLowerCase();
  await rateLimit(site, "accountMailsPerHour", caller.address).spend();
  await inTransaction(site, async (tx) => {
    if (await findUserByEmail(tx, email))
      throw invalidField(
        "email",
        "That address is known here. Sign in with its password, then connect this sign-in on your account page",
        409,
      );
    const userId = await createAccount(tx, { values, confirmed });
    await addIdentity(tx, caller, userId, identity);
    if (!confirmed) await sendConfirmation(tx, userId, email);
  });
  return confirmed || !needsConfirmation(site);
}
