/** Keeps a spreadsheet from running a cell as a formula. A negative number stays a number. */
export function inert(cell: string): string {
  return /^[=+@-]/.test(cell) && !/^-\d+(\.\d+)?(e[+-]?\d+)?$/i.test(cell) ? `'${cell}` : cell;
}

const quotedIf = (needed: RegExp, cell: string) =>
  needed.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;

/** A cell that opens with a quotation mark is quoted, or a spreadsheet would unwrap what is inside. */
export const tsvLine = (cells: string[]) =>
  `${cells.map((cell) => quotedIf(/^"/, inert(cell.replace(/\s{2,}|[^\S ]/g, " ").trim()))).join("\t")}\r\n`;

export const csvLine = (cells: string[]) =>
  `${cells.map((cell) => quotedIf(/[",\r\n]/, inert(cell))).join(",")}\r\n`;

export const CSV_TYPE = "text/csv; charset=utf-8";
export const TSV_TYPE = "text/tab-separated-values; charset=utf-8";

/** For a table that will be read back: tabs, line ends and quotation marks survive. */
export const exactTsvLine = (cells: string[]) =>
  `${cells.map((cell) => quotedIf(/["\t\r\n]/, inert(cell))).join("\t")}\n`;

/** For a table that only this product reads, so nothing is marked for a spreadsheet. */
export const quotedLine = (cells: string[]) =>
  `${cells.map((cell) => quotedIf(/^/, cell)).join(",")}\n`;
