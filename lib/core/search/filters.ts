// Filters as SQL. Links are followed when asked, so no copy of another item can be out of date.

import { type RawBuilder, sql } from "kysely";
import { own, unique } from "#base/collections";
import { fold } from "#base/text";
import { type SqlCondition, sqlAll, sqlAny, sqlNot } from "../access/condition";
import { bestMatch, findMatches, parseReference } from "../records/references";
import { readBoolean } from "../types/fields";
import type { ColumnName, Hop } from "../types/paths";
import { trace } from "../types/paths";
import { DELETED, findStatus } from "../types/workflow";
import { isNumeric, momentTest, valueTest } from "./comparisons";
import type { Demand, Test } from "./query";
import {
  across,
  type Branch,
  branchesOf,
  column,
  columnValue,
  jsonValues,
  type Scope,
  seesLink,
  visible,
} from "./values";

/** The stored values that the given ones stand for. */
async function storedSpellings(
  { site }: Scope,
  { kind, field }: Hop,
  given: string[],
): Promise<string[]> {
  if (kind === "boolean") return given.map((value) => String(readBoolean(value) ?? value));
  if (kind === "choice" && field)
    return given.map((value) =>
      String(field.schema.safeParse(field.many ? [value] : value).data ?? value),
    );
  if (kind !== "term") return given;
  const vocabulary = site.types.vocabulary(field?.vocabulary);
  const values = given.map((value) => vocabulary.normalise(value));
  for (const value of given) {
    const labelled = await vocabulary.search(site.db, value, 5);
    values.push(
      ...labelled.filter(({ label }) => fold(label) === fold(value)).map((term) => term.value),
    );
  }
  return unique([...values, ...((await vocabulary.hierarchy?.narrower(site.db, values)) ?? [])]);
}

export function hasFacetValue(
  scope: Scope,
  field: string,
  values: RawBuilder<unknown>,
): SqlCondition {
  return sql`${column(scope, "facets")} && array(select id from facet_values where field = ${field} and value = any(${values}))`;
}

async function storedCondition(
  scope: Scope,
  { hop, faceted }: Branch,
  given: Test,
): Promise<SqlCondition> {
  const test = "among" in given ? { among: await storedSpellings(scope, hop, given.among) } : given;
  if (faceted && "among" in test && !isNumeric(hop))
    return hasFacetValue(scope, hop.name, sql`${test.among}::text[]`);
  // Other types may keep another kind of value under the same name.
  const text = isNumeric(hop)
    ? sql`(case when jsonb_typeof(found) = 'number' then found #>> '{}' end)`
    : sql`(found #>> '{}')`;
  return sql`exists (
    select from contents c, ${jsonValues(hop)} found
    where c.version_id = ${column(scope, "id")} and ${valueTest(hop, text, test)})`;
}

async function itemIdsNamed(
  { site, caller }: Scope,
  types: Scope["types"],
  given: string[],
): Promise<number[]> {
  const references = given.map((value) => parseReference(site, value));
  const matchesOf = await findMatches(
    site,
    caller,
    references.map(({ name }) => name),
  );
  return references.flatMap(({ name, within }) => {
    // An alias or other key of a hidden item is part of what it holds; its address is not.
    const matches = matchesOf(name).filter(
      ({ item, version }) =>
        types.some((type) => type.name === item.type) &&
        (version || [item.name, item.uuid].includes(name)),
    );
    return bestMatch(site, matches, within)?.item.item_id ?? [];
  });
}

async function columnCondition(scope: Scope, hop: Hop, test: Test): Promise<SqlCondition> {
  const name = hop.name as ColumnName;
  const value = columnValue(scope, name);
  if (hop.kind === "date") return momentTest(hop, value, test);
  if (!("among" in test)) return valueTest(hop, value, test);
  const { site, types } = scope;
  switch (name) {
    case "status": {
      const statuses = types.flatMap(({ workflow }) =>
        test.among.flatMap((given) => findStatus(workflow, given) ?? []),
      );
      // On the columns themselves, so that their index serves the queue.
      const deleted = column(scope, "deleted");
      const live = sql<boolean>`not ${deleted} and ${column(scope, "status")} = any(${unique(statuses)}::text[])`;
      return sqlAny([live, sql`${deleted} and ${sql.lit(statuses.includes(DELETED))}`]);
    }
    case "@type":
      return valueTest(hop, value, {
        among: test.among.flatMap((given) =>
          site.types.concrete(site.types.find(given)?.name).map((type) => type.name),
        ),
      });
    case "@id":
    case "uuid":
    case "accession":
      return sql`${column(scope, "item_id")} = any(${await itemIdsNamed(scope, types, test.among)}::int[])`;
    default:
      return valueTest(hop, value, test);
  }
}

