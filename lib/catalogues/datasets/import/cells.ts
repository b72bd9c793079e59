// One row's cells by name. What no field takes is left over, and kept.
import { unique } from "#base/collections";
import { FormatError } from "#base/errors";
import { cleanText } from "#base/text";
import { periodReader } from "#formats/darwin-core/dates";
import { dateAt, numberReader, numeralAt } from "#formats/tables/cells";
import type { Row } from "#formats/tables/table";
import { OWN } from "../records/exchange-terms";
import { isNumber } from "../shapes/trait-values";
import { CORE_ID, type SourceTable } from "./source";

export class BadCell extends FormatError {
  constructor(
    readonly column: string | undefined,
    message: string,
  ) {
    super(message);
  }
}

/** Each column is read as a whole, because one of its cells can settle what the others mean. */
export function columnReaders(table: SourceTable, rows: Row[]) {
  const cellsOf = (name: string, cellAt = numeralAt) =>
    unique(
      table.columns.flatMap((column, index) =>
        column === name ? rows.map((row) => cellAt(row, index)) : [],
      ),
    ).filter(Boolean);
  const once = <T>(make: (name: string) => T) => {
    const made = new Map<string, T>();
    return (name: string): T => made.get(name) ?? (made.set(name, make(name)).get(name) as T);
  };
  return {
    cellsOf,
    number: once((name) => numberReader(cellsOf(name), table.decimalComma)),
    period: once((name) => periodReader(cellsOf(name, dateAt))),
  };
}

export type ColumnReaders = ReturnType<typeof columnReaders>;

export class Cells {
  private readonly values = new Map<string, string>();
  /** The column that each value came from, where a workbook holds more than it shows. */
  private readonly places = new Map<string, number>();

  constructor(
    table: SourceTable,
    private readonly readers: ColumnReaders,
    private readonly row: Row,
  ) {
    for (const [index, name] of table.columns.entries()) {
      const cell = cleanText(row.cells[index] ?? "");
      const first = this.values.get(name);
      if (!cell || first === cell || name === OWN.problem) continue;
      // Of several columns for one field, the first that is filled counts, and the others are kept.
      this.values.set(first ? `${table.headings[index]} (also)` : name, cell);
      if (!first && row.behind?.[index]) this.places.set(name, index);
    }
    // NA is Namibia's code, unless the row names another country.
    const code = row.behind?.[table.columns.indexOf("countryCode")]?.absent;
    if (code === "NA" && /^(namib|$)|\bnamibia/i.test(this.peek("country") ?? ""))
      this.put("countryCode", code);
  }

  peek = (name: string) => this.values.get(name);

  put(name: string, value: string | undefined): void {
    if (value && !this.values.has(name)) this.values.set(name, value);
  }

  take(name: string): string | undefined {
    const value = this.values.get(name);
    this.values.delete(name);
    return value;
  }

  /** On one line, and without the quotation marks that some archives leave around a value. */
  words(name: string): string | undefined {
    return (
      this.take(name)
        ?.replace(/^"([^"]*)"$/, "$1")
        .replace(/\s+/g, " ")
        .trim() || undefined
    );
  }

  /** With a workbook's number or date in full, where `take` gives it as it is shown. */
  exact(name: string, cellAt = numeralAt): string | undefined {
    const index = this.places.get(name);
    const cell = this.take(name);
    return cell && index !== undefined ? cellAt(this.row, index) : cell;
  }

  private read<T>(name: string, work: (cell: string) => T, cellAt = numeralAt): T | undefined {
    const cell = this.exact(name, cellAt);
    try {
      return cell === undefined || cell === "NA" ? undefined : work(cell);
    } catch (error) {
      throw error instanceof FormatError ? new BadCell(name, error.message) : error;
    }
  }

  /** In its standard spelling, or as it is if it is no number. */
  numeral = (name: string) => this.read(name, this.readers.number(name));

  number(name: string): number | string | undefined {
    const text = this.numeral(name);
    return text !== undefined && isNumber(text) ? Number(text) : text;
  }

  period = (name: string) => this.read(name, this.readers.period(name), dateAt) ?? [];

  day = (name: string) => this.period(name)[0];

  rest(): Record<string, string> | undefined {
    this.values.delete(CORE_ID);
    return this.values.size > 0 ? Object.fromEntries(this.values) : undefined;
  }
}

/** The date, with the text as it was written kept beside it where reading it changed more than its form. */
export function readEventDate(cells: Cells): { date?: string; date_end?: string } {
  const written = cells.peek("eventDate");
  const [date, date_end] = cells.period("eventDate");
  if (date && written !== [date, date_end].filter(Boolean).join("/"))
    cells.put("verbatimEventDate", written);
  if (date || !cells.peek("year")) return { date, date_end };
  const [year, month] = [cells.take("year"), cells.take("month")];
  const parts = [year, month, month && cells.take("day")].filter(Boolean);
  return { date: parts.map((part) => part?.padStart(2, "0")).join("-") };
}

/** Labels give altitudes such as "about 1800", which are kept as they are. */
function readAltitude(cells: Cells) {
  const altitude = cells.number("minimumElevationInMeters");
  if (typeof altitude !== "string") return altitude;
  cells.put(
    cells.peek("verbatimElevation") ? "minimumElevationInMeters" : "verbatimElevation",
    altitude,
  );
  return undefined;
}

export function readPosition(cells: Cells) {
  return {
    locality: cells.words("locality"),
    latitude: cells.number("decimalLatitude"),
    longitude: cells.number("decimalLongitude"),
    altitude: readAltitude(cells),
  };
}

export function defined<Values extends object>(values: Values): Partial<Values> {
  const kept: Partial<Values> = {};
  for (const name in values) if (values[name] !== undefined) kept[name] = values[name];
  return kept;
}
