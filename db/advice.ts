// What can be wrong with a PostgreSQL that the operator provides, and what to do about it.
import pg from "pg";
import type { Connection } from "./connection";

const OLDEST_VERSION = 15;

const codeOf = (error: unknown) =>
  error instanceof Error && "code" in error ? String(error.code) : "";

/** A sentence to put after the reason why `url` could not be reached, or nothing. */
export function adviceOnConnecting(url: string, error: unknown): string | undefined {
  if (/CERT|UNABLE_TO_VERIFY/.test(codeOf(error)))
    return "Unlike in psql, sslmode=require checks the server's certificate and name. Add sslrootcert=FILE to trust the certificate, or use sslmode=no-verify to encrypt without checking.";
  if (codeOf(error) === "ERR_INVALID_URL" || /^[^/]*\/\/[^/?#@]*[/?#][^=]*@/.test(url))
    return "If the password holds / ? or #, leave it out of the address and set PGPASSWORD.";
  return undefined;
}

async function readFacts({ pool }: Connection) {
  const { rows } = await pool.query(`
    select current_database() as database, current_user as role,
      current_setting('server_encoding') as encoding,
      current_setting('server_version_num')::int / 10000 as version,
      to_regclass('kysely_migration') is not null as used`);
  const { database, role, encoding, version, used } = rows[0];
  return {
    database: pg.escapeIdentifier(database),
    role: pg.escapeIdentifier(role),
    encoding: String(encoding),
    version: Number(version),
    used: Boolean(used),
  };
}

/** Refuses to begin in an unfit database. One that holds a site must still open, so it only gets a warning. */
export async function checkDatabase(connection: Connection): Promise<string | undefined> {
  const { database, role, encoding, version, used } = await readFacts(connection);
  const fault =
    version < OLDEST_VERSION
      ? `The server runs PostgreSQL ${version}, and Accessio needs ${OLDEST_VERSION} or later.`
      : encoding !== "UTF8" &&
        `The database ${database} is encoded as ${encoding}, and Accessio needs UTF8 for letters such as β. Make another with: CREATE DATABASE … OWNER ${role} ENCODING 'UTF8' LOCALE 'C' TEMPLATE template0;`;
  if (!fault) return undefined;
  if (used) return `${fault} Move the site there with accessio backup and accessio restore.`;
  // SQL_ASCII stores any bytes, so nothing is lost in it.
  if (encoding === "SQL_ASCII" && version >= OLDEST_VERSION) return fault;
  throw new Error(fault);
}

/** The error of a migration, with advice if it came from a lack of rights. */
export async function explainRights(connection: Connection, error: unknown): Promise<unknown> {
  // The second is what a role gets that may use no schema at all.
  if (!(error instanceof Error) || !["42501", "3F000"].includes(codeOf(error))) return error;
  const { database, role } = await readFacts(connection);
  return new Error(
    `The role ${role} may not set up the database ${database} (${error.message}). It must own the database and Accessio's tables in it. Connect as their owner, or have a superuser run: ALTER DATABASE ${database} OWNER TO ${role};`,
    { cause: error },
  );
}
