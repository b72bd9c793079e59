import { oneOf } from "#db/conditions";
import type { Tx } from "../site";
import type { Version } from "../types/version";
import { loadLatest } from "./versions";

/** Writers of one item queue up here, so that each starts from what the last one left. */
export async function lockItems({ db }: Tx, itemIds: number[]): Promise<void> {
  if (itemIds.length === 0) return;
  await db
    .selectFrom("items")
    .select("id")
    .where("id", "=", oneOf(itemIds))
    .orderBy("id")
    .forNoKeyUpdate()
    .execute();
}

/** For a change that the write path does not make. What it returns stays true until the transaction ends. */
export async function lockLatest(tx: Tx, itemId: number): Promise<Version> {
  await lockItems(tx, [itemId]);
  return loadLatest(tx, itemId);
}
