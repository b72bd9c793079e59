// Reads numbers, dates and lists as people type them. A column is read as a whole, because one
// cell can settle what the others mean. What stays ambiguous is refused, never guessed.
import { FormatError } from "#base/errors";
import type { Row } from "./grid";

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

/** Whether some cell makes sense only with a decimal point, and some only with a comma. */
function marksNeeded(column: string[]): [point: boolean, comma: boolean] {
  const cells = column.map(compact);
  const needs = (mark: "point" | "comma", other: "point" | "comma") =>
    cells.some((cell) => withMark(cell, mark) && !withMark(cell, other));
  return [needs("point", "comma"), needs("comma", "point")];
}

/** Whether a table's columns of numbers have decimal commas, and no decimal points. */
export function showsDecimalComma(rows: Row[], width: number): boolean {
  const isNumeral = (cell = "") => /^[+−-]?[\d\s.,'’]*(e[+-]?\d+)?$/i.test(cell);
  const needs = Array.from({ length: width }, (_, index) => index)
    .filter((index) => rows.every((row) => isNumeral(numeralAt(row, index))))
    .map((index) => marksNeeded(rows.map((row) => numeralAt(row, index))));
  return needs.some(([, comma]) => comma) && !needs.some(([point]) => point);
}

/**
 * A cell for `numberReader`. A workbook's own number is spelt with no mark, like 1234e-3, so that
 * it is neither taken for a grouped one nor settles how the typed cells beside it are read.
 */
export function numeralAt({ cells, behind }: Row, index: number): string {
  const { number, date } = behind?.[index] ?? {};
  if (number === undefined || date) return cells[index] ?? "";
  if (Number.isSafeInteger(number)) return String(number);
  const [digits = "", exponent] = number.toExponential().split("e");
  return `${digits.replace(".", "")}e${Number(exponent) - (digits.split(".")[1]?.length ?? 0)}`;
}

/** A cell for `dateReader`. */
export const dateAt = ({ cells, behind }: Row, index: number) =>
  behind?.[index]?.date ?? cells[index] ?? "";

/** For telling a row again after its numbers were given another format. */
export const unformattedCells = ({ cells, behind }: Row) =>
  cells.map((cell, index) => String(behind?.[index]?.date ?? behind?.[index]?.number ?? cell));

/** For writing a row out as text: a number that is shown rounded or grouped is given in full. */
export const unroundedCells = ({ cells, behind }: Row) =>
  cells.map((cell, index) => {
    const { number, date } = behind?.[index] ?? {};
    const isBare = /^-?[\d,.]+(E[+-]\d+)?%?$/.test(cell);
    return number === undefined || date || !isBare || Number(cell) === number
      ? cell
      : String(number);
  });

/** In a column of `whole` numbers, a mark that is not the file's decimal one can only group. */
export function numberReader(column: string[], decimalComma: boolean, whole = false): CellReader {
  const [point, comma] = marksNeeded(column);
  return (given) => {
    const cell = compact(given);
    if (/^-?\d+e-\d+$/.test(cell)) return String(Number(cell));
    const [asPoint, asComma] = [withMark(cell, "point"), withMark(cell, "comma")];
    if (!asPoint || !asComma || asPoint === asComma) return asPoint ?? asComma ?? given;
    if (point !== comma) return point ? asPoint : asComma;
    // With nothing else to go by, a file's own kind of decimal mark is taken to be one.
    if (!point && (whole || cell.includes(decimalComma ? "," : ".")))
      return decimalComma ? asComma : asPoint;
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
