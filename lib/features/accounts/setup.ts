// A new site has no account and no default password: a one-time link creates its administrator.

import { forbidden } from "#base/errors";
import { asText } from "#base/json";
import { matchesHash, newSecret, sha256 } from "#base/secrets";
import { urls } from "#base/urls";
import { type Caller, requireAdministrator } from "#core/access/caller";
import { claimState, readState, writeSiteName, writeState } from "#core/settings/state";
import { inTransaction, type Site } from "#core/site";
import { text } from "#core/types/fields";
import { createAccount } from "./accounts";
import { accountFields, readAccountForm } from "./fields";
import { hasAdministrator, lockAdministrators } from "./last-administrator";
import { hashPassword } from "./passwords";

const TOKEN = "setup-token";
const SESSION_SECRET = "session-secret";

export const siteFields = {
  site_name: text({
    label: "Site name",
    hint: "Shown at the top of every page and in mail.",
    max: 60,
    required: true,
  }),
};

export const setupFields = { ...siteFields, ...accountFields };

export async function renameSite(
  site: Site,
  caller: Caller,
  input: Record<string, unknown>,
): Promise<void> {
  requireAdministrator(caller);
  await writeSiteName(site, asText(readAccountForm(siteFields, input).site_name));
}

/** Nothing once there is an administrator. A new link replaces the one before. */
export async function issueSetupLink(site: Site): Promise<string | undefined> {
  if (await hasAdministrator(site)) return undefined;
  const token = newSecret();
  await writeState(site, TOKEN, sha256(token));
  return site.env.url + urls.setup(token);
}

export async function isSetupToken(site: Site, token: string): Promise<boolean> {
  return matchesHash(token, await readState(site, TOKEN)) && !(await hasAdministrator(site));
}

export async function completeSetup(
  site: Site,
  token: string,
  input: Record<string, unknown>,
  password: string,
): Promise<void> {
  await inTransaction(site, async (tx) => {
    await lockAdministrators(tx);
    if (!(await isSetupToken(tx, token)))
      throw forbidden("This link has been used, or a newer one has replaced it.");
    const { site_name, ...values } = readAccountForm(setupFields, input, password);
    await createAccount(tx, {
      values,
      passwordHash: await hashPassword(password),
      level: "admin",
      confirmed: true,
    });
    await writeSiteName(tx, asText(site_name));
    await tx.db.deleteFrom("site_state").where("key", "=", TOKEN).execute();
  });
}

/** What cookies are sealed with, unless `AUTH_SECRET` says otherwise. Made once, and shared by all processes. */
export async function sessionSecret(site: Site): Promise<string> {
  if (site.env.variables.AUTH_SECRET) return site.env.variables.AUTH_SECRET;
  await claimState(site, SESSION_SECRET, newSecret());
  return asText(await readState(site, SESSION_SECRET));
}