/** A link alone is matched by any name of its target, or by its title. */
async function farCondition(far: Scope, hop: Hop, test: Test): Promise<SqlCondition> {
  if (hop.rest) return pathCondition(far, hop.rest, test);
  const byTitle = await pathCondition(far, "display_title", test);
  return "among" in test ? sqlAny([byTitle, await pathCondition(far, "@id", test)]) : byTitle;
}

/** Whether a test at the far end of a link picks out only a few targets. */
function picksFew({ site, types }: Scope, hop: Hop): boolean {
  const path = hop.rest ? `${hop.name}.${hop.rest}` : hop.name;
  const onward = trace(site.types, hop.targets, hop.rest);
  const isKey = onward?.length === 1 && Boolean(onward[0]?.field?.unique);
  return !hop.rest || isKey || types.every(({ facets }) => facets[path]);
}

/** Whether the narrow row's facet values answer the test, so that no link is read. */
const isOnRow = (scope: Scope, { hop, faceted }: Branch, test: Test) =>
  faceted && "among" in test && picksFew(scope, hop);

const isBare = ({ rest }: Hop) => ["", "@id", "uuid"].includes(rest);

/** A query for the items at the far end of a link that pass the test. */
async function linkTargets(scope: Scope, hop: Hop, test: Test) {
  const far = across(scope, hop);
  const named =
    isBare(hop) && "among" in test ? await itemIdsNamed(scope, hop.targets, test.among) : [];
  return sql`
    select item_id from versions ${sql.ref(far.row)}
    where ${visible(far)} and ${await pathCondition(far, hop.rest || "display_title", test)}
    ${named.length > 0 ? sql`union all select unnest(${named}::int[])` : sql``}`;
}

/** A query for the ids of all the versions that can meet this demand, if it names values at the end of a link. */
export async function linkingVersions(scope: Scope, path: string, { oneOf, each }: Demand) {
  const [[branch, ...branches], [wanted, ...tests]] = [
    branchesOf(scope, path),
    [...oneOf, ...each],
  ];
  if (branch?.hop.source !== "link" || !wanted || branches.length + tests.length > 0)
    return undefined;
  if (wanted.negated || !("among" in wanted.test) || isOnRow(scope, branch, wanted.test))
    return undefined;
  const targets = await linkTargets(scope, branch.hop, wanted.test);
  return {
    ids: sql`select version_id from links where field = ${branch.hop.via} and target_id in (${targets})`,
    applies: branch.applies,
  };
}

async function linkCondition(scope: Scope, branch: Branch, test: Test): Promise<SqlCondition> {
  const { hop } = branch;
  const linking = (targets: SqlCondition): SqlCondition =>
    sql`exists (select from links where version_id = ${column(scope, "id")} and field = ${hop.via} and ${targets})`;
  // The link itself is in plain sight, even where its target is not.
  if (isBare(hop) && "present" in test) return linking(sql`true`);
  const targets = await linkTargets(scope, hop, test);
  return isOnRow(scope, branch, test)
    ? hasFacetValue(
        scope,
        hop.name,
        sql`array(select uuid::text from items where id in (${targets}))`,
      )
    : linking(sql`target_id in (${targets})`);
}

async function reverseCondition(scope: Scope, { hop }: Branch, test: Test): Promise<SqlCondition> {
  const far = across(scope, hop);
  return sql`${column(scope, "item_id")} in (
    select l.target_id from links l join versions ${sql.ref(far.row)} on ${column(far, "id")} = l.version_id
    where l.field = ${hop.via} and ${seesLink(far, hop)} and ${await farCondition(far, hop, test)})`;
}

function branchCondition(scope: Scope, branch: Branch, test: Test): Promise<SqlCondition> {
  switch (branch.hop.source) {
    case "column":
      return columnCondition(scope, branch.hop, test);
    case "link":
      return linkCondition(scope, branch, test);
    case "reverse":
      return reverseCondition(scope, branch, test);
    default:
      return storedCondition(scope, branch, test);
  }
}

/** True where some value at the path passes the test. What the caller may not see counts as absent. */
export async function pathCondition(scope: Scope, path: string, test: Test): Promise<SqlCondition> {
  const added = scope.row === "v" && own(scope.site.filters, path);
  if (added) return added.condition(scope.site, "among" in test ? test.among : []);
  const parts: SqlCondition[] = [];
  for (const branch of branchesOf(scope, path))
    parts.push(sqlAll([branch.applies, await branchCondition(scope, branch, test)]));
  return sqlAny(parts);
}

export async function demandCondition(
  scope: Scope,
  path: string,
  { oneOf, each }: Demand,
): Promise<SqlCondition> {
  const conditions = (tests: Demand["each"]) =>
    Promise.all(
      tests.map(async ({ test, negated }) => {
        const condition = await pathCondition(scope, path, test);
        return negated ? sqlNot(condition) : condition;
      }),
    );
  return sqlAll([
    ...(oneOf.length > 0 ? [sqlAny(await conditions(oneOf))] : []),
    ...(await conditions(each)),
  ]);
}
