// Frees the jobs that are locked and that nobody runs.

import type { WorkerEvents } from "graphile-worker";
import { sql } from "kysely";
import { log } from "#base/log";
import type { Site } from "#core/site";
import { jobsHeldBy } from "#core/tasks/enqueue";
import { LOCKS } from "#db/locks";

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

/**
 * If the database goes down between locking a job and saying so, a live worker holds a job that it
 * never received. A job looks the same just as it starts or ends, so it must be seen twice.
 */
function strayJobCheck(site: Site, events: WorkerEvents) {
  const running = new Set<string>();
  let suspects: string[] = [];
  events.on("job:start", ({ job }) => running.add(String(job.id)));
  events.on("job:complete", ({ job }) => running.delete(String(job.id)));
  return async (worker: string): Promise<boolean> => {
    const held = await jobsHeldBy(site, worker);
    const before = suspects;
    suspects = held.filter((id) => !running.has(id));
    return suspects.some((id) => before.includes(id));
  };
}

/** Returns the function that stops watching. `startOver` gives up this worker's id, and so its locks. */
export function watchWorkers(site: Site, events: WorkerEvents, startOver: () => void) {
  const holdsStrayJob = strayJobCheck(site, events);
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
      if (id && (await holdsStrayJob(id))) {
        log.warn("The worker holds a job that it never received, and starts over");
        startOver();
      }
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
