// A whole database as one stream of lines: a header, each table in COPY's text format, and the
// sequences. The embedded server comes with no pg_dump.
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import pg from "pg";
import { from as copyFrom, to as copyTo } from "pg-copy-streams";
import { z } from "zod";
import type { Connection } from "./connection";
import { MIGRATION_NAMES, migrate } from "./migrate";

const FORMAT = "accessio-backup";
const END_OF_TABLE = "\\.\n";
/** Jobs that have yet to finish, as the queue takes them. */
const JOBS = "pending_jobs";
const PENDING_JOBS = `
  select t.identifier, j.payload, q.queue_name, j.run_at, j.max_attempts, j.key as job_key, j.priority, null as flags
  from graphile_worker._private_jobs j join graphile_worker._private_tasks t on t.id = j.task_id
  left join graphile_worker._private_job_queues q on q.id = j.job_queue_id
  where j.attempts < j.max_attempts or j.locked_at is not null order by j.id`;

const headerSchema = z.object({
  format: z.literal(FORMAT),
  made: z.string(),
  migrations: z.array(z.string()).min(1),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
  sequences: z.record(z.string(), z.string()),
});

export type Header = z.infer<typeof headerSchema>;
type Table = Header["tables"][number];

const quoted = pg.escapeIdentifier;
const target = ({ name, columns }: Table) => `${quoted(name)} (${columns.map(quoted)})`;

/** Each after those that it refers to. */
async function listTables(client: pg.PoolClient): Promise<Table[]> {
  const { rows } = await client.query<Table>(`
    with recursive ranked (id, depth) as (
      select oid, 0 from pg_class where relkind = 'r' and relnamespace = current_schema()::regnamespace and relname not like 'kysely\\_%'
      union
      select conrelid, depth + 1 from ranked join pg_constraint on confrelid = id and conrelid <> id
    )
    select relname as name,
      array(select attname::text from pg_attribute where attrelid = id and attnum > 0 and not attisdropped order by attnum) as columns
    from ranked join pg_class on oid = id group by id, relname order by max(depth), relname`);
  return rows;
}

async function readHeader(client: pg.PoolClient): Promise<Header> {
  const { rows } = await client.query<Pick<Header, "migrations" | "sequences">>(`
    select array(select name::text from kysely_migration order by name) as migrations,
      (select coalesce(json_object_agg(sequencename, last_value::text), '{}') from pg_sequences
        where schemaname = current_schema() and last_value is not null) as sequences`);
  const tables = await listTables(client);
  return headerSchema.parse({ format: FORMAT, made: new Date().toISOString(), ...rows[0], tables });
}

/** Reads one snapshot, so the site can go on writing meanwhile. */
export async function* dump({ pool }: Connection): AsyncGenerator<string | Buffer> {
  const client = await pool.connect();
  try {
    await client.query(
      "begin isolation level repeatable read read only; set local datestyle = iso",
    );
    const header = await readHeader(client);
    yield `${JSON.stringify(header)}\n`;
    for (const source of [...header.tables.map(target), `(${PENDING_JOBS})`]) {
      yield* client.query(copyTo(`copy ${source} to stdout`));
      yield END_OF_TABLE;
    }
  } finally {
    client.release(true);
  }
}

/** Cuts a stream into the parts that `dump` joined. */
class Parts {
  private rest: Buffer = Buffer.alloc(0);

  constructor(private readonly pieces: AsyncIterator<Buffer>) {}

  /** What comes before the next `end`, which must be at the start of a line unless it is a line end. */
  async *until(end: string): AsyncGenerator<Buffer> {
    const mark = end === "\n" ? end : `\n${end}`;
    for (let first = true; ; first = false) {
      while (first && this.rest.length < end.length) await this.readMore();
      const empty = first && this.rest.subarray(0, end.length).toString() === end;
      const at = empty ? -1 : this.rest.indexOf(mark);
      if (empty || at >= 0) {
        yield this.take(at + 1);
        this.take(mark.length - 1);
        return;
      }
      yield this.take(Math.max(0, this.rest.length - mark.length));
      await this.readMore();
    }
  }

  /** Reading to the very end is what makes the decompressor compare its checksum. */
  async finish(): Promise<void> {
    if (this.rest.length > 0 || !(await this.pieces.next()).done)
      throw new Error("It goes on past its end");
  }

  private take(length: number): Buffer {
    const taken = this.rest.subarray(0, length);
    this.rest = this.rest.subarray(length);
    return taken;
  }

  private async readMore(): Promise<void> {
    const { done, value } = await this.pieces.next();
    if (done) throw new Error("It is cut short");
    this.rest = Buffer.concat([this.rest, value]);
  }
}

export const startsBackup = (text: string) => text.startsWith(`{"format":"${FORMAT}"`);

async function parseHeader(parts: Parts): Promise<Header> {
  let line = "";
  for await (const piece of parts.until("\n")) {
    line += piece;
    if (line.length > 1_000_000) break;
  }
  if (!startsBackup(line)) throw new Error("It is not a backup of Accessio");
  const header = headerSchema.parse(JSON.parse(line));
  if (header.migrations.some((name) => !MIGRATION_NAMES.includes(name)))
    throw new Error("It was made by a later version of Accessio");
  return header;
}

/** A failed restore leaves empty tables, which the same backup can still fill. */
async function requireEmpty({ pool }: Connection, { migrations }: Header): Promise<void> {
  const [{ made }] = (await pool.query("select to_regclass('items') is not null as made")).rows;
  const inUse = `select where exists (select from items) or exists (select from kysely_migration where name <> all($1))`;
  if (made && (await pool.query(inUse, [migrations])).rowCount)
    throw new Error("The database is not empty. Restore into a new data folder or a new database");
}

async function fill(client: pg.PoolClient, parts: Parts, { tables, sequences }: Header) {
  const copy = (into: string) =>
    pipeline(
      Readable.from(parts.until(END_OF_TABLE)),
      client.query(copyFrom(`copy ${into} from stdin`)),
    );
  for (const table of tables) {
    // What the triggers would add or check is in the backup already. Foreign keys stay on.
    await client.query(`alter table ${quoted(table.name)} disable trigger user`);
    await copy(target(table));
    await client.query(`alter table ${quoted(table.name)} enable trigger user`);
  }
  await client.query(`create temporary table ${JOBS} of graphile_worker.job_spec on commit drop`);
  await copy(JOBS);
  await client.query(
    `select count(*) from graphile_worker.add_jobs(array(select job::graphile_worker.job_spec from ${JOBS} job))`,
  );
  for (const [name, value] of Object.entries(sequences))
    await client.query("select setval($1, $2)", [quoted(name), value]);
  await parts.finish();
}

/** Rebuilds the schema as it was then, and stores all of the backup or none. Later migrations are left to the caller. */
export async function load(connection: Connection, source: AsyncIterable<Buffer>): Promise<Header> {
  const parts = new Parts(source[Symbol.asyncIterator]());
  const header = await parseHeader(parts);
  await requireEmpty(connection, header);
  await migrate(connection, { last: header.migrations.at(-1) });
  const client = await connection.pool.connect();
  try {
    await client.query("begin");
    await fill(client, parts, header);
    await client.query("commit");
    await client.query("analyze");
    return header;
  } finally {
    client.release(true);
  }
}
