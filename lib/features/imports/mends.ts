// What someone has put right on the check's page. It is laid over the files, which stay as they were sent.

import { z } from "zod";
import { putCell, type Row } from "#formats/tables/grid";
import type { Table } from "#formats/tables/table";

const place = { file: z.string().max(600), row: z.int().min(1) };
const column = z.string().max(600);

export const mendsSchema = z.strictObject({
  cells: z
    .array(z.strictObject({ ...place, column, value: z.string().max(20_000) }))
    .max(50_000)
    .default([]),
  /** A column that is renamed to nothing is left out. */
  columns: z
    .array(z.strictObject({ file: place.file, column, to: column }))
    .max(2000)
    .default([]),
  leave_out: z.array(z.strictObject(place)).max(50_000).default([]),
});

export type Mends = z.output<typeof mendsSchema>;

export function mendsOf({ cells, columns, leave_out }: Mends, file: string): Mends {
  const own = <T extends { file: string }>(list: T[]) => list.filter((each) => each.file === file);
  return { cells: own(cells), columns: own(columns), leave_out: own(leave_out) };
}

/** `fieldOf` tells which headings mean the same. A cell may be put into a column that the table lacks. */
export function mendTable(table: Table, mends: Mends, fieldOf: (heading: string) => string): Table {
  if (Object.values(mends).every(({ length }) => length === 0)) return table;
  const renamed = table.columns.map((heading) =>
    mends.columns.reduce((now, { column, to }) => (column === now ? to : now), heading),
  );
  const columns = renamed.filter(Boolean);
  const left = new Set(mends.leave_out.map(({ row }) => row));
  const kept = renamed.flatMap((heading, index) => (heading ? index : []));
  const rows = new Map(
    table.rows
      .filter(({ line }) => !left.has(line))
      .map(({ line, cells, behind }): [number, Row] => [
        line,
        {
          line,
          cells: kept.map((index) => cells[index] ?? ""),
          behind: behind && kept.map((index) => behind[index]),
        },
      ]),
  );
  for (const { row: line, column, value } of mends.cells) {
    const row = rows.get(line);
    if (!row) continue;
    const found = columns.findIndex((heading) => fieldOf(heading) === fieldOf(column));
    putCell(row, found < 0 ? columns.push(column) - 1 : found, { text: value.trim() });
  }
  for (const { cells } of rows.values()) while (cells.length < columns.length) cells.push("");
  return { ...table, columns, rows: [...rows.values()] };
}

/** For a record that came as JSON. Nothing if it is left out. */
export function mendObject(input: Record<string, unknown>, row: number, mends: Mends) {
  if (mends.leave_out.some((each) => each.row === row)) return undefined;
  const values = new Map(Object.entries(input));
  for (const { column, to } of mends.columns.filter(({ column }) => values.has(column))) {
    if (to) values.set(to, values.get(column));
    values.delete(column);
  }
  for (const { column, value } of mends.cells.filter((each) => each.row === row))
    values.set(column, value);
  return Object.fromEntries(values);
}
