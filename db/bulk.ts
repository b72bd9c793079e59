import { type Insertable, type RawBuilder, sql } from "kysely";
import type { Database } from "./connection";
import { PREPARED } from "./prepared";
import type { Tables } from "./tables";

const ROWS_PER_STATEMENT = 2000;

export type Statement = RawBuilder<unknown>;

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

type Columns<T extends keyof Tables> = readonly (keyof Tables[T] & string)[];

/**
 * The statement that inserts rows which all have the same columns, or none if there are no rows.
 * With `replaceOn`, a row that already holds the same values in those columns is overwritten.
 */
export function insertion<T extends keyof Tables>(
  table: T,
  rows: readonly Row<T>[],
  replaceOn?: Columns<T>,
): Statement[] {
  const names = Object.keys(rows[0] ?? {});
  const list = (columns: readonly string[], prefix = "") =>
    sql.raw(columns.map((column) => `${prefix}"${column}"`).join());
  const onConflict = replaceOn
    ? sql`on conflict (${list(replaceOn)})
          do update set (${list(names)}) = row(${list(names, "excluded.")})`
    : sql``;
  if (rows.length === 0) return [];
  return [
    sql`insert into ${sql.table(table)} (${list(names)})
      select ${list(names)} from ${recordset(table, rows)} ${onConflict}`,
  ];
}

/**
 * In one round trip, with `last` for its rows. None sees what another writes, though foreign keys
 * are checked after all.
 */
export async function runTogether<R>(
  db: Database,
  statements: Statement[],
  last?: RawBuilder<R>,
): Promise<R[]> {
  const parts = statements.map(
    (statement, index) => sql`${sql.raw(`part${index}`)} as (${statement})`,
  );
  const start = parts.length > 0 ? sql`with ${sql.join(parts)}` : undefined;
  if (!start && !last) return [];
  return (await sql<R>`${PREPARED} ${start ?? sql``} ${last ?? sql`select`}`.execute(db)).rows;
}

export async function insertRows<T extends keyof Tables>(
  db: Database,
  table: T,
  rows: readonly Row<T>[],
  replaceOn?: Columns<T>,
): Promise<void> {
  for (const chunk of chunks(rows)) await runTogether(db, insertion(table, chunk, replaceOn));
}

type Sequence = "items_id_seq" | "versions_id_seq" | "events_id_seq" | "accession_serial";

/** Takes numbers from sequences ahead of time, so that rows can point at each other at once. */
export async function reserve<S extends Sequence>(db: Database, counts: Record<S, number>) {
  const wanted = Object.entries<number>(counts).filter(([, count]) => count > 0);
  const lists = wanted.map(
    ([name, count]) =>
      sql`(select json_agg(nextval(${sql.lit(name)})) from generate_series(1, (select ${count}::int))) as ${sql.ref(name)}`,
  );
  const query = sql<Record<string, number[]>>`${PREPARED} select ${sql.join(lists)}`;
  const [ids = {}] = wanted.length > 0 ? (await query.execute(db)).rows : [];
  for (const list of Object.values(ids)) list.reverse();
  return (sequence: S): number => {
    const id = ids[sequence]?.pop();
    if (id === undefined)
      throw new Error(`Only ${counts[sequence]} numbers were reserved from ${sequence}`);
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
