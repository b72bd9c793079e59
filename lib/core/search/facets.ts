// Facet counts, read from the narrow rows and put into words afterwards.
import { sql } from "kysely";
import { type SqlCondition, sqlAll } from "../access/condition";
import { groupBy, unique } from "../collections";
import { loadReadable, pathOf } from "../store/versions";
import { displayText } from "../types/display";
import { type Hop, locate, trace } from "./paths";
import { across, type Scope, valuesOf, visible } from "./values";

const MOST_TERMS = 200;

export interface FacetTerm {
  key: string;
  /** The key in words. */
  title: string;
  doc_count: number;
}

export interface Facet {
  field: string;
  title: string;
  /** How many hits there are when this facet's own filters are left out. */
  total: number;
  terms: FacetTerm[];
}

/** So many hits have exactly these stored values. */
interface Tally {
  values: string[];
  count: number;
}

/** The facet's terms that each stored value counts towards. */
type Meaning = Map<string, Omit<FacetTerm, "doc_count">[]>;

interface Wanted {
  path: string;
  title: string;
  hop: Hop;
}

/** The facets that all of the searched types have. */
function wantedFacets({ site, types }: Scope): Wanted[] {
  const [first] = types;
  if (!first) return [];
  return Object.entries(first.facets).flatMap(([path, title]) => {
    const hop = locate(site.types, first, path);
    return hop && hop.source !== "column" && types.every(({ facets }) => facets[path])
      ? [{ path, title, hop }]
      : [];
  });
}

const hierarchyOf = ({ site }: Scope, { field }: Hop) =>
  field?.vocabulary ? site.types.vocabulary(field.vocabulary).hierarchy : undefined;

/** Where two of a hit's values can mean the same term, the hit must still count only once. */
const overlaps = (scope: Scope, hop: Hop) =>
  hop.many && Boolean(hop.rest || hierarchyOf(scope, hop));

async function tallyValues({ site }: Scope, where: SqlCondition): Promise<Map<string, Tally[]>> {
  const { rows } = await sql<{ field: string; value: string; count: number }>`
    select field, value, count from facet_values join (
      select id, count(*) from (select unnest(v.facets) as id from versions v where ${where}) held group by id
    ) counts using (id)`.execute(site.db);
  const byField = groupBy(rows, ({ field }) => field);
  return new Map(
    [...byField].map(([field, own]) => [
      field,
      own.map(({ value, count }) => ({ values: [value], count })),
    ]),
  );
}

async function tallySets({ site }: Scope, where: SqlCondition, field: string): Promise<Tally[]> {
  const { rows } = await sql<Tally>`
    select array(select value from facet_values where id = any(v.facets) and field = ${field}) as values, count(*)
    from versions v where ${where} group by 1`.execute(site.db);
  return rows;
}

async function linkMeaning(scope: Scope, hop: Hop, uuids: string[]): Promise<Meaning> {
  const { site, caller } = scope;
  if (!hop.rest) {
    const targets = await loadReadable(site, caller, uuids);
    return new Map(
      targets.map((target) => [target.uuid, [{ key: pathOf(site, target), title: target.title }]]),
    );
  }
  const far = across(scope, hop);
  const { rows } = await sql<{ uuid: string; value: string }>`
    select i.uuid, found.value from items i
    join versions ${sql.ref(far.row)} on ${sql.ref(`${far.row}.item_id`)} = i.id and ${visible(far)},
    lateral (${valuesOf(far, hop.rest)}) found
    where i.uuid = any(${uuids}::uuid[]) and found.value is not null`.execute(site.db);
  const last = trace(site.types, hop.targets, hop.rest)?.at(-1) ?? hop;
  const worded = rows.map(({ uuid, value }) => ({ uuid, key: value, title: inWords(last, value) }));
  return groupBy(worded, ({ uuid }) => uuid);
}

async function termMeaning(scope: Scope, hop: Hop, values: string[]): Promise<Meaning> {
  const { db, types } = scope.site;
  const broader =
    (await hierarchyOf(scope, hop)?.broader(db, values)) ?? new Map<string, string[]>();
  const terms = await types
    .vocabulary(hop.field?.vocabulary)
    .lookup(db, unique([...values, ...[...broader.values()].flat()]));
  const labels = new Map(terms.map(({ value, label }) => [value, label]));
  return new Map(
    values.map((value) => [
      value,
      [value, ...(broader.get(value) ?? [])].map((key) => ({ key, title: labels.get(key) ?? key })),
    ]),
  );
}

const inWords = ({ kind, field }: Hop, value: string) =>
  kind === "boolean" || kind === "choice"
    ? displayText({ kind, options: field?.options }, value, {})
    : value;

async function termsOf(scope: Scope, hop: Hop, tallies: Tally[]): Promise<FacetTerm[]> {
  const stored = unique(tallies.flatMap(({ values }) => values));
  if (stored.length === 0) return [];
  const meaning: Meaning =
    hop.kind === "link"
      ? await linkMeaning(scope, hop, stored)
      : hop.kind === "term"
        ? await termMeaning(scope, hop, stored)
        : new Map(stored.map((key) => [key, [{ key, title: inWords(hop, key) }]]));
  const terms = new Map<string, FacetTerm>();
  for (const { values, count } of tallies) {
    const meant = new Map(
      values.flatMap((value) => meaning.get(value) ?? []).map(({ key, title }) => [key, title]),
    );
    for (const [key, title] of meant)
      terms.set(key, { key, title, doc_count: (terms.get(key)?.doc_count ?? 0) + count });
  }
  return mostFrequent([...terms.values()]);
}

export function mostFrequent(terms: FacetTerm[]): FacetTerm[] {
  return terms
    .sort((a, b) => b.doc_count - a.doc_count || a.title.localeCompare(b.title, "en"))
    .slice(0, MOST_TERMS);
}

async function countHits({ site }: Scope, where: SqlCondition): Promise<number> {
  const { rows } = await sql<{
    count: number;
  }>`select count(*) from versions v where ${where}`.execute(site.db);
  return rows[0]?.count ?? 0;
}

/**
 * Each facet's counts apply every condition but the one on its own path. Those with no condition
 * of their own share one pass over the hits. `total` is the number of hits under all conditions.
 */
export function countFacets(
  scope: Scope,
  conditions: Map<string, SqlCondition>,
  total: Promise<number>,
): Promise<Facet[]> {
  const without = (path?: string) =>
    sqlAll([...conditions].filter(([own]) => own !== path).map(([, condition]) => condition));
  let shared: ReturnType<typeof tallyValues> | undefined;
  const tally = async ({ path, hop }: Wanted) => {
    if (overlaps(scope, hop)) return tallySets(scope, without(path), hop.name);
    if (conditions.has(path)) return (await tallyValues(scope, without(path))).get(hop.name) ?? [];
    shared ??= tallyValues(scope, without());
    return (await shared).get(hop.name) ?? [];
  };
  return Promise.all(
    wantedFacets(scope).map(async (wanted) => ({
      field: wanted.path,
      title: wanted.title,
      terms: await termsOf(scope, wanted.hop, await tally(wanted)),
      total: await (conditions.has(wanted.path) ? countHits(scope, without(wanted.path)) : total),
    })),
  );
}
