// A user's role on an item. Labs, groups, projects and the like all use this one mechanism.

import { forbidden, invalidField, notFound, Refusal } from "#base/errors";
import { cleanText, inSentence, quoted, withArticle } from "#base/text";
import type { Caller, MemberRole } from "#core/access/caller";
import { isInsider, passes } from "#core/access/policy";
import { member } from "#core/access/rules";
import { recordEvents } from "#core/records/events";
import { lockItems } from "#core/records/locks";
import { findVersion, parseReference } from "#core/records/references";
import { inTransaction, type Site, type Tx } from "#core/site";
import type { Version } from "#core/types/version";
import { findAccount } from "./accounts";
import { USER } from "./user-shape";

export const MEMBER_ROLES: Record<MemberRole, string> = {
  administrator: "Administrator",
  collaborator: "Collaborator",
  viewer: "Viewer",
};

/** How this item's members work, if it has any. */
function membersOf({ types }: Site, item: Version) {
  const { members } = types.get(item.type);
  return members?.led?.(item) === false ? undefined : members;
}

export function mayManageMembers(site: Site, caller: Caller, item: Version): boolean {
  const members = membersOf(site, item);
  return members !== undefined && passes(members.managers ?? member("administrator"), caller, item);
}

export const maySeeMembers = (site: Site, caller: Caller, item: Version) =>
  membersOf(site, item) !== undefined &&
  (passes(member(), caller, item) || isInsider(site.types.get(item.type), caller, item));

function loadMembers({ db }: Site, item: Version) {
  return db
    .selectFrom("memberships as m")
    .innerJoin("items as i", "i.id", "m.user_id")
    .innerJoin("versions as v", "v.item_id", "m.user_id")
    .innerJoin("contents as c", "c.version_id", "v.id")
    .select(["i.uuid", "c.title as name", "m.role"])
    .where("m.item_id", "=", item.item_id)
    .orderBy("m.role")
    .orderBy("c.title")
    .execute();
}

export async function listMembers(site: Site, caller: Caller, item: Version) {
  if (!site.types.get(item.type).members) throw notFound("This kind of record has no members.");
  if (!maySeeMembers(site, caller, item))
    throw forbidden("Only members can see who the members are.");
  return loadMembers(site, item);
}

/** By username, email address or uuid. */
export async function findPerson(tx: Tx, caller: Caller, given: string, field = "user") {
  const name = cleanText(given);
  const account = await findAccount(tx, name);
  const uuid =
    account &&
    (
      await tx.db
        .selectFrom("items")
        .select("uuid")
        .where("id", "=", account.user_id)
        .executeTakeFirst()
    )?.uuid;
  const version = await findVersion(tx, caller, {
    name: uuid ?? parseReference(tx, name).name,
    within: USER,
  }).catch((error) => {
    throw error instanceof Refusal
      ? invalidField(field, `No user is named ${quoted(name)}`)
      : error;
  });
  const holder = await tx.db
    .selectFrom("accounts")
    .select("level")
    .where("user_id", "=", version.item_id)
    .executeTakeFirst();
  return { version, level: holder?.level ?? "registered" };
}

const isMemberRole = (role: string): role is MemberRole => Object.hasOwn(MEMBER_ROLES, role);

/** `user` is a username, an email address or a user's uuid. Without a role, the membership ends. */
export function setMember(
  site: Site,
  caller: Caller,
  item: Version,
  user: string,
  role: string | undefined,
): Promise<void> {
  const type = site.types.get(item.type);
  if (!mayManageMembers(site, caller, item))
    throw forbidden(`Only this ${inSentence(type.title)}'s administrators can change its members.`);
  if (role !== undefined && !isMemberRole(role))
    throw invalidField("role", `The role must be one of: ${Object.keys(MEMBER_ROLES).join(", ")}`);
  return inTransaction(site, async (tx) => {
    await lockItems(tx, [item.item_id]);
    const { version, level } = await findPerson(tx, caller, user);
    if (
      role &&
      (type.members?.equal
        ? role !== "administrator"
        : type.members?.mayHold?.(role, level, item, version.item_id) === false)
    ) {
      throw invalidField(
        "role",
        `${version.title} cannot be ${withArticle(role)} of ${withArticle(inSentence(type.title))}${type.members?.equal ? "" : ". That takes a full user"}`,
      );
    }
    await assignRole(tx, caller, item, version, role);
    if (await lacksAdministrator(tx, item))
      throw new Refusal(
        409,
        `This ${inSentence(type.title)} needs an administrator. Appoint another one first.`,
      );
  });
}

/** For callers that have checked the right to do it. */
export async function assignRole(
  tx: Tx,
  caller: Caller,
  item: Version,
  person: Version,
  role: MemberRole | undefined,
): Promise<void> {
  const membership = { user_id: person.item_id, item_id: item.item_id };
  await tx.db
    .deleteFrom("memberships")
    .where((where) => where.and(membership))
    .execute();
  if (role)
    await tx.db
      .insertInto("memberships")
      .values({ ...membership, role })
      .execute();
  await tx.types.get(item.type).members?.afterChange?.(tx, item, person, role);
  await recordEvents(tx, caller, [
    {
      version: item,
      action: "set-member",
      note: `${person.title}: ${role ?? "no longer a member"}`,
    },
  ]);
}

export async function lacksAdministrator(site: Site, item: Version): Promise<boolean> {
  const members = membersOf(site, item);
  const needed =
    members && !members.equal && (members.led !== undefined || members.creator === "administrator");
  return (
    needed === true && (await loadMembers(site, item)).every(({ role }) => role !== "administrator")
  );
}

export async function memberIds(
  { db }: Site,
  itemIds: number[],
  roles: MemberRole[],
): Promise<number[]> {
  const rows = await db
    .selectFrom("memberships")
    .select("user_id")
    .where("item_id", "in", itemIds)
    .where("role", "in", roles)
    .execute();
  return rows.map(({ user_id }) => user_id);
}
