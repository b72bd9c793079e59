// A search as a table that can be edited, and sent back as an import that updates.

import { groupBy, unique } from "#base/collections";
import { forbidden, Refusal } from "#base/errors";
import { mapInSlices } from "#base/slices";
import { count } from "#base/text";
import { type Caller, requireUser } from "#core/access/caller";
import { granted, mayEdit, perType } from "#core/access/policy";
import { loadByIds, tagOf } from "#core/records/versions";
import { parseQuery } from "#core/search/query";
import { search } from "#core/search/search";
import type { Site } from "#core/site";
import type { ItemType } from "#core/types/item-type";
import { snakeCase } from "#core/types/registry";
import type { Version } from "#core/types/version";
import { chunks } from "#db/bulk";
import { CSV_TYPE, csvLine } from "#formats/tables/write";
import { XLSX_TYPE } from "#formats/tables/write-workbook";
import { cellWriter, editableFields, VERSION_TAG } from "./editable-cells";
import { type RecordSheet, writeRecordsWorkbook } from "./records-workbook";
import { usualOrder } from "./template";

const MOST_ROWS = 20_000;
const AT_A_TIME = 250;

const editableAmong = (caller: Caller, types: ItemType[]) =>
  perType(types, ({ managed, policy }) => !managed && granted(policy.edit, caller));

export const mayEditAny = (caller: Caller, types: ItemType[]) =>
  caller.user !== undefined && editableAmong(caller, types) !== false;

/** The hits that the caller may edit, oldest first. `collection` is the type unless the parameters name one. */
export async function findEditable(
  site: Site,
  caller: Caller,
  parameters: URLSearchParams,
  collection?: string,
): Promise<Version[]> {
  requireUser(caller);
  const query = {
    ...parseQuery(site, caller, parameters, collection),
    from: 0,
    limit: MOST_ROWS + 1,
  };
  const narrow = editableAmong(caller, query.types);
  const { ids, total } = await search(site, caller, query, { narrow });
  if (total > MOST_ROWS)
    throw new Refusal(
      422,
      `At most ${count(MOST_ROWS, "record")} can be edited at a time. Narrow the search.`,
    );
  const versions: Version[][] = [];
  for (const some of chunks([...ids].reverse(), AT_A_TIME))
    versions.push(await loadByIds(site, some));
  return versions
    .flat()
    .filter((one) => one.latest && !one.deleted && mayEdit(site.types.get(one.type), caller, one));
}

const identifierOf = (type: ItemType) => (type.accession ? "accession" : "uuid");

/** The cells that say which record a row is for. The letter keeps a spreadsheet from taking the tag for a number. */
export const identityOf = (type: ItemType, version: Version): Record<string, string> => ({
  [identifierOf(type)]: version.accession ?? version.uuid,
  [VERSION_TAG]: `v${tagOf(version)}`,
});

async function editingSheet(
  site: Site,
  caller: Caller,
  type: ItemType,
  versions: Version[],
): Promise<RecordSheet> {
  const editable = editableFields(type, caller).map(([name]) => name);
  const usual = usualOrder(type).filter((name) => editable.includes(name));
  const rows: RecordSheet["rows"] = [];
  for (const some of chunks(versions, AT_A_TIME)) {
    const cellsOf = await cellWriter(site, caller, some);
    rows.push(...some.map((version) => ({ ...identityOf(type, version), ...cellsOf(version) })));
  }
  return { type, names: unique([identifierOf(type), VERSION_TAG, ...usual, ...editable]), rows };
}

/** It opens with the mark that tells a spreadsheet that this is UTF-8. */
async function csvOf({ names, rows }: RecordSheet): Promise<Buffer> {
  const lines = await mapInSlices(rows, (row) => csvLine(names.map((name) => row[name] ?? "")));
  return Buffer.from(`\ufeff${csvLine(names)}${lines.join("")}`);
}

export async function downloadEditable(
  site: Site,
  caller: Caller,
  parameters: URLSearchParams,
  collection?: string,
) {
  const format = parameters.get("format") || "xlsx";
  if (format !== "xlsx" && format !== "csv")
    throw new Refusal(400, "The format must be xlsx or csv.");
  const versions = await findEditable(site, caller, parameters, collection);
  const sheets: RecordSheet[] = [];
  for (const [type, ofType] of groupBy(versions, (version) => site.types.get(version.type)))
    sheets.push(await editingSheet(site, caller, type, ofType));
  const [first, second] = sheets;
  if (!first) throw forbidden("You may edit none of these records.");
  const name = `${second ? "records" : snakeCase(first.type.name)}.${format}`;
  if (format === "xlsx")
    return { name, type: XLSX_TYPE, body: await writeRecordsWorkbook(site, caller, sheets) };
  if (second) throw new Refusal(400, "A CSV file holds one type. Choose one, or ask for xlsx.");
  return { name, type: CSV_TYPE, body: await csvOf(first) };
}
