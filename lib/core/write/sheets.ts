// Named sets of properties that are kept beside a version, and can change without changing it.

import { sql } from "kysely";
import { only, own } from "#base/collections";
import { forbidden, notFound } from "#base/errors";
import { asObjects, type Properties } from "#base/json";
import { inSentence, quoted } from "#base/text";
import type { Caller } from "../access/caller";
import { passes } from "../access/policy";
import { recordEvents } from "../records/events";
import { diff } from "../records/history";
import { lockItems } from "../records/locks";
import { loadVersions } from "../records/versions";
import { inTransaction, type Site } from "../site";
import type { Input } from "../types/change";
import { requireValid } from "../types/check";
import type { Version } from "../types/version";
import { storeSheets } from "./persist";

function sheetOf(site: Site, version: Version, name: string) {
  const type = site.types.get(version.type);
  const sheet = own(type.sheets, name);
  if (!sheet) throw notFound(`${type.plural} have no sheet ${quoted(name)}.`);
  return sheet;
}

export function readSheet(site: Site, version: Version, name: string): Properties {
  sheetOf(site, version, name);
  return asObjects(version.sheets[name])[0] ?? {};
}

/** What would change if a sheet held these values, for its event. */
export function sheetChanges(site: Site, version: Version, name: string, values: Properties) {
  const changes = diff(sheetOf(site, version, name).fields, readSheet(site, version, name), values);
  return changes.map((change) => ({ ...change, field: `${name}.${change.field}` }));
}

/** Merges `input` into the sheet, key by key, and returns what it then holds. */
export function writeSheet(
  site: Site,
  caller: Caller,
  version: Version,
  name: string,
  input: Input,
): Promise<Properties> {
  const sheet = sheetOf(site, version, name);
  if (!sheet.who || !passes(sheet.who, caller, version))
    throw forbidden(`You may not change the ${inSentence(sheet.label)}.`);
  return inTransaction(site, async (tx) => {
    await lockItems(tx, [version.item_id]);
    const current = only(await loadVersions(tx, sql`v.id = ${version.id}`));
    const values = requireValid(sheet.fields, {
      ...readSheet(site, current, name),
      ...input,
    });
    const changes = sheetChanges(site, current, name, values);
    if (changes.length === 0) return values;
    await storeSheets(tx, [{ ...current, sheets: { ...current.sheets, [name]: values } }]);
    await recordEvents(tx, caller, [{ version, action: "edit-sheet", changes }]);
    return values;
  });
}
