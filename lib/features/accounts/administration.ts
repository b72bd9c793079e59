// What administrators can do to other people's accounts.

import { sql } from "kysely";
import { z } from "zod";
import { forbidden, invalidField, notFound } from "#base/errors";
import { asText } from "#base/json";
import { cleanText } from "#base/text";
import {
  type Caller,
  LEVELS,
  type Level,
  ROLES,
  requireAdministrator,
  roleTitles,
  SYSTEM,
} from "#core/access/caller";
import { recordEvents } from "#core/records/events";
import { findVersion } from "#core/records/references";
import { inTransaction, type Site } from "#core/site";
import { write } from "#core/write/write";
import { createAccount } from "./accounts";
import { accountFields, readAccountForm } from "./fields";
import { lockAdministrators, requireAnAdministrator } from "./last-administrator";
import { sendPasswordLink } from "./password-changes";
import { passRolesOn } from "./succession";
import { USER } from "./user-shape";

export const USERS_PAGE = 25;

/** Everyone, with or without an account. */
export async function listUsers(site: Site, caller: Caller, text: string, from: number) {
  requireAdministrator(caller);
  const users = site.db
    .selectFrom("versions as v")
    .innerJoin("items as i", "i.id", "v.item_id")
    .innerJoin("contents as c", "c.version_id", "v.id")
    .leftJoin("accounts as a", "a.user_id", "v.item_id")
    .where("v.type", "=", USER)
    .where("v.deleted", "=", false)
    .where("a.removed_at", "is", null)
    .where(
      sql<boolean>`strpos(lower(concat_ws(' ', c.title, a.username, c.properties ->> 'email')), lower(${cleanText(text)})) > 0`,
    );
  const [rows, { total }] = await Promise.all([
    users
      .select(["i.uuid", "c.title as name", "a.username", "a.level", "a.roles", "a.confirmed_at"])
      .select(sql<string>`c.properties ->> 'email'`.as("email"))
      .orderBy(sql`a.user_id is null`)
      .orderBy(sql`lower(c.title)`)
      .orderBy("i.id")
      .offset(from)
      .limit(USERS_PAGE)
      .execute(),
    users.select(({ fn }) => fn.countAll<number>().as("total")).executeTakeFirstOrThrow(),
  ]);
  return { rows, total };
}

interface AccountChange {
  level?: Level;
  roles?: string[];
  removed_at?: Date;
  password_hash?: null;
}

function changeAccount(
  site: Site,
  caller: Caller,
  uuid: string,
  change: AccountChange,
  event: { action: string; note?: string },
  successor?: string,
) {
  requireAdministrator(caller);
  return inTransaction(site, async (tx) => {
    await lockAdministrators(tx);
    const version = await findVersion(tx, caller, { name: uuid, within: USER });
    const { numUpdatedRows } = await tx.db
      .updateTable("accounts")
      .set(change)
      .where("user_id", "=", version.item_id)
      .executeTakeFirst();
    if (numUpdatedRows === 0n) throw notFound("This person has no account.");
    await requireAnAdministrator(tx);
    await passRolesOn(tx, caller, version, change.level ?? "registered", successor);
    await recordEvents(tx, caller, [{ version, ...event }]);
    return version;
  });
}

export function readPrivileges(level: unknown, roles: unknown[]) {
  const chosen = z.enum(["registered", "full", "admin"]).safeParse(level).data;
  if (!chosen)
    throw invalidField("level", `The level must be one of: ${Object.keys(LEVELS).join(", ")}`);
  const known = Object.keys(ROLES);
  if (roles.some((role) => !known.includes(String(role))))
    throw invalidField("roles", `A role must be one of: ${known.join(", ")}`);
  return { level: chosen, roles: known.filter((role) => roles.includes(role)) };
}

export async function setPrivileges(
  site: Site,
  caller: Caller,
  uuid: string,
  level: unknown,
  roles: unknown[],
  successor?: string,
): Promise<void> {
  requireAdministrator(caller);
  const privileges = readPrivileges(level, roles);
  await changeAccount(
    site,
    caller,
    uuid,
    privileges,
    {
      action: "set-privileges",
      note: [LEVELS[privileges.level], ...roleTitles(privileges.roles)].join(", "),
    },
    successor,
  );
}

/** The name stays on what the person did, so that history keeps its meaning. Their address is freed. */
export function removeAccount(
  site: Site,
  caller: Caller,
  uuid: string,
  successor?: string,
): Promise<void> {
  return inTransaction(site, async (tx) => {
    const change = {
      removed_at: new Date(),
      password_hash: null,
      level: "registered" as const,
      roles: [],
    };
    const { item_id } = await changeAccount(
      tx,
      caller,
      uuid,
      change,
      { action: "remove-account" },
      successor,
    );
    await tx.db.deleteFrom("account_tokens").where("user_id", "=", item_id).execute();
    await tx.db.deleteFrom("identities").where("user_id", "=", item_id).execute();
    await write(tx, SYSTEM, { itemId: item_id, input: { email: null } }, { skipRules: true });
  });
}

/** Lets an imported user sign in: they get a link with which to choose a password. */
export function grantAccount(
  site: Site,
  caller: Caller,
  uuid: string,
  username: string,
): Promise<void> {
  requireAdministrator(caller);
  return inTransaction(site, async (tx) => {
    const version = await findVersion(tx, caller, { name: uuid, within: USER });
    if (!version.properties.email) throw forbidden("This person has no email address.");
    const values = readAccountForm(accountFields, { ...version.properties, username });
    const userId = await createAccount(tx, { values });
    await recordEvents(tx, caller, [{ version, action: "grant-account" }]);
    await sendPasswordLink(
      tx,
      userId,
      asText(values.email),
      `You have an account, named ${asText(values.username)}`,
    );
  });
}
