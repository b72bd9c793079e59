// Reads the table of an upload. It is checked only as far as it takes to make entries of its rows.

import { FormatError } from "#base/errors";
import { cleanText, count, quoted } from "#base/text";
import type { Settings } from "#core/settings/settings";
import { type Source, unpack } from "#formats/compression";
import { LONGEST_ID } from "#formats/fasta";
import { dateAt, dateReader, numberReader, numeralAt } from "#formats/tables/cells";
import { columnKey, type Row, readTables, type Table } from "#formats/tables/table";
import type { Organism } from "../organisms/organisms";

const ID_COLUMNS = ["id", "submissionId"];
const OWN_COLUMNS = [...ID_COLUMNS, "fastaIds", "accession", "biosample"];
const MOST_COLUMNS = 500;
const LONGEST_ROW = 1_000_000;
const MOST_FASTA_IDS = 500;

export interface MetadataRow {
  line: number;
  /** Empty only in a revision, which then keeps the id that it had. */
  id: string;
  fastaIds: string[];
  accession: string;
  /** Without the column, a revision keeps the link that it had. */
  biosample?: string;
  /** As typed, and with the numbers and dates that their column settles put in their standard spelling. */
  original: Record<string, string>;
  metadata: Record<string, string>;
}

export type Purpose = "submit" | "revise";

function checkColumns(columns: string[], purpose: Purpose, { headerLine }: Table): void {
  const ids = ID_COLUMNS.filter((name) => columns.includes(name));
  const complaints: [boolean, string][] = [
    [
      purpose === "submit" && columns.includes("accession"),
      "has an accession column, as a file for revising has. To change released entries, revise them; for new ones, take the column out",
    ],
    [
      purpose === "revise" && !columns.includes("accession"),
      "has no accession column, which a revision needs",
    ],
    [ids.length > 1, "has both an id and a submissionId column. Keep one"],
    [ids.length === 0 && purpose === "submit", "has no id column"],
    [columns.every((name) => OWN_COLUMNS.includes(name)), "has no metadata column"],
    [columns.length > MOST_COLUMNS, `has more than ${MOST_COLUMNS} columns`],
    [new Set(columns).size < columns.length, "has two columns for one field"],
  ];
  const [, complaint] = complaints.find(([applies]) => applies) ?? [];
  if (complaint) throw new FormatError(`The header in row ${headerLine} ${complaint}`);
}

/** NA is also a country's code and an influenza gene, and is what a required text says if it says nothing else. */
function isValue(organism: Organism, name: string, word: string): boolean {
  const field = organism.metadata.find((field) => field.name === name);
  if (field?.options) return field.options.includes(word);
  if (word !== "NA") return false;
  if (!field) return [...ID_COLUMNS, "fastaIds"].includes(name);
  return field.type === "string" && (field.required || /country|segment|gene$/i.test(name));
}

function textAt(organism: Organism, name: string, { cells, behind }: Row, index: number): string {
  const word = behind?.[index]?.absent;
  return word && isValue(organism, name, word) ? word : cleanText(cells[index] ?? "");
}

/** A spreadsheet takes a year that is typed into a date's cell for a number of days. */
function dayAt(row: Row, index: number): string {
  const { number = 0, date } = row.behind?.[index] ?? {};
  return date && Number.isInteger(number) && number >= 1900 && number <= 2100
    ? `${number}, which the cell's date format turned into ${date}`
    : dateAt(row, index);
}

/** What stays ambiguous is left as typed, for the pipeline to make an error of that entry alone. */
function standardiser(organism: Organism, name: string, index: number, table: Table) {
  const type = organism.metadata.find((field) => field.name === name)?.type ?? "string";
  if (!["date", "int", "float", "number"].includes(type)) return undefined;
  const cellOf = (row: Row) => cleanText((type === "date" ? dayAt : numeralAt)(row, index));
  const column = table.rows.map(cellOf);
  const read =
    type === "date" ? dateReader(column) : numberReader(column, table.decimalComma, type === "int");
  return (row: Row) => {
    try {
      return read(cellOf(row));
    } catch {
      return cellOf(row);
    }
  };
}

