// Who wrote an item. A released version's citation never changes, so the labs, people and
// publications that it links to are read as they stood at its release.

import { sql } from "kysely";
import { asText, asTexts, type JsonObject, valuesAt } from "#base/json";
import { VISITOR } from "#core/access/caller";
import { visibleProperties } from "#core/access/policy";
import { keepNewestReadable, loadVersions } from "#core/records/versions";
import type { Site } from "#core/site";
import { locate } from "#core/types/paths";
import type { Version } from "#core/types/version";
import { statusesWhere } from "#core/types/workflow";
import { oneOf } from "#db/conditions";

/** The edits of these items since `cited` was released, newest first. */
async function editsSince({ db, types }: Site, cited: Version, items: Version[]) {
  if (!cited.released_at || items.length === 0) return [];
  const released = statusesWhere(types.get(cited.type).workflow, (state) => state.released);
  const release = db
    .selectFrom("events")
    .select(({ fn }) => fn.min("id").as("id"))
    .where("item_id", "=", cited.item_id)
    .where("version", "=", cited.number)
    .where("to_status", "in", released);
  return db
    .selectFrom("events")
    .innerJoin("event_details", "event_id", "id")
    .select(["item_id", "version", "changes"])
    .where("item_id", "=", oneOf(items.map(({ item_id }) => item_id)))
    .where("action", "=", "edit")
    .where("id", ">", release)
    .orderBy("id", "desc")
    .execute();
}

/** Those that are public, in the given order. Deleting one takes it from no released version. */
async function loadLinked(site: Site, cited: Version, uuids: string[]): Promise<Version[]> {
  if (uuids.length === 0) return [];
  const stored = await loadVersions(site, sql`i.uuid = any(${uuids}::uuid[])`);
  const kept = cited.released_at ? stored.map((one) => ({ ...one, deleted: false })) : stored;
  const linked = keepNewestReadable(site, VISITOR, kept);
  for (const { item_id, version, changes } of await editsSince(site, cited, linked)) {
    const item = linked.find((one) => one.item_id === item_id && one.number >= version);
    if (!item) continue;
    for (const { field, old } of changes)
      if (old === null) delete item.properties[field];
      else item.properties[field] = old;
    item.title = site.types.get(item.type).titleOf(item.properties, item.accession) || item.title;
  }
  return uuids.flatMap((uuid) => linked.filter((one) => one.uuid === uuid));
}

async function namesAt(
  site: Site,
  cited: Version,
  item: Version,
  path: string,
  frame?: JsonObject,
): Promise<string[]> {
  const type = site.types.get(item.type);
  const values = visibleProperties(type, VISITOR, item);
  const hop = locate(site.types, type, path);
  if (hop?.source !== "link")
    return valuesAt(frame ?? values, path).flatMap((value) => asText(value).split(";"));
  const names: string[][] = [];
  for (const target of await loadLinked(site, cited, asTexts(valuesAt(values, hop.name))))
    names.push(hop.rest ? await namesAt(site, cited, target, hop.rest) : [target.title]);
  return names.flat();
}

/** From the first of the paths that holds any. `frame` is the embedded frame that a visitor gets. */
export async function readAuthors(
  site: Site,
  cited: Version,
  frame: JsonObject,
  paths: string[],
): Promise<string[]> {
  for (const path of paths) {
    const names = (await namesAt(site, cited, cited, path, frame))
      .map((name) => name.trim())
      .filter(Boolean);
    if (names.length > 0) return names;
  }
  return [];
}
