// What the wizard's pickers offer.

import { notFound } from "#base/errors";
import { asText } from "#base/json";
import { cleanText, wordsOf } from "#base/text";
import type { Caller } from "#core/access/caller";
import { mayList } from "#core/access/policy";
import { optionOf } from "#core/records/labels";
import { loadByIds } from "#core/records/versions";
import { parseQuery } from "#core/search/query";
import { search } from "#core/search/search";
import type { Site } from "#core/site";
import type { Option } from "#core/types/display";
import { link } from "#core/types/fields";
import { ITEM } from "#core/types/registry";
import { allFields, type Field } from "#core/types/shape";

/** As many as a picker shows at once. A list that is no longer is shown whole, with no picker. */
export const MOST_OPTIONS = 12;

async function linkOptions(site: Site, caller: Caller, typeName: string, text: string) {
  const types = site.types.concrete(typeName);
  if (!types.some((type) => mayList(type, caller))) return { options: [], total: 0 };
  const identified = await types[0]?.outside?.offer(site, caller, text);
  if (identified) return { options: [identified], total: 1 };
  const offered = Object.entries(site.types.findConcrete(typeName)?.offered ?? {}).map(
    ([name, value]) => [name, asText(value)],
  );
  const order = text ? ["q", wordsOf(text).slice(0, 10).join(" ")] : ["sort", "display_title"];
  const parameters = new URLSearchParams([
    ["type", typeName],
    ["limit", String(MOST_OPTIONS)],
    order,
    ...offered,
  ]);
  const { ids, total } = await search(site, caller, parseQuery(site, caller, parameters));
  const versions = await loadByIds(site, ids);
  return { options: versions.map((version) => optionOf(site, version)), total };
}

export async function findOptions(
  site: Site,
  caller: Caller,
  field: Field,
  text: string,
): Promise<{ options: Option[]; total: number }> {
  const typed = cleanText(text.slice(0, 200));
  if (field.linkTo) return linkOptions(site, caller, field.linkTo, typed);
  const options = await site.types
    .vocabulary(field.vocabulary)
    .search(site.db, typed, MOST_OPTIONS);
  return { options, total: options.length };
}

export function findPickedField(site: Site, typeName: string, path: string): Field {
  const [, field] =
    allFields(site.types.findConcrete(typeName)?.fields ?? {}).find(([name]) => name === path) ??
    [];
  if (!field?.linkTo && !field?.vocabulary) throw notFound("No such field has options.");
  return field;
}

export const ANY_RECORD = link({ label: "Record", linkTo: ITEM.name });
