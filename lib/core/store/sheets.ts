// Named sets of properties that are kept beside a version, and can change without changing it.

import type { Caller } from "../access/caller";
import { passes } from "../access/policy";
import { own } from "../collections";
import { forbidden, invalid, notFound } from "../errors";
import { inTransaction, type Site } from "../site";
import { inSentence, quoted } from "../text";
import { checkAll } from "../types/check";
import { asObjects, type Properties } from "../types/json";
import { recordEvents } from "./events";
import { diff } from "./judge";
import { lockItems } from "./open";
import type { Input } from "./plan";
import type { Version } from "./versions";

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

/** Merges `input` into the sheet, key by key, and returns what it then holds. */
export function writeSheet(
  site: Site,
  caller: Caller,
  version: Version,
  name: string,
  input: Input,
): Promise<Properties> {
  const sheet = sheetOf(site, version, name);
  if (!passes(sheet.who, caller, version))
    throw forbidden(`You may not change the ${inSentence(sheet.label)}.`);
  return inTransaction(site, async (tx) => {
    await lockItems(tx, [version.item_id]);
    const { sheets } = await tx.db
      .selectFrom("contents")
      .select("sheets")
      .where("version_id", "=", version.id)
      .executeTakeFirstOrThrow();
    const old = readSheet(site, { ...version, sheets }, name);
    const { values, problems } = checkAll(sheet.fields, { ...old, ...input });
    if (problems.length > 0) throw invalid(problems);
    const changes = diff(sheet.fields, old, values).map((change) => ({
      ...change,
      field: `${name}.${change.field}`,
    }));
    if (changes.length === 0) return values;
    await tx.db
      .updateTable("contents")
      .set({ sheets: JSON.stringify({ ...sheets, [name]: values }) })
      .where("version_id", "=", version.id)
      .execute();
    await recordEvents(tx, caller, [{ version, action: "edit-sheet", changes }]);
    return values;
  });
}
