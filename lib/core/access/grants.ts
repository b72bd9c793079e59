import { type Caller, isCurator, type MemberRole } from "./caller";
import type { Facts, GrantLevel } from "./condition";
import type { Rule } from "./rules";

/** Its holder stands in for the item's submitter, and gets their mail. */
export const OWN = "own";

export const holders = {
  anyone: "anyone",
  users: "users",
  curators: "curators",
  user: (id: number) => `user:${id}`,
  /** Whoever has a reviewer link. */
  link: (keyId: string) => `link:${keyId}`,
  /** Whoever has this role on that item. */
  members: (role: MemberRole, itemId: number) => `${role}:${itemId}`,
};

export function userIdOf(holder: string | undefined): number | undefined {
  return holder?.startsWith("user:") ? Number(holder.slice("user:".length)) : undefined;
}

function holdersOf(caller: Caller): string[] {
  const { user, key } = caller;
  return [
    holders.anyone,
    ...(key?.scope === "review" ? [holders.link(key.id)] : []),
    ...(isCurator(caller) ? [holders.curators] : []),
    ...(user ? [holders.users, holders.user(user.id)] : []),
    ...(user?.memberships.map(({ role, itemId }) => holders.members(role, itemId)) ?? []),
  ];
}

/** Whoever was given the permission: on the item, on this version of it, or on its scope. */
export const grantee =
  (permission: string, on: GrantLevel = "item"): Rule =>
  (caller) => ({ permission, on, holders: holdersOf(caller) });

export function holdersOn({ grants }: Facts, permission: string, on: GrantLevel = "item") {
  const start = `${on} ${permission} `;
  return grants.filter((grant) => grant.startsWith(start)).map((one) => one.slice(start.length));
}

/** A version's grants once it has been placed in another scope. */
export const grantsWithin = (version: Facts, scope: Facts | undefined) => [
  ...version.grants.filter((grant) => !grant.startsWith("scope ")),
  ...(scope?.grants ?? [])
    .filter((grant) => grant.startsWith("item "))
    .map((grant) => grant.replace("item", "scope")),
];
