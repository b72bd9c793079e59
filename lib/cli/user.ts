import { urls } from "#base/urls";
import { inTransaction } from "#core/site";
import { createAccessKey } from "#features/accounts/access-keys";
import { createAccount, loadUser } from "#features/accounts/accounts";
import { readPrivileges } from "#features/accounts/administration";
import { accountFields, readAccountForm } from "#features/accounts/fields";
import { hashPassword } from "#features/accounts/passwords";
import { issueToken } from "#features/accounts/tokens";
import { type CommonOptions, withSite } from "./open-site";

interface Options extends CommonOptions {
  email: string;
  password?: string;
  level: string;
  role?: string[];
  key?: boolean;
}

export async function addUser(name: string, options: Options): Promise<void> {
  const { email, password, key } = options;
  const values = readAccountForm(
    accountFields,
    { username: name, first_name: name, email },
    password,
  );
  const privileges = readPrivileges(options.level, options.role ?? []);
  const passwordHash = password === undefined ? undefined : await hashPassword(password);
  const { note, credentials } = await withSite(options, ({ site }) =>
    inTransaction(site, async (tx) => {
      const id = await createAccount(tx, { values, passwordHash, ...privileges, confirmed: true });
      const link =
        password === undefined &&
        !key &&
        site.env.url + urls.resetPassword(await issueToken(tx, id, "reset"));
      return {
        note: link ? `Created ${name}. Choose a password at ${link}` : `Created ${name}.`,
        credentials:
          key &&
          (await createAccessKey(tx, { user: await loadUser(tx, id) }, { label: "Command line" })),
      };
    }),
  );
  console.error(note);
  if (credentials) console.log(JSON.stringify(credentials));
}
