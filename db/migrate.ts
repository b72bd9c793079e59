import { runMigrations } from "graphile-worker";
import { type Migration, Migrator, sql } from "kysely";
import { explainRights } from "./advice";
import type { Connection, Database } from "./connection";
import { LOCKS } from "./locks";
import { items } from "./migrations/0001-items";
import { accounts } from "./migrations/0002-accounts";
import { services } from "./migrations/0003-services";
import { jobs } from "./migrations/0004-jobs";
import { sequences } from "./migrations/0005-sequences";
import { grants } from "./migrations/0006-grants";
import { datasets } from "./migrations/0007-datasets";
import { scale } from "./migrations/0008-scale";
import { operations } from "./migrations/0009-operations";
import { joined } from "./migrations/0010-joined";
import { tombstones } from "./migrations/0011-tombstones";
import { subjects } from "./migrations/0012-subjects";
import { turns } from "./migrations/0013-turns";
import { refusedMail } from "./migrations/0014-refused-mail";
import { previews } from "./migrations/0015-previews";

/** In order. A released migration is never edited; a change is a new one at the end. */
const STATEMENTS = {
  "0001-items": items,
  "0002-accounts": accounts,
  "0003-services": services,
  "0004-jobs": jobs,
  "0005-sequences": sequences,
  "0006-grants": grants,
  "0007-datasets": datasets,
  "0008-scale": scale,
  "0009-operations": operations,
  "0010-joined": joined,
  "0011-tombstones": tombstones,
  "0012-subjects": subjects,
  "0013-turns": turns,
  "0014-refused-mail": refusedMail,
  "0015-previews": previews,
};

export const MIGRATION_NAMES = Object.keys(STATEMENTS);

const migrations: Record<string, Migration> = Object.fromEntries(
  Object.entries(STATEMENTS).map(([name, statements]) => [
    name,
    { up: async (db: Database) => void (await sql.raw(statements).execute(db)) },
  ]),
);

/** Brings the schema up to date, or up to `last`, and returns the names of the migrations that it ran. */
export async function migrate(
  { db, pool }: Connection,
  { last }: { last?: string } = {},
): Promise<string[]> {
  const guard = await pool.connect();
  try {
    await guard.query("select pg_advisory_lock($1)", [LOCKS.migration]);
    await runMigrations({ pgPool: pool });
    const migrator = new Migrator({ db, provider: { getMigrations: async () => migrations } });
    const { error, results = [] } = await (last
      ? migrator.migrateTo(last)
      : migrator.migrateToLatest());
    if (error) throw error;
    return results.map((result) => result.migrationName);
  } catch (error) {
    throw await explainRights({ db, pool }, error);
  } finally {
    // Closing the connection frees the lock.
    guard.release(true);
  }
}
