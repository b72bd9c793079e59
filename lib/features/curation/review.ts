import { pick, valuesAt } from "#base/json";
import { type Caller, isCurator } from "#core/access/caller";
import { fieldFilter, mayEdit, mayRemove } from "#core/access/policy";
import { readFrame } from "#core/frames/frames";
import { diff, readHistory, showChanges } from "#core/records/history";
import { changedValues, loadLabels } from "#core/records/labels";
import { findSimilar } from "#core/records/similar";
import { loadReleased } from "#core/records/versions";
import type { Site } from "#core/site";
import { availableTransitions, buttonOf, mayDiscard } from "#core/types/transitions";
import type { Version } from "#core/types/version";
import { listKeys, mayManageKeys } from "#features/keys/item-keys";
import { mayComment } from "./comments";

const DOUBTFUL = "Something in this record is probably wrong, as its page says.";

export async function readReview(site: Site, caller: Caller, version: Version) {
  const type = site.types.get(version.type);
  const history = await readHistory(site, caller, version);
  const released = await loadReleased(site, version);
  const sees = fieldFilter(type, caller, version);
  // The one place where sealed values show, so that a curator can reach the submitter.
  const values = pick(
    version.properties,
    (name) => sees(name) || (isCurator(caller) && type.fields[name]?.visibility === "sealed"),
  );
  const pending = released !== undefined && released.number < version.number;
  const changes = pending
    ? showChanges(type, diff(type.fields, released.properties, version.properties), sees)
    : [];
  const changed = changedValues(type, [...changes, ...history.flatMap((entry) => entry.changes)]);
  const [labels, frame, similar, keys] = await Promise.all([
    loadLabels(site, caller, [{ fields: type.fields, values }, ...changed]),
    readFrame(site, caller, version, "page"),
    version.released_at ? [] : findSimilar(site, caller, type, version.properties, version.uuid),
    type.issuesKeys ? listKeys(site, caller, version) : undefined,
  ]);
  const doubtful = valuesAt(frame, "audit.ERROR").length > 0;
  return {
    type,
    values,
    frame,
    labels,
    history,
    changes,
    similar,
    keys,
    comparedWith: pending ? released.number : undefined,
    actions: availableTransitions(type, caller, version, released).map((step) =>
      buttonOf(step.validates && doubtful ? { warning: DOUBTFUL, ...step } : step),
    ),
    commentable: mayComment(site, caller, version),
    editable: version.latest && mayEdit(type, caller, version),
    removable: version.latest && !type.managed && mayRemove(type, caller, version),
    discardable: mayDiscard(type, caller, version),
    managesKeys: mayManageKeys(site, caller, version),
  };
}

export type Review = Awaited<ReturnType<typeof readReview>>;
