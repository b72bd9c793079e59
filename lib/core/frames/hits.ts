// The frames of a search's hits.

import { unique } from "#base/collections";
import { isObject, type Json, type JsonObject } from "#base/json";
import { mapInSlices } from "#base/slices";
import type { Caller } from "../access/caller";
import { isInsider } from "../access/policy";
import type { Query } from "../search/query";
import type { Site } from "../site";
import type { Version } from "../types/version";
import { declaredPaths, noPaths } from "./frames";
import { loadGraph, type PathsOf } from "./graph";
import { embeddedFrame, rawFrame } from "./render";

const HITS_AT_A_TIME = 250;

export type HitFrame = "embedded" | "object" | "raw";

export interface Hit {
  version: Version;
  frame: JsonObject;
}

/** Cuts a value down to some dotted paths. An embedded item keeps its `@id` and `@type`. */
function project(value: Json, paths: string[]): Json {
  if (Array.isArray(value)) return value.map((entry) => project(entry, paths));
  if (!isObject(value)) return value;
  const kept = Object.entries(value).flatMap(([key, inner]) => {
    if (key === "@id" || key === "@type" || paths.includes(key)) return [[key, inner]];
    const deeper = paths
      .filter((path) => path.startsWith(`${key}.`))
      .map((path) => path.slice(key.length + 1));
    return deeper.length > 0 ? [[key, project(inner, deeper)]] : [];
  });
  return Object.fromEntries(kept);
}

/** Chosen fields may lead through links that the type does not embed by itself. */
function pathsFor(fields: string[], frame: HitFrame): PathsOf {
  if (fields.length === 0) return frame === "embedded" ? declaredPaths : noPaths;
  const through = fields
    .filter((path) => path.includes("."))
    .map((path) => path.slice(0, path.lastIndexOf(".")));
  return (type) =>
    unique([
      ...through,
      ...type.embedded.filter((path) => fields.some((field) => `${path}.`.startsWith(`${field}.`))),
    ]);
}

/** Loads a few hundred at a time, so that memory stays flat however many there are. */
export async function* streamHits(
  site: Site,
  caller: Caller,
  query: Query,
  ids: Int32Array,
  frame: HitFrame,
  pathsOf = pathsFor(query.fields, frame),
): AsyncGenerator<Hit[]> {
  for (let start = 0; start < ids.length; start += HITS_AT_A_TIME) {
    const graph = await loadGraph(
      site,
      caller,
      [...ids.subarray(start, start + HITS_AT_A_TIME)],
      query.types,
      pathsOf,
    );
    yield await mapInSlices(graph.roots, (version) => {
      const type = site.types.get(version.type);
      // Those without the right to the raw frame get the nearest one that they may have.
      if (frame === "raw" && isInsider(type, caller, version))
        return { version, frame: rawFrame(site, caller, version) };
      const whole = embeddedFrame({ site, caller, graph }, version, pathsOf(type));
      const cut = query.fields.length > 0 ? project(whole, query.fields) : whole;
      return { version, frame: isObject(cut) ? cut : whole };
    });
  }
}

export async function loadHits(...parameters: Parameters<typeof streamHits>): Promise<Hit[]> {
  const hits: Hit[] = [];
  for await (const some of streamHits(...parameters)) hits.push(...some);
  return hits;
}

/** What a page needs embedded to show cards, and a table with these columns, in words. */
export const shownPaths =
  (columns: string[]): PathsOf =>
  (type) => {
    const direct = type.embedded.filter((path) => !path.includes("."));
    return unique([...direct, ...(type.highlights ?? []), ...columns]);
  };
