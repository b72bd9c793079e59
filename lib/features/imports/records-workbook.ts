// A workbook with a sheet for each of some types, which an import reads back as it was written.

import { own } from "#base/collections";
import type { Json } from "#base/json";
import { mapInSlices } from "#base/slices";
import { inSentence, withArticle } from "#base/text";
import type { Caller } from "#core/access/caller";
import { mayList } from "#core/access/policy";
import { loadByIds } from "#core/records/versions";
import { parseQuery } from "#core/search/query";
import { search } from "#core/search/search";
import type { Site } from "#core/site";
import type { ItemType } from "#core/types/item-type";
import type { Field } from "#core/types/shape";
import { splitList } from "#formats/tables/cells";
import { GUIDE_SHEET } from "#formats/tables/table";
import { type Sheet, type SheetColumn, writeWorkbook } from "#formats/tables/write-workbook";
import { headingOf, sheetOf } from "./headings";
import { isJsonCell } from "./table-records";

const LONGEST_LIST = 200;

export interface RecordSheet {
  type: ItemType;
  /** The fields' names, in order. Any other name, such as `accession`, is its own heading. */
  names: string[];
  /** Cells by those names. */
  rows: Record<string, string>[];
}

function expectation({ types }: Site, field: Field): string {
  switch (field.kind) {
    case "link":
      return `The name, alias, accession or uuid of ${withArticle(inSentence(types.find(field.linkTo ?? "")?.title ?? "record"))}`;
    case "choice":
      return `One of: ${choicesOf(field).join(", ")}`;
    case "term":
      return `The id of ${withArticle(types.vocabulary(field.vocabulary).noun)}`;
    case "object":
      return `JSON with the keys ${Object.keys(field.fields ?? {}).join(", ")}`;
    case "file":
      return "The name of a file that is imported together with the table";
    default:
      return {
        boolean: "Yes or no",
        date: "A date, like 2026-03-27",
        integer: "A whole number",
        number: "A number",
        email: "An email address",
        url: "A web address",
        text: "Text",
        prose: "Text",
      }[field.kind];
  }
}

const instruction = (site: Site, field: Field) =>
  expectation(site, field) +
  (field.many && field.kind !== "object" ? ". Separate several with semicolons" : "");

/** A choice is shown by its label, if that is read back as the same choice. */
function wordFor(field: Field | undefined, value: Json): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "object") return JSON.stringify(value);
  const label = own(field?.options, String(value));
  if (!field || !label || /[,;]/.test(label)) return String(value);
  const read = field.schema.safeParse(field.many ? [label] : label).data;
  return String(read) === value ? label : String(value);
}

const choicesOf = (field: Field) =>
  Object.keys(field.options ?? {}).map((value) => wordFor(field, value));

/** A list is written plainly only if it would be split into the same entries. */
export function cellFor(field: Field | undefined, value: Json | undefined): string {
  if (value === undefined || value === null) return "";
  if (!Array.isArray(value)) return wordFor(field, value);
  const words = value.map((entry) => wordFor(field, entry));
  const plain = words.join("; ");
  const survives = !isJsonCell(plain) && splitList(plain).join("\0") === words.join("\0");
  return survives ? plain : JSON.stringify(value);
}

/** The names of the records that a link may point to, where they have names and are few. */
async function namesOf(site: Site, caller: Caller, linkTo: string): Promise<string[]> {
  const type = site.types.findConcrete(linkTo);
  const key = type?.nameKey;
  if (!type || !key || !mayList(type, caller)) return [];
  const parameters = new URLSearchParams({ type: type.name, limit: String(LONGEST_LIST) });
  const { ids, total } = await search(site, caller, parseQuery(site, caller, parameters));
  if (total > LONGEST_LIST) return [];
  return (await loadByIds(site, ids))
    .map(({ properties }) => properties[key])
    .filter((name) => typeof name === "string")
    .sort((a, b) => a.localeCompare(b, "en"));
}

/** What a column's drop-down list offers. */
export async function optionsFor(site: Site, caller: Caller, field: Field): Promise<string[]> {
  if (field.linkTo) return namesOf(site, caller, field.linkTo);
  if (field.kind === "boolean") return ["yes", "no"];
  return field.options ? choicesOf(field) : (field.suggestions ?? []);
}

async function columnFor(site: Site, caller: Caller, field?: Field): Promise<SheetColumn> {
  if (!field) return {};
  return {
    numeric: (field.kind === "integer" || field.kind === "number") && !field.many,
    required: field.required && !field.when,
    options: await optionsFor(site, caller, field),
    closed: (field.kind === "choice" || field.kind === "boolean") && !field.many,
    help: `${instruction(site, field)}. ${field.hint ?? ""}`.trim(),
  };
}

async function toSheet(site: Site, caller: Caller, { type, names, rows }: RecordSheet) {
  const columns: SheetColumn[] = [];
  for (const name of names) columns.push(await columnFor(site, caller, own(type.fields, name)));
  const cells = await mapInSlices(rows, (row) => names.map((name) => own(row, name) ?? ""));
  return {
    name: sheetOf(site, type),
    rows: [names.map((name) => headingOf(type, name)), ...cells],
    columns,
  };
}

function guideRows(site: Site, { type, names }: RecordSheet): string[][] {
  return names.flatMap((name) => {
    const field = own(type.fields, name);
    if (!field) return [];
    const needed = !field.required ? "" : field.when ? "Sometimes" : "Yes";
    const where = [sheetOf(site, type), headingOf(type, name)];
    return [[...where, needed, instruction(site, field), field.hint ?? "", name]];
  });
}

/** `more` are sheets that hold no records. They go before the guide to the columns. */
export async function writeRecordsWorkbook(
  site: Site,
  caller: Caller,
  given: RecordSheet[],
  more: Sheet[] = [],
): Promise<Buffer> {
  const sheets: Sheet[] = [];
  for (const sheet of given) sheets.push(await toSheet(site, caller, sheet));
  const guide = [
    ["Sheet", "Column", "Required", "What to enter", "Remark", "Property"],
    ...given.flatMap((sheet) => guideRows(site, sheet)),
  ];
  return writeWorkbook([...sheets, ...more, { name: GUIDE_SHEET, rows: guide }]);
}
