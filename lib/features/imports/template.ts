// An empty table for a type, to fill in and import.

import { unique } from "#base/collections";
import { notFound } from "#base/errors";
import { inSentence } from "#base/text";
import type { Caller } from "#core/access/caller";
import type { Site } from "#core/site";
import type { ItemType } from "#core/types/item-type";
import { ITEM, snakeCase } from "#core/types/registry";
import { type Field, type FieldKind, stepsOf } from "#core/types/shape";
import { EXAMPLE_SHEET } from "#formats/tables/table";
import { CSV_TYPE, csvLine, TSV_TYPE, tsvLine } from "#formats/tables/write";
import { XLSX_TYPE } from "#formats/tables/write-workbook";
import { headingOf } from "./headings";
import { optionsFor, writeRecordsWorkbook } from "./records-workbook";

interface Template {
  /** Of the file, without its extension. */
  name: string;
  /** For CSV and TSV, which scripts fill in. */
  header: string[];
  workbook(): Promise<Buffer>;
}

export async function writeTemplate({ header, workbook, ...template }: Template, format: string) {
  const name = `${template.name}.${format}`;
  if (format === "csv") return { name, type: CSV_TYPE, body: Buffer.from(csvLine(header)) };
  if (format === "tsv") return { name, type: TSV_TYPE, body: Buffer.from(tsvLine(header)) };
  if (format !== "xlsx") throw notFound("A template's format is xlsx, csv or tsv.");
  return { name, type: XLSX_TYPE, body: await workbook() };
}

const askedFields = (type: ItemType) =>
  stepsOf(type)
    .flatMap((step) => step.fields)
    .flatMap((name) => (type.fields[name] ? [{ name, field: type.fields[name] }] : []));

/** What names the record comes first, then what the form opens with or always requires. */
function rankOf(type: ItemType, name: string, field: Field): number {
  if (field.unique && (field.required || field.many)) return 0;
  return (field.required && !field.when) || type.steps?.[0]?.fields.includes(name) ? 1 : 2;
}

/** The fields that a submitter fills in, the usual ones first. */
export const usualOrder = (type: ItemType) =>
  askedFields(type)
    .sort((a, b) => rankOf(type, a.name, a.field) - rankOf(type, b.name, b.field))
    .map(({ name }) => name);

/** The linked types that are no shared list of names, such as labs, and do not hold the record. */
function submittedWith({ types }: Site, type: ItemType): ItemType[] {
  const linked = askedFields(type)
    .filter(({ name, field }) => name !== type.scope && field.linkTo !== ITEM.name)
    .flatMap(({ field }) => types.concrete(field.linkTo));
  return unique(linked).filter(
    (other) =>
      other !== type && other.catalogue === type.catalogue && !other.managed && !other.nameKey,
  );
}

const EXAMPLES: Partial<Record<FieldKind, string>> = {
  date: "2026-03-27",
  integer: "3",
  number: "2.5",
  email: "name@example.org",
  url: "https://example.org/",
  file: "file.pdf",
};

/** The value that the field's hint gives, or one of its kind. Failing those, a usual column says what goes there. */
async function exampleOf(site: Site, caller: Caller, field: Field, usual: boolean) {
  const hinted = /\blike ([^\s,]*[^\s,.])/i.exec(field.hint ?? "")?.[1];
  const fits = (text: string) => field.schema.safeParse(field.many ? [text] : text).success;
  if (!usual) return field.kind === "date" ? (EXAMPLES.date ?? "") : "";
  if (hinted && fits(hinted)) return hinted;
  const [option] = await optionsFor(site, caller, field);
  const what = field.linkTo ? "name or alias of the " : "";
  return option ?? EXAMPLES[field.kind] ?? `(${what}${inSentence(field.label)})`;
}

async function exampleSheet(site: Site, caller: Caller, type: ItemType) {
  const [headings, cells]: [string[], string[]] = [[], []];
  for (const name of usualOrder(type)) {
    const field = type.fields[name];
    if (!field) continue;
    headings.push(headingOf(type, name));
    cells.push(await exampleOf(site, caller, field, !type.steps || rankOf(type, name, field) < 2));
  }
  return { name: EXAMPLE_SHEET, rows: [headings, cells] };
}

export function makeTemplate(site: Site, caller: Caller, type: ItemType, format: string) {
  const sheets = [type, ...submittedWith(site, type)].map((one) => ({
    type: one,
    names: usualOrder(one),
    rows: [],
  }));
  const workbook = async () =>
    writeRecordsWorkbook(site, caller, sheets, [await exampleSheet(site, caller, type)]);
  const header = askedFields(type).map(({ name }) => name);
  return writeTemplate({ name: snakeCase(type.name), header, workbook }, format);
}
