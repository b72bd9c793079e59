// Groups in the protocol's terms. They are ordinary items, with the core's memberships.
import { sql } from "kysely";
import { z } from "zod";
import { notFound, Refusal } from "#base/errors";
import { asText } from "#base/json";
import { cleanText, quoted } from "#base/text";
import { type Caller, requireUser } from "#core/access/caller";
import { toSql } from "#core/access/condition";
import { granted, visibleProperties } from "#core/access/policy";
import { member } from "#core/access/rules";
import { loadVersions } from "#core/records/versions";
import type { Site } from "#core/site";
import type { Version } from "#core/types/version";
import { write } from "#core/write/write";
import { findAccount } from "#features/accounts/accounts";
import { setMember } from "#features/accounts/memberships";
import { findGroup, findOwnGroup } from "../entries/find-entries";
import { GROUP } from "../entries/group-shape";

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
  };
}

export function describeGroup(site: Site, caller: Caller, group: Version) {
  const values = visibleProperties(site.types.get(GROUP), caller, group);
  const text = (name: string) => asText(values[name]);
  return {
    groupId: group.item_id,
    groupName: text("group_name"),
    institution: text("institution"),
    contactEmail: caller.user ? text("contact_email") : null,
    address: {
      line1: text("address1"),
      line2: text("address2"),
      city: text("city"),
      state: text("state"),
      postalCode: text("postal_code"),
      country: text("country"),
    },
  };
}

export async function saveGroup(
  site: Site,
  caller: Caller,
  body: z.infer<typeof groupBody>,
  groupId?: number,
): Promise<Version> {
  const input = toInput(body);
  const change =
    groupId === undefined
      ? { type: GROUP, input }
      : { itemId: (await findOwnGroup(site, caller, groupId)).item_id, input };
  return (await write(site, caller, change)).after;
}

const IS_GROUP = sql`v.type = ${GROUP} and not v.deleted`;

export function listGroups(site: Site, caller: Caller, name?: string): Promise<Version[]> {
  requireUser(caller);
  return loadVersions(
    site,
    name ? sql`${IS_GROUP} and lower(c.title) = lower(${cleanText(name)})` : IS_GROUP,
  );
}

/** An administrator acts for every group. */
export const listOwnGroups = (site: Site, caller: Caller) =>
  loadVersions(site, sql`${IS_GROUP} and ${toSql(granted(member(), caller), "v")}`);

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
