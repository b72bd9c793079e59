// Reads a table's rows as records of a type.

import { own } from "#base/collections";
import { FormatError } from "#base/errors";
import type { Site } from "#core/site";
import type { ItemType } from "#core/types/item-type";
import { parseJsonText } from "#formats/json";
import {
  type CellReader,
  dateAt,
  dateReader,
  numberReader,
  numeralAt,
  splitList,
} from "#formats/tables/cells";
import { type Row, readTables, type Table } from "#formats/tables/table";
import { isValueOf, NA } from "./absent-words";
import { bestFit, fieldNamed, isHeadingOfAny, typeOfFile, typeOfSheet } from "./headings";
import { type Mends, mendsOf, mendTable } from "./mends";
import type { Reading, SourceFile } from "./records";

/** What a cell cannot say plainly, it can say in JSON. */
export const isJsonCell = (cell: string) => /^(\{\s*"|\[\s*["{\]])/.test(cell);

/** Gives a row's value for the field, or nothing if it has none. */
function valueReader(
  site: Site,
  type: ItemType,
  name: string,
  table: Table,
  index: number,
): (row: Row) => unknown {
  const { kind, many } = own(type.fields, name) ?? {};
  const numeric = kind === "integer" || kind === "number";
  const cellOf = (row: Row) =>
    numeric
      ? numeralAt(row, index)
      : kind === "date"
        ? dateAt(row, index)
        : (row.cells[index] ?? "");
  const readOne: CellReader = numeric
    ? numberReader(table.rows.map(cellOf), table.decimalComma, kind === "integer")
    : kind === "date"
      ? dateReader(table.rows.map(cellOf))
      : (cell) => cell;
  return (row) => {
    const { absent, fault } = row.behind?.[index] ?? {};
    const cell = absent && isValueOf(type, name, absent) ? absent : cellOf(row);
    if (!cell) return undefined;
    if (fault) throw new FormatError(`The cell shows the error ${cell}. Mend its formula`);
    if ((kind === "object" || kind === "file" || many) && isJsonCell(cell))
      return parseJsonText(cell, site.settings.limits.jsonDepth);
    return many ? splitList(cell).map(readOne) : readOne(cell);
  };
}

function readTable(site: Site, type: ItemType, given: Table, file: string, mends?: Mends): Reading {
  const fieldOf = (title: string) => fieldNamed(type, title) ?? title;
  const table = mends ? mendTable(given, mendsOf(mends, file), fieldOf) : given;
  const columns = table.columns.map((title, index) => {
    const name = fieldOf(title);
    return { title, name, index, read: valueReader(site, type, name, table, index) };
  });
  const twin = columns.find(
    ({ name }, index) => columns.findIndex((other) => other.name === name) < index,
  );
  if (twin) throw new FormatError(`Row ${table.headerLine} has two columns for ${twin.name}`);
  const titles = Object.fromEntries(columns.map(({ name, title }) => [name, title]));
  const links = columns.filter(({ name }) => own(type.fields, name)?.linkTo);
  const reading: Reading = { records: [], problems: [] };
  for (const row of table.rows) {
    const spot = { file, row: row.line };
    const excused: string[] = [];
    const entries = columns.flatMap(({ title, name, index, read }) => {
      try {
        const value = read(row);
        return value === undefined ? [] : [[name, value]];
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        reading.problems.push({
          ...spot,
          column: title,
          message: error.message,
          value: row.cells[index],
        });
        excused.push(name);
        return [];
      }
    });
    reading.records.push({
      type,
      spot,
      excused,
      columns: titles,
      linksToNa: links
        .filter(({ index }) => row.behind?.[index]?.absent === NA)
        .map(({ name }) => name),
      cellOf: (field) => row.cells[columns.findIndex(({ name }) => name === field)],
      input: Object.fromEntries(entries),
    });
  }
  return reading;
}

/** A workbook's sheets may each be named for a type. Its only table may also go by the file's name or type. */
export async function readTableRecords(
  site: Site,
  file: SourceFile,
  unknownType: () => Error,
): Promise<Reading> {
  const tables = (await readTables(file.bytes, isHeadingOfAny(site.types.all))).filter(
    ({ rows }) => rows.length > 0,
  );
  const readings = tables.map((table) => {
    const named = typeOfSheet(site, table.sheet);
    if (tables.length === 1) {
      const type = bestFit([named, typeOfFile(site, file.name), file.type], table.columns);
      if (!type) throw unknownType();
      return readTable(site, type, table, file.name, file.mends);
    }
    if (named)
      return readTable(site, named, table, `${file.name}, sheet ${table.sheet}`, file.mends);
    throw new FormatError(
      `Several sheets hold tables, so each must be named for its type, and “${table.sheet}” is not`,
    );
  });
  return {
    records: readings.flatMap(({ records }) => records),
    problems: readings.flatMap(({ problems }) => problems),
  };
}
