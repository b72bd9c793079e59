import { randomBytes } from "node:crypto";
import { inTransaction } from "#core/site";
import { createAccessKey } from "#features/accounts/access-keys";
import { createAccount, loadUser } from "#features/accounts/accounts";
import { hashPassword } from "#features/accounts/passwords";

export const PASSWORD = "sample pass phrase";
const passwordHash = await hashPassword(PASSWORD);

export const uniqueName = (stem) => `${stem}${randomBytes(4).toString("hex")}`;

export const basic = ({ key, secret }) => `Basic ${btoa(`${key}:${secret}`)}`;

/** A caller with an account, who also carries an `authorization` header for the API. */
export async function addPerson(site, stem = "person", { level = "registered", roles = [] } = {}) {
  const username = uniqueName(stem);
  const values = {
    username,
    first_name: "Sample",
    last_name: username,
    email: `${username}@example.org`,
  };
  const id = await inTransaction(site, (tx) =>
    createAccount(tx, { values, passwordHash, level, roles, confirmed: true }),
  );
  const user = await loadUser(site, id);
  return { user, authorization: basic(await createAccessKey(site, { user }, { label: "Tests" })) };
}

export const addCurator = (site) => addPerson(site, "curator", { roles: ["curator"] });
export const addAdministrator = (site) => addPerson(site, "admin", { level: "admin" });

/** Oldest first. */
export async function mailTo(site, address) {
  return site.db
    .selectFrom("mails")
    .selectAll()
    .where("recipient", "=", address)
    .orderBy("id")
    .execute();
}

export const linkIn = (mail) => /^http\S+$/m.exec(mail.body)[0];
