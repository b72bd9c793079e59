// Permissions that are given on one item, or on one of its versions, to a named holder. Each
// catalogue chooses its own permissions; only `OWN` means something to the core.
import { sql } from "kysely";
import { insertRows } from "#db/bulk";
import type { Site, Tx } from "../site";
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

/** The `grants` of the row `v` of `versions`. */
export const GRANTS_COLUMN = `array(
  select concat_ws(' ', case g.version when 0 then 'item' else 'version' end, permission, holder)
  from grants g where g.item_id = v.item_id and g.version in (0, v.number)
  union all
  select concat_ws(' ', 'scope', permission, holder)
  from grants g where g.item_id = v.scope_id and g.version = 0) as grants`;

/** A version's grants once it has been placed in another scope. */
export const grantsWithin = (version: Facts, scope: Facts | undefined) => [
  ...version.grants.filter((grant) => !grant.startsWith("scope ")),
  ...(scope?.grants ?? [])
    .filter((grant) => grant.startsWith("item "))
    .map((grant) => grant.replace("item", "scope")),
];

export interface Grant {
  item_id: number;
  /** Without it, the whole item. */
  version?: number;
  permission: string;
  holder: string;
}

export function addGrants({ db }: Tx, grants: Grant[]): Promise<void> {
  const rows = new Map(
    grants
      .map(({ item_id, version = 0, permission, holder }) => ({
        item_id,
        version,
        permission,
        holder,
      }))
      .map((row) => [Object.values(row).join(), row]),
  );
  return insertRows(
    db,
    "grants",
    [...rows.values()],
    ["item_id", "version", "permission", "holder"],
  );
}

/** Takes the permissions from one holder, or from all, on the items and on each of their versions. */
export async function removeGrants(
  { db }: Tx,
  itemIds: number[],
  permissions: string[],
  holder?: string,
): Promise<void> {
  await sql`
    delete from grants where item_id = any(${itemIds}) and permission = any(${permissions})
    ${holder ? sql`and holder = ${holder}` : sql``}`.execute(db);
}

export const loadGrants = ({ db }: Site, itemId: number) =>
  db.selectFrom("grants").selectAll().where("item_id", "=", itemId).orderBy("version").execute();

/** Brings versions that are still in use up to date with the grants that were just changed. */
export async function refreshGrants(
  { db }: Tx,
  versions: (Facts & { id: number })[],
): Promise<void> {
  const { rows } = await sql<{ id: number; grants: string[] }>`
    select v.id, ${sql.raw(GRANTS_COLUMN)} from versions v where v.id = any(${versions.map(({ id }) => id)})`.execute(
    db,
  );
  const fresh = new Map(rows.map(({ id, grants }) => [id, grants]));
  for (const version of versions) version.grants = fresh.get(version.id) ?? [];
}
