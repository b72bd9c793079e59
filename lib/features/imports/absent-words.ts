// NA and its kin mean "no value", except where they are one: neuraminidase is a target called NA.

import { own } from "#base/collections";
import type { Caller } from "#core/access/caller";
import { bestMatch, findMatches } from "#core/records/references";
import type { Site } from "#core/site";
import type { ItemType } from "#core/types/item-type";
import type { SourceRecord } from "./records";

/** The only one of those words that is also a name. */
export const NA = "NA";

/** Whether the word is one of the field's choices, or a name that its record must have. */
export function isValueOf(type: ItemType, name: string, word: string): boolean {
  const field = own(type.fields, name);
  const isName = word === NA && field?.kind === "text" && field.required && !field.when;
  if (!isName && field?.kind !== "choice") return false;
  return field.schema.safeParse(field.many ? [word] : word).success;
}

/** Fills in each link that says NA, if a record of the import or one that the caller may read is called that. */
export async function linkToNamesakes(site: Site, caller: Caller, records: SourceRecord[]) {
  const doubtful = records.filter(({ linksToNa }) => linksToNa?.length);
  if (doubtful.length === 0) return;
  const stored = (await findMatches(site, caller, [NA]))(NA).filter(({ version }) => version);
  const coming = new Set(
    records
      .filter(({ type, input }) => type.nameKey && input[type.nameKey] === NA)
      .flatMap(({ type }) => type.lineage),
  );
  for (const { type, input, linksToNa = [] } of doubtful) {
    for (const name of linksToNa) {
      const { linkTo = "", many } = type.fields[name] ?? {};
      if (coming.has(linkTo) || bestMatch(site, stored, undefined, linkTo))
        input[name] = many ? [NA] : NA;
    }
  }
}
