import { Kysely, PostgresDialect, type Transaction } from "kysely";
import pg from "pg";
import { prepareMarked } from "./prepared";
import type { Tables } from "./tables";

export type Database = Kysely<Tables>;
export type DatabaseTransaction = Transaction<Tables>;

export interface Connection {
  db: Database;
  pool: pg.Pool;
}

interface Options {
  /** A statement that runs for longer is cut off. Zero means never. */
  statementSeconds: number;
  connections?: number;
  onError(error: Error): void;
}

export function connect(
  url: string,
  { statementSeconds, connections = 10, onError }: Options,
): Connection {
  const types = new pg.TypeOverrides();
  // Counts and event ids stay far below 2^53.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  // A day is not a moment, and must not shift with the time zone.
  types.setTypeParser(pg.types.builtins.DATE, String);
  const pool = new pg.Pool({
    connectionString: url,
    max: connections,
    connectionTimeoutMillis: 10_000,
    statement_timeout: statementSeconds * 1000,
    // Compiling costs more than it saves on these queries, whose estimates run high.
    options: "-c jit=off -c timezone=UTC",
    types,
  });
  // Without listeners, a restart of PostgreSQL would end this process.
  pool.on("error", onError);
  pool.on("connect", (client) => prepareMarked(client.on("error", onError)));
  return { pool, db: new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) }) };
}
