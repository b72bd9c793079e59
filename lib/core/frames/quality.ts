// What is worth knowing about an item's quality. None of it ever blocks a write.

import { groupBy } from "#base/collections";
import {
  asList,
  asObjects,
  asText,
  asTexts,
  isObject,
  type Json,
  type JsonObject,
  pick,
  valuesAt,
} from "#base/json";
import { isCurator } from "../access/caller";
import { fieldFilter } from "../access/policy";
import { checkAll } from "../types/check";
import { AUDIT_LEVELS, type AuditLevel } from "../types/item-type";
import type { Version } from "../types/version";
import type { Reader } from "./render";

export type AuditFinding = {
  category: string;
  detail: string;
  level: number;
  level_name: AuditLevel;
  path: string;
  name: string;
};

function ownFindings({ site }: Reader, frame: JsonObject): AuditFinding[] {
  const { audits = {} } = site.types.get(asTexts(frame["@type"])[0] ?? "");
  return Object.entries(audits).flatMap(([name, { category, level, find }]) =>
    find(frame).map((detail) => ({
      category,
      detail,
      level: AUDIT_LEVELS[level],
      level_name: level,
      path: asText(frame["@id"]),
      name,
    })),
  );
}

/** By level, worst first. Audits read the caller's own embedded frame, so they can give nothing away. */
export function auditOf(
  reader: Reader,
  version: Version,
  embedded: JsonObject,
): Record<string, AuditFinding[]> {
  const inherited = (reader.site.types.get(version.type).inheritsAudits ?? []).flatMap((path) =>
    asObjects(valuesAt(embedded, path)),
  );
  const findings = [embedded, ...inherited]
    .flatMap((frame) => ownFindings(reader, frame))
    .filter(({ level_name }) => level_name !== "INTERNAL_ACTION" || isCurator(reader.caller));
  return Object.fromEntries(
    groupBy(
      findings.sort((a, b) => b.level - a.level),
      ({ level_name }) => level_name,
    ),
  );
}

/** How the stored item fails today's schema, in the fields that the caller sees. */
export function validationErrorsOf({ site, caller, graph }: Reader, version: Version) {
  const type = site.types.get(version.type);
  const sees = fieldFilter(type, caller, version);
  const { problems } = checkAll(
    type.fields,
    version.properties,
    (uuid) => graph.target(asText(uuid))?.properties,
  );
  return problems
    .filter(({ path }) => sees(String(path[0])))
    .map(({ path, message }) => ({ location: "body", name: path, description: message }));
}

function* gather(
  value: Json,
  name: string,
  parent: string,
  trail: string[],
): Generator<{ parent: string; embedded_path: string; item: Json }> {
  for (const object of asObjects(value)) {
    const holder = asText(object["@id"]) || parent;
    for (const [key, inner] of Object.entries(object)) {
      if (key === name)
        for (const item of asList(inner))
          yield { parent: holder, embedded_path: [...trail, key].join("."), item };
      yield* gather(inner, name, holder, [...trail, key]);
    }
  }
}

/** For each declared name, its values from anywhere in the embedded frame, cut down to the declared fields. */
export function aggregatedItemsOf(
  { site }: Reader,
  version: Version,
  embedded: JsonObject,
): JsonObject {
  const declared = Object.entries(site.types.get(version.type).aggregated ?? {});
  return Object.fromEntries(
    declared.map(([name, fields]) => [
      name,
      [...gather(embedded, name, "", [])].map(({ item, ...place }) => ({
        ...place,
        item: isObject(item) ? pick(item, (key) => fields.includes(key)) : { "@id": item },
      })),
    ]),
  );
}
