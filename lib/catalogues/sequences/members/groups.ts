// Groups in the protocol's terms. They are ordinary items, with the core's memberships.

import { sql } from "kysely";
import { z } from "zod";
import { notFound, Refusal } from "#base/errors";
import { cleanText, quoted } from "#base/text";
import { type Caller, requireUser } from "#core/access/caller";
import { type SqlCondition, toSql } from "#core/access/condition";
import { granted, visibleProperties } from "#core/access/policy";
import { member } from "#core/access/rules";
import { loadOfType } from "#core/records/versions";
import type { Site } from "#core/site";
import { write } from "#core/write/write";
import { findAccount } from "#features/accounts/accounts";
import { setMember } from "#features/accounts/memberships";
import { findGroup, findOwnGroup } from "../entries/find-entries";
import { GROUP, type Group } from "../entries/group-shape";

const part = z.string().nullish();

export const groupBody = z.object({
  groupName: z.string(),
  institution: part,
  contactEmail: part,
  address: z
    .object({ line1: part, line2: part, city: part, state: part, postalCode: part, country: part })
    .prefault({}),
});

function toInput({ groupName, institution, contactEmail, address }: z.infer<typeof groupBody>) {
  const { line1, line2, city, state, postalCode, country } = address;
  return {
    group_name: groupName,
    institution,
    contact_email: contactEmail,
    address1: line1,
    address2: line2,
    city,
    state,
    postal_code: postalCode,
    country,
  } satisfies Record<keyof Group["properties"], unknown>;
}

export function describeGroup(site: Site, caller: Caller, group: Group) {
  const properties = visibleProperties(site.types.get(GROUP), caller, group);
  const values = site.types.narrow({ ...group, properties }, GROUP).properties;
  return {
    groupId: group.item_id,
    groupName: values.group_name ?? "",
    institution: values.institution ?? "",
    contactEmail: caller.user ? (values.contact_email ?? "") : null,
    address: {
      line1: values.address1 ?? "",
      line2: values.address2 ?? "",
      city: values.city ?? "",
      state: values.state ?? "",
      postalCode: values.postal_code ?? "",
      country: values.country ?? "",
    },
  };
}

export async function saveGroup(
  site: Site,
  caller: Caller,
  body: z.infer<typeof groupBody>,
  groupId?: number,
): Promise<Group> {
  const input = toInput(body);
  const change =
    groupId === undefined
      ? { type: GROUP, input }
      : { itemId: (await findOwnGroup(site, caller, groupId)).item_id, input };
  return site.types.narrow((await write(site, caller, change)).after, GROUP);
}

const loadGroups = (site: Site, where: SqlCondition) =>
  loadOfType(site, GROUP, sql`not v.deleted and ${where}`);

export function listGroups(site: Site, caller: Caller, name?: string): Promise<Group[]> {
  requireUser(caller);
  return loadGroups(site, name ? sql`lower(c.title) = lower(${cleanText(name)})` : sql`true`);
}

/** An administrator acts for every group. */
export const listOwnGroups = (site: Site, caller: Caller) =>
  loadGroups(site, toSql(granted(member(), caller), "v"));

async function usernamesIn({ db }: Site, groupId: number): Promise<string[]> {
  const rows = await db
    .selectFrom("memberships")
    .innerJoin("accounts", "accounts.user_id", "memberships.user_id")
    .select("username")
    .where("item_id", "=", groupId)
    .where("removed_at", "is", null)
    .orderBy("username")
    .execute();
  return rows.map(({ username }) => username);
}

/** Those signed in can see whom to ask to be added. */
export async function readGroup(site: Site, caller: Caller, groupId: number) {
  const group = describeGroup(site, caller, await findGroup(site, groupId));
  return {
    group,
    users: caller.user ? (await usernamesIn(site, groupId)).map((name) => ({ name })) : null,
  };
}

export async function setGroupMember(
  site: Site,
  caller: Caller,
  groupId: number,
  name: string,
  joins: boolean,
): Promise<void> {
  const group = await findOwnGroup(site, caller, groupId);
  const account = await findAccount(site, cleanText(name));
  const isMember =
    account !== undefined && (await usernamesIn(site, groupId)).includes(account.username);
  if (joins && !account) throw notFound(`There is no user ${quoted(name)}.`);
  if (joins && isMember) throw new Refusal(409, `${name} is a member already.`);
  if (account && joins !== isMember)
    await setMember(site, caller, group, account.username, joins ? "administrator" : undefined);
}
