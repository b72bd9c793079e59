// Reads a table however it was saved. Every catalogue that takes one starts here.
import { FormatError } from "#base/errors";
import { normalised } from "#base/unicode";
import { showsDecimalComma } from "./cells";
import { readDelimited } from "./delimited";
import { checkExtent, findHeader, type Grid, type IsKnown, putCell, type Row } from "./grid";
import { readWorkbook } from "./workbook";

export type { Row };

export interface Table {
  /** The sheet's name, for a workbook. */
  sheet?: string;
  /** As written. Columns with neither a name nor a value are left out. */
  columns: string[];
  headerLine: number;
  /** Each has a cell for every column. An empty one, or one that says NA, is "", and `behind` has the word. */
  rows: Row[];
  /** Whether a comma in a number is known to be a decimal mark. */
  decimalComma: boolean;
}

/** Sheets of our own workbooks that hold no records. */
export const GUIDE_SHEET = "Guide";
export const EXAMPLE_SHEET = "Example (not imported)";
export const LISTS_SHEET = "Drop-down lists";
const NO_RECORDS = [GUIDE_SHEET, EXAMPLE_SHEET, LISTS_SHEET];

const NO_VALUE = new Set(["NA", "N/A", "n/a", "#N/A", "NULL", "NaN"]);

/** `Biosample type`, `biosample-type` and `biosampleType` are one name. */
export const columnKey = (name: string) =>
  normalised(name, "NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}.@]/gu, "");

/** An apostrophe is how a spreadsheet, and our own export, keeps a cell from being a formula. */
export const cleanCell = (cell = "") =>
  NO_VALUE.has(cell) ? "" : cell.replace(/^'(?=[=+@-])/, "");

export const isTakenAsWritten = (cell: string) => cleanCell(cell) === cell;

/** The row's cells under the named columns, each of which a merged cell fills if it reaches it. */
function cleanRow({ line, cells, behind }: Row, kept: number[]): Row {
  const row: Row = { line, cells: [] };
  let merged = -1;
  for (const [place, column] of kept.entries()) {
    const index = (behind?.[merged]?.reaches ?? -1) >= column ? merged : column;
    const [written = "", known] = [cells[index], behind?.[index]];
    if (known?.reaches !== undefined) merged = index;
    if (known?.fault === "formula")
      throw new FormatError(
        `Row ${line} has a formula in column ${index + 1} that was never worked out. Open the workbook in a spreadsheet program, and save it again`,
      );
    const text = known?.literal ? written : cleanCell(written);
    putCell(row, place, { text, behind: written && !text ? { absent: written } : known });
  }
  return row;
}

function checkColumns(header: Row, body: Row[]): number[] {
  for (const { line, cells } of body) {
    const stray = cells.findIndex((cell, index) => cleanCell(cell) && !header.cells[index]);
    if (stray >= 0)
      throw new FormatError(
        `Row ${line} has a value in column ${stray + 1}, which has no name in the header. If a value holds the separator, put it in quotes`,
      );
  }
  const named = header.cells.flatMap((name, index) => (name ? [index] : []));
  const seen = new Set<string>();
  const repeated = header.cells.find(
    (name) => name && seen.size === seen.add(columnKey(name)).size,
  );
  if (repeated) throw new FormatError(`Row ${header.line} names the column “${repeated}” twice`);
  return named;
}

function toTable({ rows, ...facts }: Grid, isKnown: IsKnown): Table | undefined {
  const header = findHeader(rows, isKnown)?.row;
  if (!header) return undefined;
  checkExtent(header.cells.filter(Boolean).length, rows.length);
  // Files that were joined end to end repeat their header.
  const body = rows.filter(
    ({ line, cells }) =>
      line > header.line && header.cells.some((name, index) => name !== cells[index]),
  );
  const kept = checkColumns(header, body);
  const filled = body.map((row) => cleanRow(row, kept)).filter(({ cells }) => cells.some(Boolean));
  return {
    ...facts,
    decimalComma: facts.decimalComma || showsDecimalComma(filled, kept.length),
    headerLine: header.line,
    columns: kept.map((index) => header.cells[index] ?? ""),
    rows: filled,
  };
}

function startsWith(bytes: Uint8Array, ...marks: number[]): boolean {
  return marks.every((mark, index) => bytes[index] === mark);
}

/**
 * Takes CSV, TSV and xlsx, told by content, and gives a table for each sheet that holds one.
 * `isKnown` recognises column names, which is how the header is told from a title above it.
 */
export async function readTables(bytes: Buffer, isKnown: IsKnown): Promise<Table[]> {
  if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0))
    throw new FormatError(
      "This is an old or password-protected Excel file. Save it as .xlsx or CSV",
    );
  const grids = startsWith(bytes, 0x50, 0x4b, 3, 4)
    ? await readWorkbook(bytes)
    : [readDelimited(bytes, isKnown)];
  const tables = grids
    .filter(
      ({ sheet = "" }) =>
        !NO_RECORDS.includes(sheet) || (sheet === GUIDE_SHEET && grids.length === 1),
    )
    .flatMap((grid) => toTable(grid, isKnown) ?? []);
  if (tables.length > 0) return tables;
  const [first] = grids.flatMap(({ rows }) => rows);
  if (!first) throw new FormatError("The file is empty");
  const spaced =
    first.cells.length === 1 && (first.cells[0] ?? "").split(/\s+/).filter(isKnown).length > 1;
  throw new FormatError(
    spaced
      ? `The columns in row ${first.line} are separated by spaces. Use tabs, commas or semicolons`
      : `No row names the columns. Row ${first.line} starts with “${first.cells.find(Boolean)?.slice(0, 60).toWellFormed()}”`,
  );
}
