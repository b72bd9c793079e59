// Frees the jobs that a dead worker had taken.

import type { WorkerEvents } from "graphile-worker";
import { sql } from "kysely";
import { LOCKS } from "#db/locks";
import { log } from "../log";
import type { Site } from "../site";

const RESCUE_INTERVAL_MS = 5000;

/**
 * The queue keeps a killed worker's jobs locked for four hours. So each worker holds an advisory
 * lock under its id, and frees the jobs of any id whose lock is gone.
 */
async function rescueJobs({ db }: Site): Promise<void> {
  await sql`
    select graphile_worker.force_unlock_workers(array(
      select locked_by from (
        select distinct locked_by from graphile_worker.jobs where locked_at < now() - interval '5 seconds'
      ) workers
      where pg_try_advisory_xact_lock(${LOCKS.worker}, hashtext(locked_by))
    ))`.execute(db);
}

/** Returns the function that stops watching. */
export function watchWorkers(site: Site, events: WorkerEvents) {
  let id: string | undefined;
  let holder: Promise<{ release(destroy: true): void }> | undefined;
  const hold = async () => {
    const client = await site.pool.connect();
    client.once("error", release);
    await client.query("select pg_advisory_lock($1, hashtext($2))", [LOCKS.worker, id]);
    return client;
  };
  const release = () => {
    holder?.then((client) => client.release(true)).catch(() => {});
    holder = undefined;
  };
  const tick = async () => {
    try {
      holder ??= hold();
      await holder;
      await rescueJobs(site);
    } catch (error) {
      release();
      log.warn({ err: error }, "Could not look for abandoned jobs");
    }
  };
  events.once("pool:create", ({ workerPool }) => {
    id = workerPool.id;
    void tick();
  });
  const timer = setInterval(tick, RESCUE_INTERVAL_MS);
  return () => {
    clearInterval(timer);
    release();
  };
}
