import { sql } from "kysely";
import type { Caller } from "../access/caller";
import type { Condition } from "../access/condition";
import type { Site } from "../site";
import type { Conditions } from "./conditions";
import { conditionsOf, startingRows, without } from "./conditions";
import { type Counts, countPass, STATUS } from "./count-hits";
import { describeFacets, type Facet, typeAndStatus, wantedFacets } from "./facets";
import { pageOf, unpackIds } from "./order";
import type { Query } from "./query";
import type { Scope } from "./values";

export interface Results {
  /** The ids of the versions on the requested page, in order. */
  ids: Int32Array;
  total: number;
  facets: Facet[];
}

export const statusCounts = ({ facets }: Pick<Results, "facets">) =>
  facets.find(({ field }) => field === STATUS)?.terms ?? [];

interface Strategy {
  ids: Promise<Int32Array>;
  /** With no path, under all of the conditions. */
  countsFor(path?: string): Promise<Counts>;
}

/** Words and links are slow to match, so they are matched once, and all else is read off their hits. */
async function inOnePass(
  scope: Scope,
  query: Query,
  conditions: Conditions,
  faceted: string[],
): Promise<Strategy> {
  const filters = [...conditions.filters];
  const { rows, required } = await startingRows(scope, query, conditions, faceted);
  const counts = countPass(scope, {
    rows,
    required: [conditions.access, ...required.values()],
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
  const { ids, countsFor } = await (quick ? byIndexes : inOnePass)(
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
