// Facet counts, read from the narrow rows and put into words afterwards.

import { sql } from "kysely";
import { groupBy, unique } from "#base/collections";
import { listOf, PREPARED } from "#db/prepared";
import type { SqlCondition } from "../access/condition";
import { loadReadable, pathOf } from "../records/versions";
import { displayText } from "../types/display";
import { type Hop, locate, trace } from "../types/paths";
import { stateOf } from "../types/workflow";
import type { Counts } from "./count-hits";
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
export function wantedFacets({ site, types }: Scope): Wanted[] {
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
    ${PREPARED} select i.uuid, found.value from items i
    join versions ${sql.ref(far.row)} on ${sql.ref(`${far.row}.item_id`)} = i.id and ${visible(far)},
    lateral (${valuesOf(far, hop.rest)}) found
    where i.uuid = any(${listOf(uuids, "uuid")}) and found.value is not null`.execute(site.db);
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

const sumOf = (rows: { count: number }[]) => rows.reduce((sum, { count }) => sum + count, 0);

const byTitle = new Intl.Collator("en").compare;

function mostFrequent(terms: FacetTerm[]): FacetTerm[] {
  return terms
    .sort((a, b) => b.doc_count - a.doc_count || byTitle(a.title, b.title))
    .slice(0, MOST_TERMS);
}

/**
 * A facet's counts apply every condition but its own. `countsFor` gives the pass in which that one
 * was optional or left out, and `without` the other conditions.
 */
export function describeFacets(
  scope: Scope,
  countsFor: (path: string) => Promise<Counts>,
  without: (path: string) => SqlCondition,
): Promise<Facet[]> {
  return Promise.all(
    wantedFacets(scope).map(async ({ path, title, hop }) => {
      const { kinds, values } = await countsFor(path);
      const counts = ({ missed = path }) => missed === path;
      const tallies = overlaps(scope, hop)
        ? await tallySets(scope, without(path), hop.name)
        : values
            .filter((row) => row.field === hop.name && counts(row))
            .map(({ value, count }) => ({ values: [value], count }));
      const total = sumOf(kinds.filter(counts));
      return { field: path, title, terms: await termsOf(scope, hop, tallies), total };
    }),
  );
}

/** The two facets that every search has. */
export function typeAndStatus({ site: { types } }: Scope, { kinds }: Counts): [Facet, Facet] {
  type Kind = (typeof kinds)[number];
  const labelOf = ({ type, status }: Kind) => stateOf(types.get(type).workflow, status).label;
  // Two catalogues may have one word for states that scripts spell differently.
  const stateTitle = (kind: Kind) =>
    kinds.some((other) => other.status !== kind.status && labelOf(other) === labelOf(kind))
      ? `${labelOf(kind)} (${types.get(kind.type).catalogue})`
      : labelOf(kind);
  const facet = (field: "type" | "status", title: string, titleOf: (kind: Kind) => string) => {
    const counted = kinds.filter(({ missed = field }) => missed === field);
    const terms = [...groupBy(counted, (kind) => kind[field])].map(([key, own]) => ({
      key,
      title: own.map(titleOf)[0] ?? key,
      doc_count: sumOf(own),
    }));
    return { field, title, total: sumOf(counted), terms: mostFrequent(terms) };
  };
  return [
    facet("type", "Type", ({ type }) => types.get(type).plural),
    facet("status", "Status", stateTitle),
  ];
}
