import { type Insertable, sql } from "kysely";
import type { Database } from "./connection";
import type { Tables } from "./tables";

const ROWS_PER_STATEMENT = 2000;

type Row<T extends keyof Tables> = Partial<Record<keyof Insertable<Tables[T]>, unknown>>;

export function chunks<T>(list: readonly T[], size = ROWS_PER_STATEMENT): T[][] {
  return Array.from({ length: Math.ceil(list.length / size) }, (_, index) =>
    list.slice(index * size, (index + 1) * size),
  );
}

/** Rows travel as one JSON parameter, so a statement's text does not grow with the batch. */
export function recordset<T extends keyof Tables>(table: T, rows: readonly Row<T>[]) {
  return sql`jsonb_populate_recordset(null::${sql.table(table)}, ${JSON.stringify(rows)}::jsonb)`;
}

/**
 * Inserts rows that all have the same columns. With `replaceOn`, a row that already holds the
 * same values in those columns is overwritten.
 */
export async function insertRows<T extends keyof Tables>(
  db: Database,
  table: T,
  rows: readonly Row<T>[],
  replaceOn?: readonly (keyof Tables[T] & string)[],
): Promise<void> {
  const names = Object.keys(rows[0] ?? {});
  const list = (columns: readonly string[], prefix = "") =>
    sql.join(columns.map((column) => sql.ref(prefix + column)));
  const onConflict = replaceOn
    ? sql`on conflict (${list(replaceOn)})
          do update set (${list(names)}) = row(${list(names, "excluded.")})`
    : sql``;
  for (const chunk of chunks(rows)) {
    await sql`
      insert into ${sql.table(table)} (${list(names)})
      select ${list(names)} from ${recordset(table, chunk)} ${onConflict}`.execute(db);
  }
}

type Sequence = "items_id_seq" | "versions_id_seq" | "events_id_seq" | "accession_serial";

/** Takes numbers from a sequence ahead of time, so that rows can point at each other at once. */
export async function reserve(db: Database, sequence: Sequence, count: number) {
  const query = sql<{ ids: number[] }>`
    select json_agg(nextval(${sequence}::regclass)) as ids from generate_series(1, ${count}::int)`;
  const ids = count > 0 ? (await query.execute(db)).rows[0]?.ids : [];
  let taken = 0;
  return (): number => {
    const id = ids?.[taken++];
    if (id === undefined) throw new Error(`Only ${count} numbers were reserved from ${sequence}`);
    return id;
  };
}

/**
 * After a large load the planner's statistics are too wrong to wait for autovacuum. A load counts
 * as large once it is this share of what was there. Says whether it was.
 */
export async function refreshStatistics(
  db: Database,
  added: number,
  share = 0.1,
): Promise<boolean> {
  const { rows } = await sql<{
    known: number;
  }>`select reltuples as known from pg_class where oid = 'versions'::regclass`.execute(db);
  if (added < Math.max(300, (rows[0]?.known ?? 0) * share)) return false;
  await sql`analyze (skip_locked) items, versions, contents, links, keys, facet_values`.execute(db);
  return true;
}
