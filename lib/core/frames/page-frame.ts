// The last step of the read pipeline, for single items only: what depends on who is asking.

import type { JsonObject } from "#base/json";
import { referenceTo, urls } from "#base/urls";
import { mayEdit, mayPropose } from "../access/policy";
import { loadReleased, pathOf } from "../records/versions";
import { snakeCase } from "../types/registry";
import { availableTransitions } from "../types/transitions";
import type { Version } from "../types/version";
import { aggregatedItemsOf, auditOf, validationErrorsOf } from "./quality";
import type { Reader } from "./render";

export const CONTEXT = "/terms/";

async function actionsOf({ site, caller }: Reader, version: Version): Promise<JsonObject[]> {
  if (!caller.user && !caller.key) return [];
  const type = site.types.get(version.type);
  const profile = urls.profile(snakeCase(type.name));
  const reference = referenceTo(version);
  const edits = [
    { name: "edit", title: "Edit", profile, href: urls.edit(reference) },
    { name: "edit-json", title: "Edit JSON", profile, href: urls.editJson(reference) },
  ];
  const transitions = availableTransitions(
    type,
    caller,
    version,
    await loadReleased(site, version),
  );
  return [
    ...(version.latest && mayEdit(type, caller, version) ? edits : []),
    ...(mayPropose(type, caller, version)
      ? [
          {
            name: "propose",
            title: "Propose a correction",
            method: "POST",
            href: `${pathOf(site, version)}@@propose`,
          },
        ]
      : []),
    ...transitions.map(({ name, label }) => ({
      name,
      title: label,
      method: "POST",
      href: `${pathOf(site, version)}@@${name}`,
    })),
  ];
}

export async function expandPage(
  reader: Reader,
  version: Version,
  embedded: JsonObject,
): Promise<JsonObject> {
  return {
    "@context": CONTEXT,
    ...embedded,
    actions: await actionsOf(reader, version),
    audit: auditOf(reader, version, embedded),
    "validation-errors": validationErrorsOf(reader, version),
    "aggregated-items": aggregatedItemsOf(reader, version, embedded),
  };
}
