// Vocabulary terms in a write: each is stored in one spelling, and a new one must be live.

import { groupBy } from "#base/collections";
import { asText } from "#base/json";
import { mapInSlices, pause } from "#base/slices";
import { quoted } from "#base/text";
import { loadTerms } from "../records/labels";
import type { Site } from "../site";
import type { Plan } from "../types/change";
import { withoutRepeats } from "../types/fields";
import type { Term } from "../types/vocabulary";
import { findValues, mapValues } from "../types/walk";

export function obsoleteMessage(term: Term): string {
  const successors = (term.successors ?? []).map(({ label }) => quoted(label));
  return `${quoted(term.label)} is obsolete${successors.length > 0 ? `; use ${successors.join(" or ")}` : ""}`;
}

async function normalise(site: Site, { type, after }: Plan): Promise<void> {
  const spellings = await mapInSlices(
    findValues(type.fields, after.properties, "term"),
    ({ value, field }) => site.types.vocabulary(field.vocabulary).normalise(asText(value)),
  );
  // Both walks meet the terms in the same order.
  let next = 0;
  after.properties = mapValues(
    type.fields,
    after.properties,
    "term",
    (value) => spellings[next++] ?? value,
  );
  for (const [name, value] of Object.entries(after.properties)) {
    if (type.fields[name]?.kind === "term" && Array.isArray(value))
      after.properties[name] = withoutRepeats(value);
  }
}

export async function resolveTerms(site: Site, plans: Plan[]): Promise<void> {
  for (const plan of plans) await normalise(site, plan);
  const terms = await loadTerms(
    site,
    plans.map(({ type, after }) => ({ fields: type.fields, values: after.properties })),
  );
  for (const { type, before, after, problems } of plans) {
    await pause();
    const had = groupBy(
      findValues(type.fields, before?.properties ?? {}, "term"),
      ({ value }) => value,
    );
    for (const { value, name, path, field } of findValues(type.fields, after.properties, "term")) {
      if (had.get(value)?.some((place) => place.name === name)) continue;
      const term = terms.get(asText(value));
      const { noun } = site.types.vocabulary(field.vocabulary);
      if (!term || term.vocabulary !== field.vocabulary) {
        problems.push({ path, message: `${quoted(asText(value))} is not a known ${noun}` });
      } else if (term.obsolete)
        problems.push({ path, message: `The ${noun} ${obsoleteMessage(term)}` });
    }
  }
}
