// A dataset's version is the day on which it, or any of its records, was last changed.

import { unique } from "#base/collections";
import { dayOf } from "#base/text";
import type { Site, Tx } from "#core/site";
import type { Written } from "#core/types/change";
import type { Version } from "#core/types/version";
import { insertRows } from "#db/bulk";
import { oneOf } from "#db/conditions";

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
  const rows = await db
    .selectFrom("versions as v")
    .select(({ fn, selectFrom }) => {
      const lastEdit = selectFrom("dataset_edits")
        .select((edits) => edits.fn.max("at").as("at"))
        .whereRef("dataset_id", "=", "v.item_id");
      return ["id", fn<Date>("greatest", ["updated_at", lastEdit]).as("at")];
    })
    .where("id", "=", oneOf(datasets.map(({ id }) => id)))
    .execute();
  return new Map(rows.map(({ id, at }) => [id, dayOf(at)]));
}
