import { forbidden } from "#base/errors";
import type { JsonObject } from "#base/json";
import { pick } from "#base/json";
import type { Caller } from "../access/caller";
import { mayEdit } from "../access/policy";
import { loadEvents } from "../records/history";
import { loadReadableVersions } from "../records/versions";
import type { Site } from "../site";
import type { Version } from "../types/version";
import { rawFrame } from "./render";

/** Each earlier state of an item as a raw frame, oldest first, found by undoing its edits one by one. */
export async function readRevisions(
  site: Site,
  caller: Caller,
  version: Version,
): Promise<JsonObject[]> {
  const versions = await loadReadableVersions(site, caller, version);
  const latest = versions.find((each) => each.latest) ?? version;
  if (!mayEdit(site.types.get(version.type), caller, latest))
    throw forbidden("Only those who may edit this record can see its revisions.");
  const states = new Map(versions.map(({ number, properties }) => [number, properties]));
  const revisions: JsonObject[] = [];
  for (const event of (await loadEvents(site, version.item_id)).toReversed()) {
    const properties = states.get(event.version);
    if (!event.to_status || !properties) continue;
    revisions.push({
      ...rawFrame(site, caller, { ...latest, properties }),
      status: event.to_status,
      version: event.version,
      sid: event.id,
    });
    const undone = {
      ...properties,
      ...Object.fromEntries((event.changes ?? []).map(({ field, old }) => [field, old])),
    };
    states.set(
      event.version,
      pick(undone, (name) => undone[name] !== null),
    );
  }
  return revisions.reverse();
}
