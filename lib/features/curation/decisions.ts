// Steps of the workflow taken from a page, on records as they were shown there.

import { asRefusal, inFull, Refusal } from "#base/errors";
import type { Caller } from "#core/access/caller";
import { mayRead } from "#core/access/policy";
import { findVersion } from "#core/records/references";
import { loadReadable, pathOf } from "#core/records/versions";
import type { Site } from "#core/site";
import { nameOf } from "#core/types/display";
import { findCompanions, sightingOf } from "#core/write/companions";
import { write } from "#core/write/write";
import { QUEUE_PAGE } from "./queue";

export interface Decision {
  uuid: string;
  /** The tag of the version that was on screen. */
  tag: string;
}

interface Extras {
  reason?: string;
  /** The sightings from `previewCompanions`. */
  companions?: string[];
}

/** What else a step would take along, to be shown before it is taken. */
export async function previewCompanions(
  site: Site,
  caller: Caller,
  uuids: string[],
  action: string,
) {
  const subjects = await loadReadable(site, caller, uuids.slice(0, QUEUE_PAGE));
  return (await findCompanions(site, caller, subjects, action)).map((version) => ({
    name: nameOf(version),
    typeTitle: site.types.get(version.type).title,
    path: pathOf(site, version),
    sighting: sightingOf(version),
  }));
}

/** Each item stands alone: one that cannot take the action is reported, and the others go ahead. */
export async function decideAll(
  site: Site,
  caller: Caller,
  decisions: Decision[],
  action: string,
  { reason, companions = [] }: Extras = {},
) {
  if (decisions.length > QUEUE_PAGE)
    throw new Refusal(422, `Choose at most ${QUEUE_PAGE} records at a time.`);
  const shown = [...companions, ...decisions.map(({ uuid, tag }) => `${uuid} ${tag}`)];
  const refused: { uuid: string; message: string }[] = [];
  const decided = new Set<string>();
  let outOfSight = false;
  for (const { uuid, tag } of decisions) {
    if (decided.has(uuid)) continue;
    try {
      const { item_id } = await findVersion(site, caller, { name: uuid });
      const written = await write(site, caller, {
        itemId: item_id,
        action,
        reason,
        expect: tag,
        companions: shown,
      });
      outOfSight ||= !mayRead(written.type, caller, written.after);
      for (const version of [written.after, ...(written.companions ?? [])])
        decided.add(version.uuid);
    } catch (error) {
      const refusal = asRefusal(error);
      if (!refusal) throw error;
      refused.push({ uuid, message: inFull(refusal) });
    }
  }
  return { done: decided.size, refused, outOfSight };
}
