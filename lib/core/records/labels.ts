import { groupBy, unique } from "#base/collections";
import { asText, type Properties } from "#base/json";
import { mapInSlices, pause } from "#base/slices";
import { isUuid } from "#base/text";
import type { Caller } from "../access/caller";
import { VISITOR } from "../access/caller";
import { visibleProperties } from "../access/policy";
import type { Site } from "../site";
import { type Labels, nameOf, type Option } from "../types/display";
import type { ItemType } from "../types/item-type";
import type { Fields } from "../types/shape";
import type { Version } from "../types/version";
import type { Term } from "../types/vocabulary";
import { findValues } from "../types/walk";
import type { ShownChange } from "./history";
import { loadReadable, pathOf } from "./versions";

export function optionOf(site: Site, version: Version): Option {
  const type = site.types.get(version.type);
  const properties = visibleProperties(type, VISITOR, version);
  const summary = asText(properties[type.summary ?? ""]);
  return {
    value: version.uuid,
    label: nameOf(version),
    href: pathOf(site, version),
    detail: (summary !== version.title && summary) || undefined,
    properties,
  };
}

/** The words for every link and term in these records, as far as the caller may see them. */
export async function loadLabels(
  site: Site,
  caller: Caller,
  records: Described[],
): Promise<Labels> {
  const links = records.flatMap(({ fields, values }) => findValues(fields, values, "link"));
  const targets = await loadReadable(
    site,
    caller,
    unique(links.map(({ value }) => asText(value))).filter(isUuid),
  );
  const terms = await loadTerms(site, records);
  const options = [...targets.map((target) => optionOf(site, target)), ...terms.values()];
  const labels: Labels = {};
  // Defined and not assigned, as a term may be spelt `__proto__`.
  await mapInSlices(options, ({ value, label, href, detail, properties }) =>
    Object.defineProperty(labels, value, {
      value: { label, href, detail, properties },
      enumerable: true,
      writable: true,
      configurable: true,
    }),
  );
  return labels;
}

/** Old and new values, in the form that `loadLabels` takes. */
export function changedValues({ fields }: ItemType, changes: ShownChange[]): Described[] {
  return changes.flatMap((change) =>
    [change.old, change.new].map((value) => ({ fields, values: { [change.field]: value } })),
  );
}

export interface Described {
  fields: Fields;
  values: Properties;
}

/** The terms that these records use, by stored value, with one query for each vocabulary. */
export async function loadTerms(
  site: Site,
  records: Described[],
): Promise<Map<string, Term & { vocabulary: string }>> {
  const used = records.flatMap(({ fields, values }) => findValues(fields, values, "term"));
  const terms = new Map<string, Term & { vocabulary: string }>();
  for (const [name, places] of groupBy(used, ({ field }) => field.vocabulary)) {
    await pause();
    const vocabulary = site.types.vocabulary(name);
    const found = await vocabulary.lookup(
      site.db,
      unique(places.map(({ value }) => asText(value))),
    );
    await mapInSlices(found, (term) =>
      terms.set(term.value, { ...term, vocabulary: vocabulary.name }),
    );
  }
  await pause();
  return terms;
}
