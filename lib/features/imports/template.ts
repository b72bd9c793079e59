// An empty table for a type, to fill in and import.

import { unique } from "#base/collections";
import { notFound } from "#base/errors";
import type { Caller } from "#core/access/caller";
import { mayCreate } from "#core/access/policy";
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

/** The linked types that its submitters make too, other than shared lists of names and what holds the record. */
function submittedWith({ types }: Site, caller: Caller, type: ItemType): ItemType[] {
  const linked = askedFields(type)
    .filter(({ name, field }) => name !== type.scope && field.linkTo !== ITEM.name)
    .flatMap(({ field }) => types.concrete(field.linkTo));
  return unique(linked)
    .filter((other) => other !== type && other.catalogue === type.catalogue)
    .filter((other) => !other.managed && !other.nameKey)
    .filter((other) => other.policy.create === type.policy.create || mayCreate(other, caller));
}

const EXAMPLES: Partial<Record<FieldKind, string>> = {
  date: "2026-03-27",
  integer: "3",
  number: "2.5",
  email: "name@example.org",
  url: "https://example.org/",
  file: "file.pdf",
};

/** The value that the field's hint gives, or one of its kind. Failing those, a required column says what goes there. */
async function exampleOf(site: Site, caller: Caller, field: Field): Promise<string> {
  const hinted = /\blike ([^\s,]*[^\s,.])/i.exec(field.hint ?? "")?.[1];
  if (hinted && field.schema.safeParse(field.many ? [hinted] : hinted).success) return hinted;
  const [option] = await optionsFor(site, caller, field);
  return option ?? EXAMPLES[field.kind] ?? (field.required ? `(${field.label})` : "");
}

async function exampleSheet(site: Site, caller: Caller, type: ItemType) {
  const [headings, cells]: [string[], string[]] = [[], []];
  for (const name of usualOrder(type)) {
    const field = type.fields[name];
    if (!field) continue;
    headings.push(headingOf(type, name));
    const usual = !type.steps || rankOf(type, name, field) < 2 || field.kind === "date";
    cells.push(usual && !field.when ? await exampleOf(site, caller, field) : "");
  }
  return { name: EXAMPLE_SHEET, rows: [headings, cells] };
}

export function makeTemplate(site: Site, caller: Caller, type: ItemType, format: string) {
  const sheets = [type, ...submittedWith(site, caller, type)].map((one) => ({
    type: one,
    names: usualOrder(one),
    rows: [],
  }));
  const workbook = async () =>
    writeRecordsWorkbook(site, caller, sheets, [await exampleSheet(site, caller, type)]);
  const header = askedFields(type).map(({ name }) => name);
  return writeTemplate({ name: snakeCase(type.name), header, workbook }, format);
}