function checkIdentifiers(
  rows: MetadataRow[],
  what: string,
  valuesOf: (row: MetadataRow) => string[],
): void {
  const seen = new Map<string, number>();
  for (const row of rows) {
    const values = valuesOf(row);
    const refuse = (complaint: string) => new FormatError(`Row ${row.line}: ${complaint}`);
    if (!values[0]) throw refuse(`the ${what} is empty`);
    if (values.length > MOST_FASTA_IDS)
      throw refuse(`there are more than ${MOST_FASTA_IDS} ${what}s`);
    for (const value of values) {
      if (/\s/.test(value)) throw refuse(`the ${what} ${quoted(value)} has a space in it`);
      if (value.length > LONGEST_ID)
        throw refuse(`the ${what} is longer than ${LONGEST_ID} characters`);
      if (seen.has(value))
        throw refuse(`the ${what} ${quoted(value)} is also in row ${seen.get(value)}`);
      seen.set(value, row.line);
    }
  }
}

function toRows(organism: Organism, table: Table, columns: string[]): MetadataRow[] {
  const others = columns.flatMap((name, index) =>
    OWN_COLUMNS.includes(name)
      ? []
      : [{ name, index, read: standardiser(organism, name, index, table) }],
  );
  return table.rows.map((row) => {
    const { line, cells } = row;
    if (cells.reduce((sum, { length }) => sum + length, 0) > LONGEST_ROW)
      throw new FormatError(`Row ${line} is longer than ${count(LONGEST_ROW, "character")}`);
    const cell = (name: string) => textAt(organism, name, row, columns.indexOf(name));
    const id = cell("id") || cell("submissionId");
    const typed = others.map(({ name, index, read }) => ({
      name,
      read,
      text: textAt(organism, name, row, index),
    }));
    const original = Object.fromEntries(typed.map(({ name, text }) => [name, text]));
    const standard = typed.map(({ name, text, read }) => [name, read?.(row) ?? text] as const);
    return {
      line,
      id,
      original,
      metadata: standard.every(([name, text]) => original[name] === text)
        ? original
        : Object.fromEntries(standard),
      fastaIds: columns.includes("fastaIds") ? cell("fastaIds").split(/\s+/) : [id],
      accession: cell("accession").toUpperCase(),
      biosample: columns.includes("biosample") ? cell("biosample") : undefined,
    };
  });
}

export async function readMetadataTable(
  source: Source,
  { importBytes, importRecords }: Settings["limits"],
  organism: Organism,
  purpose: Purpose,
  withSequences: boolean,
): Promise<{ rows: MetadataRow[] }> {
  const names = new Map([
    ...organism.metadata.map(
      ({ name, displayName }) => [columnKey(displayName ?? name), name] as const,
    ),
    ...[...organism.metadata.map(({ name }) => name), ...OWN_COLUMNS].map(
      (name) => [columnKey(name), name] as const,
    ),
  ]);
  const bytes = await unpack(source, importBytes);
  if (bytes[0] === ">".charCodeAt(0))
    throw new FormatError("It is a FASTA file, so the two files may have been swapped");
  const [table] = await readTables(bytes, (name) => names.has(columnKey(name)));
  if (!table?.rows[0]) throw new FormatError("The table has no rows below its header");
  if (table.rows.length > importRecords)
    throw new FormatError(
      `One upload can hold at most ${count(importRecords, "entry", "entries")}`,
    );
  const columns = table.columns.map((title) => names.get(columnKey(title)) ?? cleanText(title));
  checkColumns(columns, purpose, table);
  const rows = toRows(organism, table, columns);
  if (ID_COLUMNS.some((name) => columns.includes(name)))
    checkIdentifiers(rows, "id", ({ id }) => [id]);
  if (purpose === "revise") checkIdentifiers(rows, "accession", ({ accession }) => [accession]);
  if (withSequences) checkIdentifiers(rows, "FASTA id", ({ fastaIds }) => fastaIds);
  return { rows };
}
