// What else a stored change brings about, in the same transaction.

import { groupBy } from "#base/collections";
import { insertRows } from "#db/bulk";
import type { Caller } from "../access/caller";
import type { Tx } from "../site";
import type { WriteOptions, Written } from "../types/change";
import { keepOrigins } from "./origins";

async function makeCreatorMember({ db }: Tx, { user }: Caller, created: Written[]): Promise<void> {
  const rows = created.flatMap(({ type, after }) =>
    user && type.members?.creator
      ? [{ user_id: user.id, item_id: after.item_id, role: type.members.creator }]
      : [],
  );
  await insertRows(db, "memberships", rows);
}

export async function runEffects(
  tx: Tx,
  caller: Caller,
  written: Written[],
  options: WriteOptions,
): Promise<void> {
  const created = written.filter(({ before }) => !before);
  await makeCreatorMember(tx, caller, created);
  if (!options.importing) await keepOrigins(tx, caller, created);
  for (const effect of tx.effects) await effect(tx, caller, written, options);
  for (const [type, ofType] of groupBy(written, ({ type }) => type))
    await type.afterWrite?.(tx, ofType, caller);
}
