// Reads a search out of an address's parameters.

import { groupBy, own, unique } from "#base/collections";
import { forbidden, Refusal } from "#base/errors";
import { didYouMean } from "#base/suggest";
import { cleanText, inSentence, quoted } from "#base/text";
import type { Caller } from "../access/caller";
import { mayList } from "../access/policy";
import { switchedOffRefusal } from "../catalogue";
import type { Site } from "../site";
import type { ItemType } from "../types/item-type";
import { nearbyPaths, trace } from "../types/paths";

export const DEFAULT_LIMIT = 25;
/** More than this at once is streamed. */
export const LARGEST_PAGE = 1000;

export type Comparison = "gt" | "gte" | "lt" | "lte";

export type Test =
  { among: string[] } | { present: true } | { bounds: [comparison: Comparison, value: string][] };

/** One parameter of the address, as read. */
export interface Filter {
  path: string;
  /** The parameter's own name and value, so that it can be taken out again. */
  parameter: [name: string, value: string];
  negated: boolean;
  test: Test;
}

export interface Query {
  /** The types as they were asked for; `Item` for all. */
  typeNames: string[];
  types: ItemType[];
  text: string;
  filters: Filter[];
  sort: { path: string; descending: boolean }[];
  /** The paths that each hit is cut down to, if any. */
  fields: string[];
  from: number;
  limit: number;
}

/** Parameters that are not filters. To filter on a property of such a name, put a dot before it. */
const RESERVED = new Set([
  "type",
  "q",
  "searchTerm",
  "sort",
  "from",
  "limit",
  "field",
  "frame",
  "format",
  "datastore",
  "redirected_from",
  "view",
  "version",
  "_rsc",
]);

const badRequest = (message: string) => new Refusal(400, message);

function readTypes(site: Site, caller: Caller, given: string[]) {
  const named = given
    .filter((name) => name && name !== "*")
    .map((name) => {
      const type = site.types.find(name);
      if (type) return type.name;
      throw badRequest(
        `There is no type ${quoted(name)}.${didYouMean(
          name,
          site.types.all.map((known) => known.name),
        )}`,
      );
    });
  const typeNames = named.length > 0 ? unique(named) : ["Item"];
  const asked = unique(typeNames.flatMap((name) => site.types.concrete(name)));
  const types = asked.filter(
    (type) => mayList(type, caller) && (type.unlisted !== true || typeNames.includes(type.name)),
  );
  if (types.length === 0 && asked.every(({ off }) => off)) throw switchedOffRefusal();
  if (types.length === 0)
    throw forbidden(`Sign in to list ${inSentence(asked[0]?.plural ?? "these records")}.`);
  return { typeNames, types };
}

function checkPath(site: Site, types: ItemType[], path: string, searched: boolean): string {
  const { pathDepth } = site.settings.limits;
  if (path.split(".").length > pathDepth)
    throw new Refusal(422, `A field's path can have at most ${pathDepth} parts.`);
  const hops = trace(site.types, types, path);
  if (!hops)
    throw badRequest(
      `There is no field ${quoted(path)}.${didYouMean(path, nearbyPaths(site.types, types, path))}`,
    );
  if (searched && hops.at(-1)?.source === "unstored") {
    throw badRequest(
      `${quoted(path)} is worked out from other records, and cannot be searched or sorted by.`,
    );
  }
  return path;
}

function readFilter(name: string, value: string): Omit<Filter, "parameter"> {
  const negated = name.endsWith("!");
  const path = name.replace(/^\.|!$/g, "");
  const [, bounded, edge] = /^(.+)\.(from|to)$/.exec(path) ?? [];
  if (bounded)
    return { path: bounded, negated, test: { bounds: [[edge === "from" ? "gte" : "lte", value]] } };
  const [, comparison, bound] = /^(gte?|lte?):(.+)$/.exec(value) ?? [];
  if (bound) return { path, negated, test: { bounds: [[comparison as Comparison, bound]] } };
  if (value === "*") return { path, negated, test: { present: true } };
  if (value === "No value") return { path, negated: !negated, test: { present: true } };
  return { path, negated, test: { among: [value] } };
}

export function readCount(parameters: URLSearchParams, name: string, fallback: number): number {
  const given = parameters.get(name);
  if (!given) return fallback;
  if (!/^\d{1,9}$/.test(given))
    throw badRequest(`${name} must be a whole number${name === "limit" ? ", or all" : ""}.`);
  return Number(given);
}

/** `collection` is the type to search unless the parameters name one. */
export function parseQuery(
  site: Site,
  caller: Caller,
  given: URLSearchParams,
  collection = "",
): Query {
  const entries = [...given].map(([name, value]): [string, string] => [
    cleanText(name),
    cleanText(value),
  ]);
  const parameters = new URLSearchParams(entries);
  const all = (name: string) => unique(parameters.getAll(name).filter(Boolean));
  const { typeNames, types } = readTypes(
    site,
    caller,
    all("type").length > 0 ? all("type") : [collection],
  );
  // An empty value is what a form sends for a box that was left alone.
  const filtering = entries.filter(([name, value]) => value && !RESERVED.has(name));
  const most = site.settings.limits.filters;
  if (filtering.length + all("sort").length > most || all("field").length > 4 * most) {
    throw new Refusal(
      422,
      `A search can have at most ${most} filters and sorts, and ${4 * most} fields.`,
    );
  }
  const filters = filtering.map((parameter) => ({ ...readFilter(...parameter), parameter }));
  for (const { path } of filters) if (!own(site.filters, path)) checkPath(site, types, path, true);
  return {
    typeNames,
    types,
    filters,
    text: [...all("q"), ...all("searchTerm")].join(" "),
    sort: all("sort").map((key) => ({
      path: checkPath(site, types, key.replace(/^-/, ""), true),
      descending: key.startsWith("-"),
    })),
    fields: all("field").map((path) => checkPath(site, types, path, false)),
    from: readCount(parameters, "from", 0),
    limit:
      parameters.get("limit") === "all"
        ? Number.POSITIVE_INFINITY
        : readCount(parameters, "limit", DEFAULT_LIMIT),
  };
}

/** What the filters on one path ask: any of `oneOf`, and each of `each`. */
export interface Demand {
  oneOf: { test: Test; negated: boolean }[];
  each: { test: Test; negated: boolean }[];
}

/** Repeats of a field mean "or"; its exclusions and its bounds must all hold. */
export function demandsOf(filters: Filter[]): Map<string, Demand> {
  const demands = new Map<string, Demand>();
  for (const [path, own] of groupBy(filters, (filter) => filter.path)) {
    const excluding = own.filter(({ parameter }) => parameter[0].endsWith("!"));
    const wanting = own.filter((filter) => !excluding.includes(filter));
    const among = wanting.flatMap(({ test }) => ("among" in test ? test.among : []));
    const bounds = wanting.flatMap(({ test }) => ("bounds" in test ? test.bounds : []));
    demands.set(path, {
      oneOf: [
        ...(among.length > 0 ? [{ test: { among }, negated: false }] : []),
        ...wanting.filter(({ test }) => "present" in test),
      ],
      each: [...(bounds.length > 0 ? [{ test: { bounds }, negated: false }] : []), ...excluding],
    });
  }
  return demands;
}

/** A lone asterisk is how scripts ask for everything. */
export const hasWords = ({ text }: Query) => Boolean(text) && text !== "*";
