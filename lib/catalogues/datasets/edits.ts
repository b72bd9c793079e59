// A dataset's version is the day on which it, or any of its records, was last changed.
import { sql } from "kysely";
import { unique } from "#base/collections";
import { dayOf } from "#base/text";
import type { Site, Tx } from "#core/site";
import type { Written } from "#core/types/change";
import type { Version } from "#core/types/version";
import { insertRows } from "#db/bulk";

export function noteEdits({ db }: Tx, written: Written[]): Promise<void> {
  const ids = unique(written.flatMap(({ before, after }) => [before?.scope_id, after.scope_id]));
  return insertRows(
    db,
    "dataset_edits",
    ids.filter(Boolean).map((dataset_id) => ({ dataset_id })),
  );
}

/** By version id. */
export async function loadEditDays(
  { db }: Site,
  datasets: Version[],
): Promise<Map<number, string>> {
  const { rows } = await sql<{ id: number; at: Date }>`
    select id, greatest(updated_at, (select max(at) from dataset_edits where dataset_id = v.item_id)) as at
    from versions v where id = any(${datasets.map(({ id }) => id)})`.execute(db);
  return new Map(rows.map(({ id, at }) => [id, dayOf(at)]));
}
