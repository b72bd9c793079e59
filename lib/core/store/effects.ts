// What else a stored change brings about, in the same transaction.

import { isIP } from "node:net";
import { sql } from "kysely";
import { insertRows } from "#db/bulk";
import type { Caller } from "../access/caller";
import { createKeys } from "../access/item-keys";
import { sha256 } from "../access/secrets";
import { groupBy } from "../collections";
import { tellAffectedOwners } from "../corrections/affected-owners";
import type { Tx } from "../site";
import type { LoadedCalculated } from "../types/item-type";
import { notify } from "../workflow/notify";
import { loadedBy } from "./loaded";
import type { WriteOptions, Written } from "./plan";

async function makeCreatorMember({ db }: Tx, { user }: Caller, created: Written[]): Promise<void> {
  const rows = created.flatMap(({ type, after }) =>
    user && type.members?.creator
      ? [{ user_id: user.id, item_id: after.item_id, role: type.members.creator }]
      : [],
  );
  await insertRows(db, "memberships", rows);
}

async function issueInitialKeys(tx: Tx, caller: Caller, created: Written[]): Promise<void> {
  const keyed = created.filter(({ type }) => type.issuesKeys);
  const keys = await createKeys(
    tx,
    caller,
    keyed.map(({ after }) => after.item_id),
  );
  for (const written of keyed) written.key = keys.get(written.after.item_id);
}

/** Kept outside the events, which can never be erased. */
async function keepOrigins(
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

export async function runEffects(
  tx: Tx,
  caller: Caller,
  written: Written[],
  options: WriteOptions,
): Promise<void> {
  const created = written.filter(({ before }) => !before);
  await makeCreatorMember(tx, caller, created);
  if (!options.importing) {
    await issueInitialKeys(tx, caller, created);
    await keepOrigins(tx, caller, created);
    await notify(tx, caller, written);
  }
  await tellAffectedOwners(tx, caller, written);
  for (const [type, ofType] of groupBy(written, ({ type }) => type))
    await type.afterWrite?.(tx, ofType, caller);
}
