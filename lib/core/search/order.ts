// The order of hits, and the page of them that was asked for.

import type { RawBuilder } from "kysely";
import { sql } from "kysely";
import { type ColumnName, trace } from "../types/paths";
import { hasWords, type Query } from "./query";
import { branchesOf, columnValue, type Scope, valuesOf } from "./values";

/** Values that were stored before a field became a number need not be one, and then count as absent. */
const asNumber = sql`case when value ~ '^-?[0-9]+([.][0-9]+)?$' and length(value) < 1000 then value::numeric end`;

function sortKey(scope: Scope, { path, descending }: Query["sort"][number]) {
  const direction = sql.raw(descending ? "desc" : "asc");
  const [first, ...others] = branchesOf(scope, path);
  if (first?.hop.source === "column" && others.length === 0) {
    const value = columnValue(scope, first.hop.name as ColumnName);
    return first.hop.kind === "text"
      ? sql`lower(${value}) ${direction} nulls last`
      : sql`${value} ${direction}`;
  }
  const kinds = scope.types.flatMap(
    (type) => trace(scope.site.types, [type], path)?.at(-1)?.kind ?? [],
  );
  const key = kinds.every((kind) => kind === "integer" || kind === "number")
    ? asNumber
    : sql`lower(value)`;
  return sql`(select ${sql.raw(descending ? "max" : "min")}(${key}) from (${valuesOf(scope, path)}) sorted) ${direction} nulls last`;
}

/** Ties always fall the same way, so that pages neither repeat nor skip an item. */
function orderOf(scope: Scope, query: Query) {
  const keys =
    query.sort.length > 0
      ? query.sort.map((key) => sortKey(scope, key))
      : [...(hasWords(query) ? [sql`v.rank desc`] : []), sql`v.created_at desc`];
  return sql.join([...keys, sql`v.item_id desc`]);
}

/** Four bytes a hit, so that even a million can be held while they are streamed out. */
export const pageOf = (scope: Scope, query: Query) => (rows: RawBuilder<unknown>) =>
  sql<{ packed: Buffer | null }>`
  select string_agg(int4send(id), '') as packed from (
    select v.id from ${rows} order by ${orderOf(scope, query)}
    offset ${query.from} limit ${Number.isFinite(query.limit) ? query.limit : null}
  ) page`;

export const unpackIds = (packed: Buffer | null = null) =>
  Int32Array.from(
    { length: (packed?.length ?? 0) / 4 },
    (_, index) => packed?.readInt32BE(index * 4) ?? 0,
  );
