// Reads a table's rows as records of a type.

import { FormatError } from "#base/errors";
import type { Site } from "#core/site";
import type { ItemType } from "#core/types/item-type";
import type { Field } from "#core/types/shape";
import { IDENTITY } from "#core/write/identity";
import { parseJsonText } from "#formats/json";
import { type CellReader, dateReader, numberReader, splitList } from "#formats/tables/cells";
import { columnKey, readTables, type Table } from "#formats/tables/table";
import type { Reading, SourceFile } from "./records";

/** A column may carry a field's name or its label. */
function fieldNames(types: ItemType[]): Map<string, string> {
  const fields = types.flatMap((type) => Object.entries(type.fields));
  return new Map([
    ...fields.map(([name, { label }]) => [columnKey(label), name] as const),
    ...[...IDENTITY, ...fields.map(([name]) => name)].map(
      (name) => [columnKey(name), name] as const,
    ),
  ]);
}

function valueReader(
  site: Site,
  field: Field | undefined,
  column: string[],
  table: Table,
): (cell: string) => unknown {
  const kind = field?.kind;
  const numeric = kind === "integer" || kind === "number";
  const readOne: CellReader = numeric
    ? numberReader(column, table.decimalComma)
    : kind === "date"
      ? dateReader(column)
      : (cell) => cell;
  return (cell) => {
    // What a cell cannot say plainly, it can say in JSON.
    const structured = kind === "object" || kind === "file" || field?.many;
    if (structured && /^(\{\s*"|\[\s*["{\]])/.test(cell))
      return parseJsonText(cell, site.settings.limits.jsonDepth);
    return field?.many ? splitList(cell).map(readOne) : readOne(cell);
  };
}

function readTable(site: Site, type: ItemType, table: Table, file: string): Reading {
  const names = fieldNames([type]);
  const columns = table.columns.map((title, index) => {
    const name = names.get(columnKey(title)) ?? title;
    const field = Object.hasOwn(type.fields, name) ? type.fields[name] : undefined;
    return {
      title,
      name,
      read: valueReader(
        site,
        field,
        table.rows.map(({ cells }) => cells[index] ?? ""),
        table,
      ),
    };
  });
  const twin = columns.find(
    ({ name }, index) => columns.findIndex((other) => other.name === name) < index,
  );
  if (twin) throw new FormatError(`Row ${table.headerLine} has two columns for ${twin.name}`);
  const titles = Object.fromEntries(columns.map(({ name, title }) => [name, title]));
  const reading: Reading = { records: [], problems: [] };
  for (const { line, cells } of table.rows) {
    const spot = { file, row: line };
    const excused: string[] = [];
    const entries = columns.flatMap(({ title, name, read }, index) => {
      try {
        return cells[index] ? [[name, read(cells[index])]] : [];
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        reading.problems.push({ ...spot, column: title, message: error.message });
        excused.push(name);
        return [];
      }
    });
    reading.records.push({
      type,
      spot,
      excused,
      columns: titles,
      input: Object.fromEntries(entries),
    });
  }
  return reading;
}

/** The template's sheet of explanations, which holds no records. */
export const GUIDE_SHEET = "Guide";

/** A workbook's sheets may each be named for a type. Otherwise its one table has the file's type. */
export async function readTableRecords(
  site: Site,
  file: SourceFile,
  unknownType: () => Error,
): Promise<Reading> {
  const names = fieldNames(site.types.all);
  const tables = (await readTables(file.bytes, (name) => names.has(columnKey(name)))).filter(
    ({ sheet }) => sheet !== GUIDE_SHEET,
  );
  const readings = tables.map((table) => {
    const named = site.types.findConcrete(table.sheet?.replaceAll(" ", "") ?? "");
    const type = tables.length > 1 ? named : (file.type ?? named);
    if (type)
      return readTable(
        site,
        type,
        table,
        tables.length > 1 ? `${file.name}, sheet ${table.sheet}` : file.name,
      );
    throw tables.length > 1
      ? new FormatError(
          `Several sheets hold tables, so each must be named for its type, and “${table.sheet}” is not`,
        )
      : unknownType();
  });
  return {
    records: readings.flatMap(({ records }) => records),
    problems: readings.flatMap(({ problems }) => problems),
  };
}
