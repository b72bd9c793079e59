import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { newSecret } from "#base/secrets";
import { loadSampleRelations } from "#catalogues/demo-relations";
import type { Caller } from "#core/access/caller";
import { readState, writeSiteName, writeState } from "#core/settings/state";
import { inTransaction, type Site, type Tx } from "#core/site";
import { createAccount, loadUser } from "#features/accounts/accounts";
import { hasAdministrator } from "#features/accounts/last-administrator";
import { hashPassword } from "#features/accounts/passwords";
import type { Cast } from "#features/site/demo";
import { samplesOf } from "#features/site/demo";

/** Kept in plain text, in a demo's database only, so that every start can print them again. */
const SIGN_INS = "demo-sign-ins";

const PEOPLE = {
  submitter: { first_name: "Sam", last_name: "Sample", level: "full", roles: [] },
  curator: { first_name: "Cleo", last_name: "Example", level: "full", roles: ["curator"] },
  admin: { first_name: "Ari", last_name: "Placeholder", level: "admin", roles: [] },
} as const;

async function addPerson(tx: Tx, username: keyof Cast, lines: string[]): Promise<Caller> {
  const { level, roles, ...name } = PEOPLE[username];
  const password = newSecret(9);
  const values = { ...name, username, email: `${username}@example.org` };
  const id = await createAccount(tx, {
    values,
    level,
    roles: [...roles],
    passwordHash: await hashPassword(password),
    confirmed: true,
  });
  lines.push(`  username: ${username.padEnd(10)} password: ${password}`);
  return { user: await loadUser(tx, id) };
}

async function createDemo(tx: Tx): Promise<string> {
  if (await hasAdministrator(tx))
    throw new Error(
      "This data folder holds a real site. Give --demo a folder of its own, or leave out --data.",
    );
  console.log("Loading sample records…");
  const lines: string[] = [];
  const cast = {
    submitter: await addPerson(tx, "submitter", lines),
    curator: await addPerson(tx, "curator", lines),
    admin: await addPerson(tx, "admin", lines),
  };
  await writeSiteName(tx, "Accessio demo");
  for (const { load } of await samplesOf(tx)) await load(tx, cast);
  await loadSampleRelations(tx, cast);
  await writeState(tx, SIGN_INS, lines.join("\n"));
  return lines.join("\n");
}

/** Loads the samples unless they are there, and returns the lines that say how to sign in. */
export async function loadDemo(site: Site, dataFolder: string): Promise<string[]> {
  const signIns = (await readState(site, SIGN_INS)) ?? (await inTransaction(site, createDemo));
  const folder = join(dataFolder, "samples");
  await mkdir(folder, { recursive: true });
  for (const { files } of await samplesOf(site))
    for (const [name, content] of Object.entries(files?.(site) ?? {}))
      await writeFile(join(folder, name), content);
  return [
    `Sample files to upload are in ${folder}`,
    "Sign in as a submitter, a curator or an administrator:",
    signIns,
  ];
}
