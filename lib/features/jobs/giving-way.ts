// A job is one transaction, and holds what it has written, such as a new taxon's name, until it
// ends. If something much smaller needs the same, the large job is undone so that it can start over.

import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import { log } from "#base/log";
import { inTransaction, type Site, type Tx } from "#core/site";

const LOOK_INTERVAL_MS = 300;
/** Jobs that are closer in size than this wait for each other. */
const SIZE_RATIO = 4;

export class GaveWay extends Error {}

/** Tells other connections the size of this one's job, and gives its process id. */
async function announceSize({ db }: Tx, bytes: number): Promise<number> {
  const { rows } = await sql<{ pid: number }>`
    select pg_backend_pid() as pid, set_config('application_name', ${`large job ${bytes}`}, true)`.execute(
    db,
  );
  return rows[0]?.pid ?? 0;
}

/** Ending the connection frees its locks at once, even in the middle of a statement. */
async function endIfInTheWay({ db }: Site, pid: number, bytes: number): Promise<boolean> {
  const { rows } = await sql`
    select pg_terminate_backend(${pid}) where exists (
      select from pg_stat_activity
      where case when wait_event_type = 'Lock' and backend_type = 'client backend'
          then ${pid} = any(pg_blocking_pids(pid)) end
        and coalesce(substring(application_name from '^large job ([0-9]+)$')::bigint * ${SIZE_RATIO} < ${bytes}, true)
    )`.execute(db);
  return rows.length > 0;
}

/** Says whether it ended the connection before `signal` called it off. */
async function watch(
  site: Site,
  pid: number,
  bytes: number,
  signal: AbortSignal,
): Promise<boolean> {
  while (await sleep(LOOK_INTERVAL_MS, true, { signal }).catch(() => false)) {
    const ended = await endIfInTheWay(site, pid, bytes).catch((err) =>
      log.debug({ err }, "Could not see who waits for a job"),
    );
    if (ended) return true;
  }
  return false;
}

/** The transaction of a large job. If it `givesWay`, it may end in `GaveWay`. */
export async function inLargeTransaction(
  site: Site,
  { bytes, givesWay }: { bytes: number; givesWay: boolean },
  work: (tx: Tx) => Promise<void>,
): Promise<void> {
  const done = new AbortController();
  let ended: Promise<boolean> | undefined;
  await inTransaction(site, async (tx) => {
    const pid = await announceSize(tx, bytes);
    if (givesWay) ended = watch(site, pid, bytes, done.signal);
    await work(tx).finally(() => {
      done.abort();
      return ended;
    });
    if (await ended) throw new GaveWay();
  }).catch(async (error) => {
    // On an ended connection the rollback fails too, and hides the first error.
    throw (await ended) ? new GaveWay() : error;
  });
}
