// The values at a dotted path of an embedded frame, in words.

import { asText, isObject, type JsonObject, valuesAt } from "#base/json";
import type { Site } from "../site";
import { display, type Label, nameOf } from "../types/display";
import type { ItemType } from "../types/item-type";
import { trace } from "../types/paths";
import { stateOf } from "../types/workflow";

/** The type's own title for a column, or else the labels along its path. */
export function columnTitle({ types }: Site, candidates: ItemType[], path: string): string {
  const declared = candidates
    .map(({ columns, facets }) => columns[path] ?? facets[path])
    .find(Boolean);
  return (
    declared ??
    trace(types, candidates, path)
      ?.map(({ label }) => label)
      .join(" › ") ??
    path
  );
}

export function cellOf({ types }: Site, type: ItemType, frame: JsonObject, path: string): Label[] {
  const hops = trace(types, [type], path);
  const hop = hops?.at(-1);
  if (!hop) return [];
  return valuesAt(frame, path).flatMap((value): Label[] => {
    if (isObject(value) && (hop.kind === "link" || hop.kind === "term")) {
      return [
        {
          label: nameOf({
            title: asText(value.display_title ?? value.title),
            accession: asText(value.accession),
          }),
          href: hop.kind === "link" ? asText(value["@id"]) : undefined,
        },
      ];
    }
    if (path === "status") return [{ label: stateOf(type.workflow, asText(value)).label }];
    if (path === "@type") return value === type.name ? [{ label: type.title }] : [];
    return display({ ...hop.field, kind: hop.kind }, value, {});
  });
}
