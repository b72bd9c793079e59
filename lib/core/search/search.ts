import { sql } from "kysely";
import type { Caller } from "../access/caller";
import {
  all,
  among,
  any,
  negated,
  type SqlCondition,
  sqlAll,
  sqlNot,
  toSql,
} from "../access/condition";
import { perType } from "../access/policy";
import { member } from "../access/rules";
import { groupBy } from "../collections";
import type { Site } from "../site";
import type { State } from "../workflow/table";
import { DELETED, stateOf, statusesWhere } from "../workflow/table";
import { countFacets, type Facet, mostFrequent } from "./facets";
import { demandCondition, pathCondition } from "./filters";
import { type ColumnName, trace } from "./paths";
import { demandsOf, type Query } from "./query";
import { branchesOf, columnValue, type Scope, valuesOf, visible } from "./values";
import { relevance, textCondition } from "./words";

/** Stands among the conditions' paths for what every hit must pass, whichever facet is counted. */
const ALWAYS = "";

export interface Results {
  /** The ids of the versions on the requested page, in order. */
  ids: Int32Array;
  total: number;
  facets: Facet[];
}

function listedByDefault({ types, caller }: Scope): SqlCondition {
  const listed = perType(types, ({ workflow }) => {
    const outside = (kind: State["unlisted"]) =>
      negated(
        among(
          "status",
          statusesWhere(workflow, ({ unlisted }) => unlisted === kind).filter(
            (status) => status !== DELETED,
          ),
        ),
      );
    return all([outside(true), any([outside("to others"), member()(caller)])]);
  });
  return toSql(all([negated({ flag: "deleted" }), listed]), "v");
}

async function conditionsOf(
  scope: Scope,
  query: Query,
  narrow?: SqlCondition,
): Promise<Map<string, SqlCondition>> {
  const always = [
    visible(scope),
    await textCondition(scope, query.text),
    ...(narrow ? [narrow] : []),
  ];
  const conditions = new Map([
    [ALWAYS, sqlAll(always)],
    ["status", listedByDefault(scope)],
  ]);
  const unlisted = new Map(
    query.types.flatMap(({ unlistedWhen = {} }) => Object.entries(unlistedWhen)),
  );
  for (const [path, value] of unlisted)
    conditions.set(path, sqlNot(await pathCondition(scope, path, { among: [value] })));
  for (const [path, demand] of demandsOf(query.filters)) {
    const condition = await demandCondition(scope, path, demand);
    // Excluding one status is not asking for the unlisted ones.
    const keepsDefault = path === "status" && demand.oneOf.length === 0;
    conditions.set(path, keepsDefault ? sqlAll([listedByDefault(scope), condition]) : condition);
  }
  return conditions;
}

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
    ? sql`value::numeric`
    : sql`lower(value)`;
  return sql`(select ${sql.raw(descending ? "max" : "min")}(${key}) from (${valuesOf(scope, path)}) sorted) ${direction} nulls last`;
}

/** Ties always fall the same way, so that pages neither repeat nor skip an item. */
function orderOf(scope: Scope, { sort, text }: Query) {
  const rank = relevance(scope, text);
  const keys =
    sort.length > 0
      ? sort.map((key) => sortKey(scope, key))
      : [...(rank ? [sql`${rank} desc`] : []), sql`v.created_at desc`];
  return sql.join([...keys, sql`v.item_id desc`]);
}

/** Four bytes a hit, so that even a million can be held while they are streamed out. */
async function findIds(scope: Scope, query: Query, where: SqlCondition): Promise<Int32Array> {
  if (query.limit === 0) return new Int32Array();
  const { rows } = await sql<{ packed: Buffer | null }>`
    select string_agg(int4send(id), '') as packed from (
      select v.id from versions v where ${where} order by ${orderOf(scope, query)}
      offset ${query.from} limit ${Number.isFinite(query.limit) ? query.limit : null}
    ) page`.execute(scope.site.db);
  const packed = rows[0]?.packed ?? Buffer.alloc(0);
  return Int32Array.from({ length: packed.length / 4 }, (_, index) =>
    packed.readInt32BE(index * 4),
  );
}

/** One pass gives the total, and the two facets that every search has. */
async function countByTypeAndStatus(scope: Scope, conditions: Map<string, SqlCondition>) {
  const { types, db } = scope.site;
  const others = [...conditions]
    .filter(([path]) => path !== "status")
    .map(([, condition]) => condition);
  const { rows } = await sql<{ type: string; status: string; any_status: number; hits: number }>`
    select v.type, ${columnValue(scope, "status")} as status, count(*) as any_status,
      count(*) filter (where ${conditions.get("status")}) as hits
    from versions v where ${sqlAll(others)} group by v.type, v.deleted, v.status`.execute(db);
  type Row = (typeof rows)[number];
  const facet = (
    field: "type" | "status",
    title: string,
    count: "hits" | "any_status",
    titleOf: (row: Row) => string,
  ): Facet => {
    const sum = (own: Row[]) => own.reduce((total, row) => total + row[count], 0);
    const terms = [
      ...groupBy(
        rows.filter((row) => row[count] > 0),
        (row) => row[field],
      ),
    ].map(([key, own]) => ({
      key,
      title: own.map(titleOf)[0] ?? key,
      doc_count: sum(own),
    }));
    return { field, title, total: sum(rows), terms: mostFrequent(terms) };
  };
  return {
    byType: facet("type", "Type", "hits", (row) => types.get(row.type).plural),
    byStatus: facet(
      "status",
      "Status",
      "any_status",
      (row) => stateOf(types.get(row.type).workflow, row.status).label,
    ),
  };
}

interface Options {
  /** Without it, only the type and status facets are counted. */
  facets?: boolean;
  /** A further condition on `versions v`. */
  narrow?: SqlCondition;
}

/** Runs a search over the newest version of each item that the caller may read. */
export async function search(
  site: Site,
  caller: Caller,
  query: Query,
  options: Options = {},
): Promise<Results> {
  const scope: Scope = { site, caller, types: query.types, row: "v" };
  const conditions = await conditionsOf(scope, query, options.narrow);
  const counted = countByTypeAndStatus(scope, conditions);
  const total = counted.then(({ byType }) => byType.total);
  const [ids, { byType, byStatus }, facets] = await Promise.all([
    findIds(scope, query, sqlAll([...conditions.values()])),
    counted,
    options.facets ? countFacets(scope, conditions, total) : [],
    total,
  ]);
  return { ids, total: byType.total, facets: [byType, ...facets, byStatus] };
}
