// Storing and loading grants. What they mean is in `access/grants.ts`.

import { sql } from "kysely";
import { insertRows } from "#db/bulk";
import { oneOf } from "#db/conditions";
import type { Facts } from "../access/condition";
import type { Site, Tx } from "../site";

/** The `grants` of the row `v` of `versions`. */
export const GRANTS_COLUMN = `array(
  select concat_ws(' ', case g.version when 0 then 'item' else 'version' end, permission, holder)
  from grants g where g.item_id = v.item_id and g.version in (0, v.number)
  union all
  select concat_ws(' ', 'scope', permission, holder)
  from grants g where g.item_id = v.scope_id and g.version = 0) as grants`;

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
  const removal = db
    .deleteFrom("grants")
    .where("item_id", "=", oneOf(itemIds))
    .where("permission", "=", oneOf(permissions));
  await (holder ? removal.where("holder", "=", holder) : removal).execute();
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
