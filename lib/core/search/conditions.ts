// What a query asks of each version, kept apart by path so that a facet can leave its own out.

import type { RawBuilder } from "kysely";
import { sql } from "kysely";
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
import type { State } from "../types/workflow";
import { DELETED, statusesWhere } from "../types/workflow";
import { STATUS } from "./count-hits";
import { demandCondition, linkingVersions, pathCondition } from "./filters";
import { demandsOf, hasWords, type Query } from "./query";
import { talliedTypes } from "./tallies";
import { type Scope, visible } from "./values";
import { textMatches } from "./words";

/** Stands among the filters' paths for the words that were searched. */
const TEXT = "";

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

export interface Conditions {
  /** What the caller may see. */
  access: SqlCondition;
  /** The types of which they see every settled version. */
  tallied: string[];
  status: SqlCondition;
  /** By path. */
  filters: Map<string, SqlCondition>;
  /** The paths of the filters that nobody asked for, which concern no tallied type. */
  implied: string[];
  /** The hits of the words, if any were searched. */
  matches?: RawBuilder<unknown>;
}

export async function conditionsOf(
  scope: Scope,
  query: Query,
  narrow: Condition,
): Promise<Conditions> {
  const demands = demandsOf(query.filters);
  const filters = new Map<string, SqlCondition>();
  const unlisted = query.types
    .flatMap(({ unlisted = {} }) => Object.entries(unlisted))
    .filter(([path]) => !demands.has(path));
  for (const [path, value] of new Map(unlisted))
    filters.set(path, sqlNot(await pathCondition(scope, path, { among: [value] })));
  const implied = [...filters.keys()];
  const matches = hasWords(query) ? await textMatches(scope, query.text) : undefined;
  if (matches) filters.set(TEXT, sql`v.id in (select version_id from (${matches}) matches)`);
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
    matches,
  };
}

export const without = ({ access, status, filters }: Conditions, path?: string) =>
  sqlAll([
    access,
    status,
    ...[...filters].flatMap(([own, filter]) => (own === path ? [] : filter)),
  ]);

/**
 * The rows that the words leave in, or a lone filter through a link, and what remains to be asked
 * of each. Left to itself, the planner expects a few, and fetches thousands in no order.
 */
export async function startingRows(
  scope: Scope,
  query: Query,
  conditions: Conditions,
  faceted: string[],
) {
  const { matches, implied } = conditions;
  const required = new Map([...conditions.filters].filter(([path]) => !faceted.includes(path)));
  if (matches) {
    required.delete(TEXT);
    const rows = sql`(select v.*, rank from (${matches}) matches join versions v on v.id = version_id)`;
    return { rows, required };
  }
  const [path = "", ...others] = [...required.keys()].filter((path) => !implied.includes(path));
  const demand = others.length === 0 && demandsOf(query.filters).get(path);
  const linking = demand && (await linkingVersions(scope, path, demand));
  if (!linking) return { required };
  return {
    rows: sql`(select * from versions where id = any(array(${linking.ids})) offset 0)`,
    required: required.set(path, linking.applies),
  };
}
