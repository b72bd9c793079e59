// Where a submission came from, for administrators.

import { isIP } from "node:net";
import { sql } from "kysely";
import { sha256 } from "#base/secrets";
import { insertRows } from "#db/bulk";
import type { Caller } from "../access/caller";
import { loadedBy } from "../records/sql-property";
import type { Tx } from "../site";
import type { Written } from "../types/change";
import type { LoadedCalculated } from "../types/item-type";

/** Kept outside the events, which can never be erased. */
export async function keepOrigins(
  { db }: Tx,
  { address, userAgent }: Caller,
  created: Written[],
): Promise<void> {
  const origin = {
    address: address && isIP(address) ? address.replace(/%.*/, "") : null,
    user_agent_hash: userAgent ? sha256(userAgent) : "",
  };
  const kept = created.filter(({ type }) => type.keepsOrigin);
  await insertRows(
    db,
    "origins",
    kept.map(({ after }) => ({ item_id: after.item_id, ...origin })),
  );
}

/** Shows administrators one part of an item's origin. */
export function originProperty(
  label: string,
  column: "address" | "user_agent_hash",
): LoadedCalculated {
  return {
    label,
    visibility: "administrators",
    load: loadedBy(sql.ref(column), sql`join origins using (item_id)`),
  };
}
