// Who may do what with a dataset's records. Each rule serves both the dataset and what it holds,
// as the dataset is the scope of both.

import { forbidden } from "#base/errors";
import type { Caller, MemberRole } from "#core/access/caller";
import type { Facts } from "#core/access/condition";
import { grantee, holders, holdersOn } from "#core/access/grants";
import { passes } from "#core/access/policy";
import {
  allOf,
  anyOf,
  member,
  memberOfAny,
  not,
  type Rule,
  signedIn,
  subjectPasses,
  unscoped,
} from "#core/access/rules";
import type { Grant } from "#core/records/grants";
import type { Policy } from "#core/types/item-type";
import type { VersionOf } from "#core/types/values";
import type { Version } from "#core/types/version";
import { BIOCOLLECTION, WORKSPACE } from "../shapes/names";

/** On a dataset, given by its privacy. */
export const READ = "read";
export const EDIT = "edit";
export const MANAGE = "manage";

/** On a record, given by the managed biocollections that have it. */
export const CUSTODY = {
  held: "held",
  read: "staff-read",
  edit: "staff-edit",
  remove: "staff-remove",
};

/** On a voucher of a stranger's individual, which therefore gives its biocollection no hold on that. */
export const UNBIDDEN = "unbidden";

export const WRITERS: MemberRole[] = ["administrator", "collaborator"];

export const readers = anyOf(member(), grantee(READ, "scope"));
export const editors = allOf(signedIn, anyOf(member(...WRITERS), grantee(EDIT, "scope")));
export const managers = allOf(signedIn, anyOf(member("administrator"), grantee(MANAGE, "scope")));

/** Of the biocollection that is the scope. */
export const staff = allOf(memberOfAny(BIOCOLLECTION, ...WRITERS), member(...WRITERS));

const free = not(grantee(CUSTODY.held));

/** Most callers are on no staff, which spares their searches a look at the grants. */
const staffReaders = allOf(memberOfAny(BIOCOLLECTION, ...WRITERS, "viewer"), grantee(CUSTODY.read));

export const subjectReaders = anyOf(unscoped, readers, staffReaders);

/** The longest chain is a measurement of a voucher of an individual. */
export const readsSubject = (rule: Rule) => subjectPasses(allOf(rule, subjectPasses(rule)));

/** Whoever may not read a record reads nothing about it, except in a dataset of which they are a member. */
const seesSubject = anyOf(member(), readsSubject(subjectReaders));

/** For a type whose records are about another. What someone cannot read, they cannot change either. */
export function followingSubject({
  create,
  read,
  edit,
  remove,
  insiders,
}: Policy & { remove: Rule }): Policy {
  const limited = (rule: Rule) => allOf(rule, seesSubject);
  return { create, read: limited(read), edit: limited(edit), remove: limited(remove), insiders };
}

export const recordPolicy = { create: editors, read: readers, edit: editors, remove: managers };

/** For the records that a managed biocollection can take charge of. */
export const custodyPolicy = {
  create: editors,
  read: anyOf(readers, staffReaders),
  edit: anyOf(allOf(editors, free), grantee(CUSTODY.edit)),
  insiders: anyOf(editors, grantee(CUSTODY.edit)),
  remove: anyOf(allOf(managers, free), grantee(CUSTODY.remove)),
};

/** Anyone may lead their own workspace. Any other role above viewer takes a full user. */
export const mayHold = (role: MemberRole, level: string, item: Version, userId: number) =>
  role === "viewer" ||
  level !== "registered" ||
  (item.status === WORKSPACE && item.owner_id === userId);

export function privacyGrants(
  { item_id, properties }: VersionOf<"Dataset">,
  projectId: number | undefined,
): Grant[] {
  const given = (permission: string, who: string[]) =>
    who.map((holder) => ({ item_id, permission, holder }));
  if (properties.privacy === "public") return given(READ, [holders.anyone]);
  if (properties.privacy === "registered") return given(READ, [holders.users]);
  if (properties.privacy !== "project" || !projectId) return [];
  const inProject = (roles: MemberRole[]) => roles.map((role) => holders.members(role, projectId));
  return [
    ...given(READ, inProject([...WRITERS, "viewer"])),
    ...given(EDIT, inProject(WRITERS)),
    ...given(MANAGE, inProject(["administrator"])),
  ];
}

/** 2 if anyone can read the record or the dataset's records, 1 if any user can, and otherwise 0. */
export function opennessOf(facts: Facts | undefined): number {
  if (!facts || facts.scope_id === null) return 2;
  const who = holdersOn(facts, READ, "scope");
  return who.includes(holders.anyone) ? 2 : who.includes(holders.users) ? 1 : 0;
}

export function requireReader(caller: Caller, dataset: Version): void {
  if (!passes(readers, caller, dataset))
    throw forbidden(
      caller.user
        ? "This dataset's records are restricted. Ask for access on its page."
        : "Sign in to read this dataset's records.",
    );
}

export function requireEditor(caller: Caller, dataset: Version): void {
  if (!passes(editors, caller, dataset))
    throw forbidden("Only this dataset's administrators and collaborators can add to it.");
}

export function requireManager(caller: Caller, dataset: Version): void {
  if (!passes(managers, caller, dataset))
    throw forbidden("Only this dataset's administrators can do this.");
}

/** For a step that the catalogue has allowed, though the policy alone would not. The history keeps the person's name. */
export const onBehalfOf = (caller: Caller): Caller => ({ ...caller, system: true });
