// Reads numbers, dates and lists as people type them. A column is read as a whole, because one
// cell can settle what the others mean. What stays ambiguous is refused, never guessed.
import { FormatError } from "#base/errors";

/** Gives the cell in its standard spelling, or unchanged if it is not of this kind at all. */
export type CellReader = (cell: string) => string;

const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/,
};
const PLAIN = { point: /^[+-]?(\d*\.)?\d+(e[+-]?\d+)?$/i, comma: /^[+-]?(\d*,)?\d+(e[+-]?\d+)?$/i };

const compact = (cell: string) =>
  cell.replace("−", "-").replace(/(?<=\d)[\s'’](?=\d{3}(\D|$))/g, "");

function withMark(cell: string, mark: "point" | "comma"): string | undefined {
  if (!PLAIN[mark].test(cell) && !GROUPED[mark].test(cell)) return undefined;
  return mark === "point" ? cell.replaceAll(",", "") : cell.replaceAll(".", "").replace(",", ".");
}

export function numberReader(column: string[], decimalComma: boolean): CellReader {
  const cells = column.map(compact);
  const needs = (mark: "point" | "comma", other: "point" | "comma") =>
    cells.some((cell) => withMark(cell, mark) && !withMark(cell, other));
  const [point, comma] = [needs("point", "comma"), needs("comma", "point")];
  return (given) => {
    const cell = compact(given);
    const [asPoint, asComma] = [withMark(cell, "point"), withMark(cell, "comma")];
    if (!asPoint || !asComma || asPoint === asComma) return asPoint ?? asComma ?? given;
    if (point !== comma) return point ? asPoint : asComma;
    // With nothing else to go by, a file's own kind of decimal mark is taken to be one.
    if (!point && cell.includes(decimalComma ? "," : ".")) return decimalComma ? asComma : asPoint;
    throw new FormatError(
      `“${given}” could be ${Number(asPoint)} or ${Number(asComma)}. Write it without a thousands separator`,
    );
  };
}

const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})$/;

const iso = (year = "", month: string | number = "", day = "") =>
  `${year}-${String(month).padStart(2, "0")}-${day.padStart(2, "0")}`;

/** A spreadsheet adds midnight to a date. */
const withoutMidnight = (cell: string) =>
  cell.replace(/[T ](0?0:00(:00(\.0+)?)?Z?|12:00(:00)? ?AM)$/i, "");

function withMonthName(cell: string): string | undefined {
  const [, first = "", second = "", year] = /^(\w+)\.?[ -](\w+)[.,]?[ -](\d{4})$/.exec(cell) ?? [];
  const [day, name] = /^\d/.test(first) ? [first, second] : [second, first];
  const month =
    MONTHS.findIndex((full) => name.length >= 3 && full.startsWith(name.toLowerCase())) + 1;
  return month > 0 ? iso(year, month, String(Number.parseInt(day, 10))) : undefined;
}

export function dateReader(column: string[]): CellReader {
  const parts = column.map((cell) => YEAR_LAST.exec(withoutMidnight(cell)));
  const dayFirst = parts.some((found) => Number(found?.[1]) > 12);
  const monthFirst = parts.some((found) => Number(found?.[3]) > 12);
  return (given) => {
    const cell = withoutMidnight(given);
    const [, year, month, day] =
      YEAR_FIRST.exec(cell) ?? /^((?:19|20)\d\d)(\d\d)(\d\d)$/.exec(cell) ?? [];
    if (year) return iso(year, month, day);
    const [, first, mark, second, last] = YEAR_LAST.exec(cell) ?? [];
    if (!last) return withMonthName(cell) ?? given;
    if (dayFirst && monthFirst)
      throw new FormatError(
        `“${given}” is in a column where some dates put the day first and some the month. Write them like 2015-04-23`,
      );
    if (monthFirst) return iso(last, first, second);
    // Nobody who writes dates with dots puts the month first.
    if (dayFirst || mark === "." || Number(first) === Number(second))
      return iso(last, second, first);
    throw new FormatError(
      `“${given}” could be ${iso(last, second, first)} or ${iso(last, first, second)}. Write it in one of those ways`,
    );
  };
}

/** Semicolons and line ends always separate. Commas do only where no entry has a space, as names can hold one. */
export function splitList(cell: string): string[] {
  const entries = (text: string, separator: RegExp) =>
    text
      .split(separator)
      .map((entry) => entry.trim())
      .filter(Boolean);
  if (/[;\n]/.test(cell)) return entries(cell, /[;\n]/);
  const byComma = entries(cell, /,/);
  return byComma.some((entry) => /\s/.test(entry)) ? [cell] : byComma;
}
