// One pass over the narrow rows gives a search's counts, and can give its page too.
import { type RawBuilder, sql } from "kysely";
import { type SqlCondition, sqlAll, sqlAny } from "../access/condition";
import { SETTLED } from "./tallies";
import { columnValue, type Scope } from "./values";

export const STATUS = "status";

/** A key that cannot be sorted. Having guessed at a few hits, the planner would sort a million. */
const HASHED = sql`'0'::xid`;

interface Pass {
  /** The rows to read, if not all versions. */
  rows?: RawBuilder<unknown>;
  required: SqlCondition[];
  /** By path, the status first. A version that fails just one still counts for that path's facet. */
  optional: Map<string, SqlCondition>;
  /** Types whose settled versions all meet what is required, and are read from the tallies. */
  tallied: string[];
  facets: boolean;
  /** Makes the query for the page, from the rows `v` that it is given. */
  page?(rows: RawBuilder<unknown>): RawBuilder<unknown>;
}

/** `missed` is the optional path that these versions fail, if any. */
type Counted<T> = T & { missed?: string; count: number };

export interface Counts {
  kinds: Counted<{ type: string; status: string }>[];
  values: Counted<{ field: string; value: string }>[];
  packedIds: Buffer | null;
}

type Row = {
  kinds: [missed: number, type: string, status: string, count: number][] | null;
  facets: [missed: number, field: string, value: string, count: number][] | null;
  packed: Buffer | null;
};

function scanned({ types }: Scope, { required, tallied }: Pass): SqlCondition {
  if (tallied.length === 0) return sqlAll(required);
  const others = types.map(({ name }) => name).filter((name) => !tallied.includes(name));
  const unsettled = sql<boolean>`v.type = any(${tallied}) and not ${SETTLED}`;
  return sqlAll([...required, sqlAny([unsettled, sql`v.type = any(${others}::text[])`])]);
}

export async function countPass(scope: Scope, pass: Pass): Promise<Counts> {
  const bits = [...pass.optional.values()].map(
    (condition, index) => sql`case when ${condition} then 0 else ${sql.lit(2 ** index)} end`,
  );
  const missed = sql.join(bits, sql` + `);
  const { rows } = await sql<Row>`
    with hits as materialized (
      select ${pass.page ? sql`v.*` : sql`v.type, v.status, v.deleted, v.facets`}, ${missed} as missed
      from ${pass.rows ?? sql`versions`} v where ${scanned(scope, pass)}
    ), settled as (
      select v.*, ${pass.tallied.length > 0 ? missed : sql`0`} as missed
      from (select *, false as deleted, 0 as scope_id from tallies where type = any(${pass.tallied}::text[])) v
      where ${sql.lit(pass.tallied.length > 0)} and (${sql.lit(pass.facets)} or facet_id = 0)
    ), kinds as (
      select missed, type, ${columnValue(scope, "status")} as status, count(*) as amount
      from hits v group by missed, type, deleted, v.status, ${HASHED}
      union all select missed, type, status, amount from settled where facet_id = 0
    ), held as (
      select missed, id, count(*) as amount from (
        select missed, unnest(facets) as id from hits
        where ${sql.lit(pass.facets)} and missed & 1 = 0 and missed & (missed - 1) = 0
      ) each group by 1, 2, ${HASHED}
      union all select missed, facet_id, amount from settled where missed = 0 and facet_id > 0
    )
    select (
      select json_agg(json_build_array(missed, type, status, amount))
      from (select missed, type, status, sum(amount) as amount from kinds group by 1, 2, 3) summed
      where amount > 0 and missed & (missed - 1) = 0
    ) as kinds, (
      select json_agg(json_build_array(missed, field, value, amount))
      from (
        select missed, field, value, sum(amount) as amount from held join facet_values using (id) group by 1, 2, 3
      ) summed
      where amount > 0
    ) as facets, (${pass.page?.(sql`hits v where missed = 0`) ?? sql`select null`}) as packed`.execute(
    scope.site.db,
  );
  const paths = [...pass.optional.keys()];
  const pathOf = (bit: number) => paths[Math.log2(bit)];
  const { kinds, facets, packed = null } = rows[0] ?? {};
  return {
    kinds: (kinds ?? []).map(([bit, type, status, count]) => ({
      missed: pathOf(bit),
      type,
      status,
      count,
    })),
    values: (facets ?? []).map(([bit, field, value, count]) => ({
      missed: pathOf(bit),
      field,
      value,
      count,
    })),
    packedIds: packed,
  };
}
