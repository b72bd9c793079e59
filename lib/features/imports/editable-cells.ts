// A record as the cells of a row that can be edited and imported again.

import { unique } from "#base/collections";
import { asList, asText, type Json } from "#base/json";
import { isUuid } from "#base/text";
import { type Caller, isAdministrator } from "#core/access/caller";
import { visibleProperties } from "#core/access/policy";
import { loadReadable } from "#core/records/versions";
import type { Site } from "#core/site";
import type { ItemType } from "#core/types/item-type";
import { allFields, type Field } from "#core/types/shape";
import type { Version } from "#core/types/version";
import { findValues } from "#core/types/walk";
import { cellFor } from "./records-workbook";

/** The column that says which state of a record a row was made from. */
export const VERSION_TAG = "version_tag";

/** In a row that updates a record, this takes a value away; an empty cell leaves it. */
export const CLEAR = "(clear)";

/** Files are not text, and a sealed value is never given back. */
export const editableFields = (type: ItemType, caller: Caller) =>
  Object.entries(type.fields).filter(
    ([name, field]) =>
      !field.computed &&
      field.visibility !== "sealed" &&
      (!field.guarded || isAdministrator(caller)) &&
      allFields({ [name]: field }).every(([, { kind }]) => kind !== "file"),
  );

/** Words for the reader, and then what identifies it. */
function linkText({ name, title, accession, uuid }: Version): string {
  if (!accession && name !== uuid) return name;
  return `${title.replace(/[;\n]/g, ",")} (${accession ?? uuid})`;
}

/** A spreadsheet would cut a longer cell short, so it is left empty, which changes nothing. */
const LONGEST_CELL = 32_767;

function cellText(field: Field, value: Json | undefined, links: Map<string, string>): string {
  if (asList(value).length === 0) return "";
  const inWords = (link: Json | undefined) => links.get(asText(link)) ?? asText(link);
  const named = Array.isArray(value) ? value.map(inWords) : inWords(value);
  const cell = cellFor(field, field.kind === "link" ? named : value);
  return cell.length > LONGEST_CELL ? "" : cell;
}

/** Returns the function that gives each of these versions' cells, by field. */
export async function cellWriter(site: Site, caller: Caller, versions: Version[]) {
  const linked = versions.flatMap(({ type, properties }) =>
    findValues(site.types.get(type).fields, properties, "link"),
  );
  const targets = await loadReadable(
    site,
    caller,
    unique(linked.map(({ value }) => asText(value))).filter(isUuid),
  );
  const links = new Map(targets.map((target) => [target.uuid, linkText(target)]));
  return (version: Version): Record<string, string> => {
    const type = site.types.get(version.type);
    const values = visibleProperties(type, caller, version);
    return Object.fromEntries(
      editableFields(type, caller).map(([name, field]) => [
        name,
        cellText(field, values[name], links),
      ]),
    );
  };
}
