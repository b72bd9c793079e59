// An empty table for a type, to fill in and import.

import { notFound } from "#base/errors";
import { inSentence, withArticle } from "#base/text";
import type { Site } from "#core/site";
import type { ItemType } from "#core/types/item-type";
import { snakeCase } from "#core/types/registry";
import { type Field, stepsOf } from "#core/types/shape";
import {
  CSV_TYPE,
  csvLine,
  TSV_TYPE,
  tsvLine,
  writeWorkbook,
  XLSX_TYPE,
} from "#formats/tables/write";
import { GUIDE_SHEET } from "./table-records";

function expectation({ types }: Site, field: Field): string {
  switch (field.kind) {
    case "link":
      return `The name, alias, accession or uuid of ${withArticle(inSentence(types.find(field.linkTo ?? "")?.title ?? "record"))}`;
    case "choice":
      return `One of: ${Object.keys(field.options ?? {}).join(", ")}`;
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

function guideRow(site: Site, name: string, field: Field): string[] {
  const needed = !field.required ? "" : field.when ? "Sometimes" : "Yes";
  const several = field.many && field.kind !== "object" ? ". Separate several with semicolons" : "";
  return [name, field.label, needed, expectation(site, field) + several, field.hint ?? ""];
}

interface Template {
  /** Of the file, without its extension. */
  name: string;
  sheet: string;
  header: string[];
  /** A workbook's second sheet, which explains the columns. */
  guide: string[][];
}

export async function writeTemplate(
  { sheet, header, guide, ...template }: Template,
  format: string,
) {
  const name = `${template.name}.${format}`;
  if (format === "csv") return { name, type: CSV_TYPE, body: Buffer.from(csvLine(header)) };
  if (format === "tsv") return { name, type: TSV_TYPE, body: Buffer.from(tsvLine(header)) };
  if (format !== "xlsx") throw notFound("A template's format is xlsx, csv or tsv.");
  const sheets = [
    { name: sheet, rows: [header] },
    { name: GUIDE_SHEET, rows: guide },
  ];
  return { name, type: XLSX_TYPE, body: await writeWorkbook(sheets) };
}

export function makeTemplate(site: Site, type: ItemType, format: string) {
  const fields = stepsOf(type)
    .flatMap((step) => step.fields)
    .flatMap((name) => (type.fields[name] ? [[name, type.fields[name]] as const] : []));
  const guide = [
    ["Column", "Meaning", "Required", "What to enter", "Remark"],
    ...fields.map((entry) => guideRow(site, ...entry)),
  ];
  const header = fields.map(([name]) => name);
  return writeTemplate({ name: snakeCase(type.name), sheet: type.plural, header, guide }, format);
}
