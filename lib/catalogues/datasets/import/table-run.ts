// Takes a table through the write path a batch at a time, and accounts for every row.

import { sql } from "kysely";
import { groupBy } from "#base/collections";
import { type Problem, Refusal } from "#base/errors";
import type { Caller } from "#core/access/caller";
import type { Tx } from "#core/site";
import type { Creation } from "#core/types/change";
import type { Version } from "#core/types/version";
import { writeAll } from "#core/write/write";
import { chunks } from "#db/bulk";
import type { Finding } from "#features/imports/records";
import type { Row } from "#formats/tables/table";
import type { ZipEntry } from "#formats/zip";
import type { Unchecked } from "../shapes/unchecked";
import { BadCell, Cells, type ColumnReaders, columnReaders } from "./cells";
import type { Entry, SharedLists } from "./shared-lists";
import type { SourceTable } from "./source";

const ROWS_AT_A_TIME = 1000;

/** What the tables of one import know of each other. */
export interface Run {
  tx: Tx;
  caller: Caller;
  dataset: Version;
  lists: SharedLists;
  entries: ZipEntry[];
  /** By the archive's own id, where that is not the row's `occurrenceID` or `eventID`. Empty if it is repeated. */
  coreIds: Map<string, string>;
  /** A taxon core's rows, by id. One with no name has no entry. */
  taxa: Map<string, Entry<"Taxon"> | undefined>;
  /** The dataset's events, by event ID. */
  events: Map<string, { uuid: string; values: Unchecked<"Location"> }>;
  /** The uuids behind each specimen's occurrence ID. */
  deposits: Map<string, { individual: string; voucher: string }>;
  /** How many records were made, by type. */
  created: Map<string, number>;
  advance(rows: number): Promise<void>;
}

export interface Planned {
  changes: (Creation & {
    /** The row's column for each field. */ columns?: Record<string, string>;
  })[];
  /** It brought something new other than by its changes. */
  added?: boolean;
  /** Why it holds nothing to import, which is no mistake. */
  leftOut?: string;
  /** Runs once it is stored. */
  done?(): void;
}

/** Looks up what a batch needs, and returns the function that plans each of its rows, in order. */
export type Planner = (rows: Row[]) => Promise<(row: Row) => Planned | Promise<Planned>>;

export class TableRun {
  readonly readers: ColumnReaders;
  readonly problems: Finding[] = [];
  readonly bad = new Map<Row, string[]>();
  readonly leftOut = new Map<string, number[]>();
  imported = 0;
  known = 0;

  constructor(
    private readonly run: Run,
    readonly table: SourceTable,
    readonly rows: Row[],
  ) {
    this.readers = columnReaders(table, rows);
  }

  cells = (row: Row) => new Cells(this.table, this.readers, row);

  reject(row: Row, name: string | undefined, message: string): void {
    const { file, headings, columns } = this.table;
    const column = headings[columns.indexOf(name ?? "")];
    this.problems.push({ file, row: row.line, ...(column && { column }), message });
    this.bad.set(row, [...(this.bad.get(row) ?? []), message]);
  }

  /** Gives nothing for a row that is bad, and notes why. */
  attempt<T>(row: Row, work: () => T): T | undefined {
    try {
      return this.bad.has(row) ? undefined : work();
    } catch (error) {
      return this.fail(row, error);
    }
  }

  private fail(row: Row, error: unknown): undefined {
    if (!(error instanceof BadCell)) throw error;
    this.reject(row, error.column, error.message);
  }

  /** Returns the problems, in which case nothing was stored. */
  private async store(changes: Creation[]): Promise<Problem[]> {
    const { tx, caller, lists } = this.run;
    await lists.flush(tx);
    if (changes.length === 0) return [];
    await sql`savepoint batch`.execute(tx.db);
    try {
      await writeAll(tx, caller, changes, { importing: true });
      await sql`release savepoint batch`.execute(tx.db);
      return [];
    } catch (error) {
      if (!(error instanceof Refusal) || error.problems.length === 0) throw error;
      await sql`rollback to savepoint batch`.execute(tx.db);
      return error.problems;
    }
  }

  private count(row: Row, { changes, added, leftOut, done }: Planned): void {
    const { created } = this.run;
    for (const { type } of changes) created.set(type, (created.get(type) ?? 0) + 1);
    if (leftOut)
      this.leftOut
        .set(leftOut, this.leftOut.get(leftOut) ?? [])
        .get(leftOut)
        ?.push(row.line);
    else if (added || changes.length > 0) this.imported++;
    else this.known++;
    done?.();
  }

  /** A row is stored whole or not at all. Later rows may lean on a bad one, so the rest are planned afresh. */
  private async importBatch(rows: Row[], planner: Planner): Promise<void> {
    const plan = await planner(rows);
    const planned = new Map<Row, Planned>();
    for (const row of rows) {
      try {
        if (!this.bad.has(row)) planned.set(row, await plan(row));
      } catch (error) {
        this.fail(row, error);
      }
    }
    const changes = [...planned].flatMap(([row, { changes }]) =>
      changes.map((change) => ({ row, change })),
    );
    const problems = await this.store(changes.map(({ change }) => change));
    for (const [index, own] of groupBy(problems, ({ row }) => row ?? -1)) {
      const cause = changes[index];
      if (!cause) throw new Refusal(422, own[0]?.message ?? "");
      for (const { path, message } of own)
        this.reject(
          cause.row,
          cause.change.columns?.[path.at(-1) ?? ""] ?? cause.change.columns?.[path[0] ?? ""],
          message,
        );
    }
    if (problems.length > 0)
      return this.importBatch(
        rows.filter((row) => !this.bad.has(row)),
        planner,
      );
    for (const [row, one] of planned) this.count(row, one);
  }

  async importRows(rows: Row[], planner: Planner): Promise<void> {
    for (const some of chunks(rows, ROWS_AT_A_TIME)) {
      await this.importBatch(some, planner);
      await this.run.advance(some.length);
    }
  }
}
