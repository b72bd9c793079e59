// Dates as Darwin Core writes them: whole or partial, and perhaps a range.
import { type CellReader, dateReader } from "../tables/cells";

const ISO = String.raw`\d{4}(?:-\d\d){0,2}`;
const TIME = String.raw`(?:[T ]\d\d?:\d\d[^/]*)?`;
const RANGE = new RegExp(`^(${ISO})${TIME}/(${ISO}|\\d\\d(?:-\\d\\d)?)${TIME}$`);

const withoutTime = (text: string) => {
  const start = text.lastIndexOf("/") + 1;
  return text.slice(0, start) + text.slice(start).replace(/(?<=\d)[T ]\d\d?:\d\d.*/s, "");
};

/** Some programs write the parts that they do not know as zeros. */
const withoutUnknown = (text: string) => text.replace(/(-(00|XX)){1,2}$/i, "");

function asRange(text: string): [start: string, end?: string] | undefined {
  const [, start, end = ""] = RANGE.exec(text) ?? [];
  // `2011/05` is a month.
  if (!start || (start.length === 4 && end.length < 4)) return undefined;
  const whole = /^\d{4}/.test(end) ? end : start.slice(0, start.length - end.length) + end;
  return whole === start ? [start] : [start, whole];
}

function asMonth(text: string): string | undefined {
  const [, year, month = ""] = /^(\d{4})[-/](\d\d?)$/.exec(text) ?? [];
  return year && `${year}-${month.padStart(2, "0")}`;
}

/** A cell that is no date comes back as it is, for its field to refuse. */
export function periodReader(column: string[]): (cell: string) => [start: string, end?: string] {
  const readDay: CellReader = dateReader(column.map(withoutTime));
  return (cell) => asRange(cell) ?? [asMonth(cell) ?? withoutUnknown(readDay(withoutTime(cell)))];
}
