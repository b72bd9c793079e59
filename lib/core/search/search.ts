import type { RawBuilder } from "kysely";
import { sql } from "kysely";
import type { Caller } from "../access/caller";
import type { Condition } from "../access/condition";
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
import { perType, readable } from "../access/policy";
import { member } from "../access/rules";
import type { Site } from "../site";
import type { State } from "../workflow/table";
import { DELETED, statusesWhere } from "../workflow/table";
import { describeFacets, type Facet, typeAndStatus, wantedFacets } from "./facets";
import { demandCondition, pathCondition } from "./filters";
import { type Counts, countPass, STATUS } from "./pass";
import { type ColumnName, trace } from "./paths";
import { demandsOf, type Query } from "./query";
import { talliedTypes } from "./tallies";
import { branchesOf, columnValue, type Scope, valuesOf, visible } from "./values";
import { relevance, textCondition } from "./words";

/** Stands among the filters' paths for the words that were searched. */
const TEXT = "";

export interface Results {
  /** The ids of the versions on the requested page, in order. */
  ids: Int32Array;
  total: number;
  facets: Facet[];
}

export const statusCounts = ({ facets }: Pick<Results, "facets">) =>
  facets.find(({ field }) => field === STATUS)?.terms ?? [];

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

interface Conditions {
  /** What the caller may see. */
  access: SqlCondition;
  /** The types of which they see every settled version. */
  tallied: string[];
  status: SqlCondition;
  /** By path. */
  filters: Map<string, SqlCondition>;
  /** The paths of the filters that nobody asked for, which concern no tallied type. */
  implied: string[];
}

async function conditionsOf(scope: Scope, query: Query, narrow: Condition): Promise<Conditions> {
  const demands = demandsOf(query.filters);
  const filters = new Map<string, SqlCondition>();
  const unlisted = query.types
    .flatMap(({ unlistedWhen = {} }) => Object.entries(unlistedWhen))
    .filter(([path]) => !demands.has(path));
  for (const [path, value] of new Map(unlisted))
    filters.set(path, sqlNot(await pathCondition(scope, path, { among: [value] })));
  const implied = [...filters.keys()];
  // A lone asterisk is how scripts ask for everything.
  if (query.text && query.text !== "*") filters.set(TEXT, await textCondition(scope, query.text));
  for (const [path, demand] of demands)
    filters.set(path, await demandCondition(scope, path, demand));
  // Excluding one status is not asking for the unlisted ones.
  const usual = demands.get(STATUS)?.oneOf.length ? [] : [listedByDefault(scope)];
  const status = sqlAll([...usual, filters.get(STATUS) ?? sql`true`]);
  filters.delete(STATUS);
  return {
    access: sqlAll([visible(scope), toSql(narrow, "v")]),
    tallied: talliedTypes(query.types, all([readable(query.types, scope.caller), narrow])),
    status,
    filters,
    implied,
  };
}

const without = ({ access, status, filters }: Conditions, path?: string) =>
  sqlAll([
    access,
    status,
    ...[...filters].flatMap(([own, filter]) => (own === path ? [] : filter)),
  ]);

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
const pageOf = (scope: Scope, query: Query) => (rows: RawBuilder<unknown>) =>
  sql<{ packed: Buffer | null }>`
  select string_agg(int4send(id), '') as packed from (
    select v.id from ${rows} order by ${orderOf(scope, query)}
    offset ${query.from} limit ${Number.isFinite(query.limit) ? query.limit : null}
  ) page`;

const unpackIds = (packed: Buffer | null = null) =>
  Int32Array.from(
    { length: (packed?.length ?? 0) / 4 },
    (_, index) => packed?.readInt32BE(index * 4) ?? 0,
  );

interface Strategy {
  ids: Promise<Int32Array>;
  /** With no path, under all of the conditions. */
  countsFor(path?: string): Promise<Counts>;
}

/** Words and links are slow to match, so they are matched once, and all else is read off their hits. */
function inOnePass(
  scope: Scope,
  query: Query,
  conditions: Conditions,
  faceted: string[],
): Strategy {
  const filters = [...conditions.filters];
  const counts = countPass(scope, {
    required: [
      conditions.access,
      ...filters.flatMap(([path, own]) => (faceted.includes(path) ? [] : own)),
    ],
    optional: new Map([
      [STATUS, conditions.status],
      ...filters.filter(([path]) => faceted.includes(path)),
    ]),
    tallied: [],
    facets: faceted.length > 0,
    page: pageOf(scope, query),
  });
  return { ids: counts.then(({ packedIds }) => unpackIds(packedIds)), countsFor: () => counts };
}

/** Facets alone may leave most versions in, so each question goes to an index or to the tallies. */
function byIndexes(
  scope: Scope,
  query: Query,
  conditions: Conditions,
  faceted: string[],
): Strategy {
  const { access, status, filters, implied, tallied } = conditions;
  const passWithout = (left?: string) => {
    const kept = [...filters].filter(([path]) => path !== left);
    return countPass(scope, {
      required: [access, ...kept.map(([, filter]) => filter)],
      optional: new Map([[STATUS, status]]),
      tallied: kept.every(([path]) => implied.includes(path)) ? tallied : [],
      facets: faceted.length > 0,
    });
  };
  const page = pageOf(scope, query)(sql`versions v where ${without(conditions)}`);
  const shared = passWithout();
  return {
    ids: page.execute(scope.site.db).then(({ rows }) => unpackIds(rows[0]?.packed)),
    countsFor: (path) => (path && filters.has(path) ? passWithout(path) : shared),
  };
}

interface Options {
  /** Without it, only the type and status facets are counted. */
  facets?: boolean;
  /** What the hits must also meet. */
  narrow?: Condition;
}

/** Runs a search over the newest version of each item that the caller may read. */
export async function search(
  site: Site,
  caller: Caller,
  query: Query,
  { facets: wanted, narrow = true }: Options = {},
): Promise<Results> {
  const scope: Scope = { site, caller, types: query.types, row: "v" };
  const conditions = await conditionsOf(scope, query, narrow);
  const faceted = wantedFacets(scope).map(({ path }) => path);
  const quick = [...conditions.filters.keys()].every(
    (path) => faceted.includes(path) || conditions.implied.includes(path),
  );
  const { ids, countsFor } = (quick ? byIndexes : inOnePass)(
    scope,
    query,
    conditions,
    wanted ? faceted : [],
  );
  const [page, counts, facets] = await Promise.all([
    ids,
    countsFor(),
    wanted ? describeFacets(scope, countsFor, (path) => without(conditions, path)) : [],
  ]);
  const [byType, byStatus] = typeAndStatus(scope, counts);
  return { ids: page, total: byType.total, facets: [byType, ...facets, byStatus] };
}
