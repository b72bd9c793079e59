import { FormatError } from "#base/errors";

/** What is known of a cell besides its text. */
export interface Behind {
  /** A workbook's number, however it is rounded or grouped for show. 45% is 45. */
  number?: number;
  /** That number as a date, year first, and no finer than it is shown. */
  date?: string;
  /** The cell shows an error, or is a formula that was never worked out. */
  fault?: "error" | "formula";
  /** Marked in its workbook as text to be taken as it is. */
  literal?: boolean;
  /** The last column of a merged cell. */
  reaches?: number;
  /** The word, such as NA, for which the cell was taken to be empty. */
  absent?: string;
}

export interface Cell {
  text: string;
  behind?: Behind;
}

export interface Row {
  /** Counted from 1, as the person sees it in their editor or spreadsheet. */
  line: number;
  cells: string[];
  /** By column. */
  behind?: (Behind | undefined)[];
}

export function putCell(row: Row, index: number, { text, behind }: Cell): void {
  while (row.cells.length < index) row.cells.push("");
  row.cells[index] = text;
  if (behind) row.behind ??= [];
  if (row.behind) row.behind[index] = behind;
}

/** A sheet's rows that are not empty, with their cells trimmed, before any is known to be the header. */
export interface Grid {
  sheet?: string;
  rows: Row[];
  decimalComma: boolean;
}

export type IsKnown = (columnName: string) => boolean;

/** How far down the header may be. */
export const HEADER_WITHIN = 30;

export function filledRows(rows: Row[]): Row[] {
  const trim = (cell: string) => cell.replace(/[\u200b\ufeff]/g, "").trim();
  return rows
    .map((row) => ({ ...row, cells: row.cells.map(trim) }))
    .filter(({ cells }) => cells.some(Boolean));
}

/** The first row with the most known names. */
export function findHeader(rows: Row[], isKnown: IsKnown): { row: Row; known: number } | undefined {
  const scored = rows
    .slice(0, HEADER_WITHIN)
    .map((row) => ({ row, known: row.cells.filter((cell) => cell && isKnown(cell)).length }));
  return scored.filter(({ known }) => known > 0).sort((a, b) => b.known - a.known)[0];
}

const MOST_COLUMNS = 2000;
const MOST_CELLS = 50_000_000;

/** Short rows are filled up to the header's width, so a small file can stand for a vast table. */
export function checkExtent(columns: number, rows: number): void {
  if (columns > MOST_COLUMNS)
    throw new FormatError(`The table has more than ${MOST_COLUMNS.toLocaleString("en")} columns`);
  if (columns * rows > MOST_CELLS)
    throw new FormatError(
      `The table has more than ${MOST_CELLS / 1e6} million cells. Split it into several`,
    );
}
