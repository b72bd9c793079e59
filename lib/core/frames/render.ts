// The read pipeline: raw → links as paths → calculated properties → embedding.

import { remembered } from "#base/collections";
import { asText, type Json, type JsonObject, type Properties, pick } from "#base/json";
import type { Caller } from "../access/caller";
import { fieldFilter, visibleProperties } from "../access/policy";
import { pathOf } from "../records/versions";
import type { Site } from "../site";
import { ownCalculated } from "../types/calculate";
import type { ItemType } from "../types/item-type";
import { locate } from "../types/paths";
import type { Linked } from "../types/shape";
import { following } from "../types/values";
import type { Version } from "../types/version";
import { mapValues } from "../types/walk";
import { statusOf } from "../types/workflow";
import type { Graph } from "./graph";

export interface Reader {
  site: Site;
  caller: Caller;
  graph: Graph;
}

/** The stored properties that no type declares. */
export function identityOf(version: Version): Properties {
  return {
    ...(version.accession && { accession: version.accession }),
    status: statusOf(version),
    date_created: version.created_at.toISOString(),
    schema_version: String(version.schema_version),
  };
}

export function rawFrame(site: Site, caller: Caller, version: Version): JsonObject {
  return {
    uuid: version.uuid,
    ...identityOf(version),
    ...visibleProperties(site.types.get(version.type), caller, version),
  };
}

/** Can be sent back in a PUT as it is. */
export function editFrame({ site, caller, graph }: Reader, version: Version): JsonObject {
  const type = site.types.get(version.type);
  const submitted = pick(
    visibleProperties(type, caller, version),
    (name) => !type.fields[name]?.computed,
  );
  return {
    ...identityOf(version),
    ...mapValues(type.fields, submitted, "link", (uuid) => graph.path(asText(uuid))),
  };
}

/** What is left of the paths that go through `name`, or nothing if none does. */
function below(paths: string[], name: string): string[] | undefined {
  const through = paths.filter((path) => path === name || path.startsWith(`${name}.`));
  return through.length > 0
    ? through.map((path) => path.slice(name.length + 1)).filter(Boolean)
    : undefined;
}

const framesOf = remembered((_: Graph) => new Map<string, JsonObject>());

function linkValue(
  reader: Reader,
  target: Version | undefined,
  path: string,
  onward: string[] | undefined,
): Json {
  if (!target || !onward) return path;
  // The hits of a search share most of what they embed.
  const [known, key] = [framesOf(reader.graph), `${target.id} ${onward}`];
  const frame = known.get(key) ?? embeddedFrame(reader, target, onward);
  known.set(key, frame);
  return frame;
}

function storedValues(
  reader: Reader,
  type: ItemType,
  version: Version,
  paths: string[],
): Properties {
  const { site, caller, graph } = reader;
  const own = { ...version.properties, ...ownCalculated(type, version.properties) };
  const linked = mapValues(
    type.fields,
    pick(own, fieldFilter(type, caller, version)),
    "link",
    (value, { name }) =>
      linkValue(reader, graph.target(asText(value)), graph.path(asText(value)), below(paths, name)),
  );
  return mapValues(type.fields, linked, "term", (value, { name, field }) => {
    if (!below(paths, name)) return value;
    const key = site.types.vocabulary(field.vocabulary).linked ? "@id" : "value";
    return { [key]: value, title: graph.term(asText(value))?.label ?? value };
  });
}

/** The calculated properties that depend on something beyond the version's own values. */
function outsideValues(
  reader: Reader,
  type: ItemType,
  version: Version,
  paths: string[],
  common: Properties,
): Properties {
  const { site, caller, graph } = reader;
  const sees = fieldFilter(type, caller, version);
  const linked: Linked = (uuid) => {
    const target = graph.target(asText(uuid));
    return target && visibleProperties(site.types.get(target.type), caller, target);
  };
  const values: Properties = { ...graph.loaded(version) };
  for (const [name, calculated] of Object.entries(type.calculated)) {
    if (!sees(name)) continue;
    let value: Json | undefined;
    if ("sameAs" in calculated) value = common[calculated.sameAs];
    if ("uses" in calculated) value = calculated.value(version, following(linked));
    const hop = "linkFrom" in calculated && locate(site.types, type, name);
    if (hop) {
      value = graph
        .sources(version.uuid, hop.via)
        .filter((source) => hop.targets.some((target) => target.name === source.type))
        .map((source) => linkValue(reader, source, pathOf(site, source), below(paths, name)));
    }
    if (value !== undefined) values[name] = value;
  }
  return values;
}

/** With no paths, this is the object frame. A link whose target is hidden stays a path. */
export function embeddedFrame(reader: Reader, version: Version, paths: string[]): JsonObject {
  const type = reader.site.types.get(version.type);
  const common: Properties = {
    "@id": pathOf(reader.site, version),
    "@type": type.lineage,
    uuid: version.uuid,
    title: version.title,
    display_title: version.title,
    ...identityOf(version),
    version: version.number,
    date_modified: version.updated_at.toISOString(),
  };
  const outside = outsideValues(reader, type, version, paths, common);
  return Object.assign(common, storedValues(reader, type, version, paths), version.sheets, outside);
}
