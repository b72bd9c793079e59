import { sql } from "kysely";
import { only, unique } from "#base/collections";
import { forbidden, notFound } from "#base/errors";
import type { JsonObject } from "#base/json";
import { quoted } from "#base/text";
import type { Caller } from "../access/caller";
import { isInsider, mayEdit } from "../access/policy";
import { loadStored } from "../records/versions";
import type { Site } from "../site";
import type { Version } from "../types/version";
import { loadGraph, type PathsOf } from "./graph";
import { expandPage } from "./page-frame";
import { editFrame, embeddedFrame, type Reader, rawFrame } from "./render";

export const FRAMES = ["raw", "object", "edit", "embedded", "page"] as const;

export type FrameName = (typeof FRAMES)[number];

export const isFrameName = (name: string): name is FrameName =>
  FRAMES.some((frame) => frame === name);

export function readFrameName(name: string): FrameName {
  if (!isFrameName(name))
    throw notFound(`There is no frame ${quoted(name)}. The frames are ${FRAMES.join(", ")}.`);
  return name;
}

const NO_PATHS: string[] = [];
export const noPaths: PathsOf = () => NO_PATHS;
export const declaredPaths: PathsOf = (type) => type.embedded;

export async function readerOf(
  site: Site,
  caller: Caller,
  versions: Version[],
  pathsOf: PathsOf,
): Promise<Reader> {
  const types = unique(versions.map(({ type }) => site.types.get(type)));
  return {
    site,
    caller,
    graph: await loadGraph(
      site,
      caller,
      versions.map(({ id }) => id),
      types,
      pathsOf,
    ),
  };
}

/** The raw frame as it is stored, before any upgrade to today's schema. */
export async function readStoredFrame(
  site: Site,
  caller: Caller,
  { id }: Version,
): Promise<JsonObject> {
  return readFrame(site, caller, only(await loadStored(site, sql`v.id = ${id}`)), "raw");
}

/** One frame of a version that the caller may read. */
export async function readFrame(
  site: Site,
  caller: Caller,
  version: Version,
  frame: FrameName,
): Promise<JsonObject> {
  const type = site.types.get(version.type);
  if (frame === "raw") {
    if (!isInsider(type, caller, version))
      throw forbidden("Only the submitter and curators can see the raw frame.");
    return rawFrame(site, caller, version);
  }
  if (frame === "edit" && !mayEdit(type, caller, version))
    throw forbidden("Only those who may edit this record can see its edit frame.");
  const pathsOf = frame === "object" || frame === "edit" ? noPaths : declaredPaths;
  const reader = await readerOf(site, caller, [version], pathsOf);
  if (frame === "edit") return editFrame(reader, version);
  const embedded = embeddedFrame(reader, version, pathsOf(type));
  return frame === "page" ? expandPage(reader, version, embedded) : embedded;
}
