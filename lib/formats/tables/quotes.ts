// Tells a quoted cell that runs over several lines from a stray quotation mark that swallows rows.
import { FormatError } from "#base/errors";
import { HEADER_WITHIN, type Row } from "./grid";

const hasLineEnd = (cell: string) => cell.includes("\n");

/** Prose has a space after its commas, and no tabs, whereas a row has the table's width. */
function looksLikeRow(line: string, delimiter: string, width: number): boolean {
  if (delimiter === "\t") return line.split(delimiter).length >= Math.max(2, width / 2);
  const cells = line.replace(/"[^"]*"/g, "").split(delimiter);
  return cells.length === width && !cells.slice(1).every((cell) => cell.startsWith(" "));
}

export function refuseStrayQuotes(rows: Row[], text: string, delimiter: string, quote: string) {
  const spanning = rows.filter(({ cells }) => cells.some(hasLineEnd));
  if (spanning.length === 0) return;
  const lines = text.split("\n");
  const width = Math.max(
    ...rows
      .slice(0, HEADER_WITHIN)
      .map(({ cells }, index) => (index > 0 && cells.some(hasLineEnd) ? 0 : cells.length)),
  );
  for (const { line, cells } of spanning) {
    const last = line + cells.join("").split("\n").length - 1;
    const [first = "", ...others] = lines.slice(line - 1, last);
    const written = [first, ...others].join("\n");
    const long = cells.filter(hasLineEnd);
    const closedBadly = long.some(
      (cell) => !written.includes(quote + cell.replaceAll(quote, quote + quote) + quote),
    );
    const holdsRows =
      long.some((cell) => cell.includes(delimiter)) &&
      first.split(delimiter).length >= (delimiter === "\t" ? width / 2 : width) &&
      others.some((other) => looksLikeRow(other, delimiter, width));
    if (holdsRows || (closedBadly && long.some((cell) => cell.includes(delimiter))))
      throw new FormatError(
        `Row ${line} opens a quotation mark that is not closed until row ${last}, which would make one row of them. Remove the mark, or close it in its own cell`,
      );
  }
}
