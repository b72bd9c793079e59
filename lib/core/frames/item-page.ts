// What an item's own page shows a person.

import type { Caller } from "../access/caller";
import { isInsider, mayEdit, mayPropose, mayRead, visibleProperties } from "../access/policy";
import { readIncoming } from "../records/incoming";
import { loadLabels } from "../records/labels";
import { loadAllVersions, pathOf } from "../records/versions";
import type { Site } from "../site";
import type { DraftOf, FrameOf, VersionOf } from "../types/values";
import type { Version } from "../types/version";
import { stateOf, statusOf } from "../types/workflow";
import { readFrame } from "./frames";

const INCOMING_SHOWN = 5;

export async function readItemPage(site: Site, caller: Caller, version: Version) {
  const type = site.types.get(version.type);
  const values = visibleProperties(type, caller, version);
  const [frame, labels, all, incoming] = await Promise.all([
    readFrame(site, caller, version, "page"),
    loadLabels(site, caller, [{ fields: type.fields, values }]),
    loadAllVersions(site, version.item_id),
    readIncoming(site, caller, version, INCOMING_SHOWN),
  ]);
  const versions = all
    .filter((each) => mayRead(type, caller, each))
    .map((each) => ({
      number: each.number,
      released: each.released_at,
      deleted: each.deleted,
      state: stateOf(type.workflow, statusOf(each)),
    }));
  return {
    type,
    version,
    values,
    frame,
    labels,
    incoming,
    versions,
    path: pathOf(site, version),
    state: stateOf(type.workflow, statusOf(version)),
    insider: isInsider(type, caller, version),
    editable: version.latest && mayEdit(type, caller, version),
    correctable: mayPropose(type, caller, version),
  };
}

type AnyPage = Awaited<ReturnType<typeof readItemPage>>;

/** With a type's name, its values are those of that type. */
export type ItemPage<Name extends string = string> = string extends Name
  ? AnyPage
  : Omit<AnyPage, "version" | "values" | "frame"> & {
      version: VersionOf<Name>;
      values: DraftOf<Name>;
      frame: FrameOf<Name>;
    };
