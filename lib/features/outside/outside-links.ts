// Before a write begins: links that name something outside, such as a DOI, are given their item.
// Asking another host can be slow, so this happens while nothing is locked.

import { invalid, type Problem, Refusal } from "#base/errors";
import { asList, asText, type Json, type Properties } from "#base/json";
import type { Caller } from "#core/access/caller";
import type { Site } from "#core/site";
import type { Input } from "#core/types/change";
import type { ItemType } from "#core/types/item-type";
import type { Fields } from "#core/types/shape";
import type { Version } from "#core/types/version";
import { findValues, mapValues } from "#core/types/walk";
import { withOneDeadline } from "./calls";

/** So that one request cannot keep the server asking for minutes. */
const MOST_LOOKUPS = 50;

export const obtainLinks = (site: Site, caller: Caller, fields: Fields, input: Input) =>
  withOneDeadline(site, () => obtainEach(site, caller, fields, input));

async function obtainEach(
  site: Site,
  caller: Caller,
  fields: Fields,
  input: Input,
): Promise<Input> {
  const given = input as Properties;
  const obtained = new Map<Json, string>();
  const problems: Problem[] = [];
  const links = findValues(fields, given, "link").flatMap((link) => {
    const outside = site.types.findConcrete(link.field.linkTo ?? "")?.outside;
    return outside && asList(link.value).length === 1 ? [{ ...link, outside }] : [];
  });
  for (const { value, path, outside } of links) {
    if (obtained.size + problems.length >= MOST_LOOKUPS) break;
    try {
      const uuid = await outside.obtain(site, caller, asText(value));
      if (uuid) obtained.set(value, uuid);
    } catch (error) {
      if (!(error instanceof Refusal) || error.code !== 404) throw error;
      problems.push({ path, message: error.message });
    }
  }
  if (problems.length > 0) throw invalid(problems);
  return obtained.size > 0
    ? mapValues(fields, given, "link", (value) => obtained.get(value) ?? value)
    : input;
}

/** All that a write of this input must ask of other hosts. Returns the input to write. */
export function consultOutside(
  site: Site,
  caller: Caller,
  type: ItemType,
  input: Input,
  stored?: Version,
): Promise<Input> {
  return withOneDeadline(site, async () => {
    await type.outside?.verify?.(site, caller, input, stored);
    return obtainEach(site, caller, type.fields, input);
  });
}
