// What a search needs to know about a version. It holds nothing that belongs to another item.

import { sql } from "kysely";
import { remembered, unique } from "#base/collections";
import { asText, type Properties, valuesAt } from "#base/json";
import { wordsOf } from "#base/text";
import { chunks } from "#db/bulk";
import { listOf, PREPARED } from "#db/prepared";
import type { Site, Tx } from "../site";
import { ownCalculated } from "../types/calculate";
import type { ItemType } from "../types/item-type";
import { locate } from "../types/paths";
import type { Registry } from "../types/registry";
import { allFields, type Field } from "../types/shape";
import type { Version } from "../types/version";

const MOST_WORDS = 5000;
/** Of each field, in characters. */
const LONGEST_SEARCHED = 200_000;
const LONGEST_FACET_VALUE = 500;

/** How a word is ranked, and by whom it may be found. */
export const WEIGHTS = { name: "A", public: "B", insiders: "D" } as const;

export type Weight = (typeof WEIGHTS)[keyof typeof WEIGHTS];

/** Words are letters and digits only, so they need no escaping. */
export function toWordVector(texts: [weight: Weight, text: string][]): string {
  const positions = { A: 1, B: 2, D: 3 };
  const entries = new Set<string>();
  for (const [weight, text] of texts)
    for (const word of wordsOf(text)) entries.add(`'${word}':${positions[weight]}${weight}`);
  return [...entries].slice(0, MOST_WORDS).join(" ");
}

export const toWordQuery = (word: string, weights = "") => `'${word}':*${weights}`;

function weightOf(field: Field, top: Field | undefined): Weight | undefined {
  const worded =
    ["text", "prose", "email", "url", "choice"].includes(field.kind) && !field.unsearched;
  const visibility = top?.visibility ?? "public";
  if (!worded || (visibility !== "public" && visibility !== "insiders")) return undefined;
  return visibility === "public" && field.unique ? WEIGHTS.name : WEIGHTS[visibility];
}

/** What each type stores, worked out once. */
const layoutOf = remembered((types: Registry) =>
  remembered((type: ItemType) => {
    const inSheets = Object.entries(type.sheets ?? {}).flatMap(([name, { fields }]) =>
      allFields(fields, `${name}.`),
    );
    const worded = [...allFields(type.fields), ...inSheets].flatMap(
      ([path, field]): [string, Weight][] => {
        const weight = weightOf(field, type.fields[path.split(".")[0] ?? ""]);
        return weight ? [[path, weight]] : [];
      },
    );
    const hops = Object.keys(type.facets).flatMap((path) => locate(types, type, path) ?? []);
    const stored = hops.filter(({ source }) =>
      ["properties", "derived", "sheets", "link"].includes(source),
    );
    return { worded, faceted: [...new Map(stored.map((hop) => [hop.name, hop])).values()] };
  }),
);

/** Whether the values at a hop are on the narrow row. For a link, these are its targets' uuids. */
export const isFaceted = (site: Site, type: ItemType, name: string) =>
  layoutOf(site.types)(type).faceted.some((hop) => hop.name === name);

export interface FacetValue {
  field: string;
  value: string;
}

export function fingerprintsOf(type: ItemType, properties: Properties): string[] {
  return Object.entries(type.fingerprints?.(properties) ?? {}).flatMap(([label, value]) =>
    value ? [`${label}\n${value.slice(0, LONGEST_FACET_VALUE).toWellFormed()}`] : [],
  );
}

export function searchRowOf(site: Site, type: ItemType, version: Version) {
  const { worded, faceted } = layoutOf(site.types)(type);
  const properties = { ...version.properties, ...version.sheets };
  const derived = ownCalculated(type, version.properties);
  const words = toWordVector([
    [WEIGHTS.name, `${version.title} ${version.accession ?? ""}`],
    ...worded.map(([path, weight]): [Weight, string] => [
      weight,
      valuesAt(properties, path).map(asText).join(" ").slice(0, LONGEST_SEARCHED),
    ]),
  ]);
  const facets = faceted.flatMap(({ name, source }) =>
    unique(valuesAt(source === "derived" ? derived : properties, name).map(asText))
      .filter((value) => value && value.length <= LONGEST_FACET_VALUE)
      .map((value) => ({ field: name, value })),
  );
  const fingerprints = fingerprintsOf(type, properties);
  return { derived, words, facets, fingerprints: fingerprints.length > 0 ? fingerprints : null };
}

const keyOf = ({ field, value }: FacetValue) => `${field}\n${value}`;

function given(values: FacetValue[]) {
  const column = (name: keyof FacetValue) =>
    listOf(
      values.map((each) => each[name]),
      "text",
    );
  return sql`unnest(${column("field")}, ${column("value")}) given (field, value)`;
}

export type FacetIds = Map<string, number>;

const MOST_REMEMBERED = 20_000;

/** A number never changes once it is committed. A value that two writes add at once has two. */
const committedIds = remembered((_: Site["pool"]): FacetIds => new Map());

/** Numbers the values that `ids` lacks, adding those that are new, and returns the function that looks them up. */
export async function facetIds({ db, pool }: Tx, values: FacetValue[], ids: FacetIds = new Map()) {
  const committed = committedIds(pool);
  if (committed.size > MOST_REMEMBERED) committed.clear();
  const lookUp = async (chunk: FacetValue[]) => {
    const { rows } = await sql<FacetValue & { id: number; older: boolean }>`
      ${PREPARED} select id, field, value, age(facet_values.xmin) > 0 as older
      from facet_values join ${given(chunk)} using (field, value)`.execute(db);
    for (const row of rows) {
      ids.set(keyOf(row), row.id);
      if (row.older) committed.set(keyOf(row), row.id);
    }
    return chunk.filter((value) => !ids.has(keyOf(value)));
  };
  const distinct = [...new Map(values.map((value) => [keyOf(value), value]))];
  for (const [key] of distinct) {
    const id = committed.get(key);
    if (id) ids.set(key, id);
  }
  for (const chunk of chunks(distinct.flatMap(([key, value]) => (ids.has(key) ? [] : value)))) {
    const fresh = await lookUp(chunk);
    if (fresh.length === 0) continue;
    await sql`insert into facet_values (field, value) select * from ${given(fresh)}`.execute(db);
    await lookUp(fresh);
  }
  return (own: FacetValue[]): number[] => own.flatMap((value) => ids.get(keyOf(value)) ?? []);
}
