import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import {
  type JobHelpers,
  Logger,
  parseCronItems,
  run,
  runOnce,
  type TaskList,
  type WorkerEvents,
  type WorkerPool,
} from "graphile-worker";
import { isObject } from "#base/json";
import { log } from "#base/log";
import { DAY_MS } from "#base/text";
import type { Site } from "#core/site";
import { attemptsOf, enqueue, jobsHeldBy, type Task } from "#core/tasks/enqueue";
import { watchWorkers } from "./rescue";
import { largeJobTask, tasksOf } from "./tasks";

/** Four for the site's own work, beside one for each kind of host that may be slow. */
const CONCURRENCY = 8;
/** These have slots of their own. Each may take most of a gigabyte. */
const LARGE_JOBS_AT_ONCE = 4;
/** A job holds one for its transaction and takes another to report progress. */
export const WORKER_CONNECTIONS = 2 * CONCURRENCY + 4;
/** New jobs announce themselves; this finds those that are due again or were rescued. */
const POLL_MS = 700;
const SETTLE_MS = 5;
const RESTART_DELAY_MS = 2000;

function options(site: Site, tasks: Task[]) {
  const taskList: TaskList = Object.fromEntries(
    tasks.map((task) => [
      task.name,
      (payload: unknown, { job }: JobHelpers) =>
        task.run(site, isObject(payload) ? payload : {}, job.attempts >= job.max_attempts),
    ]),
  );
  const logger = new Logger(() => (level, message) => {
    log[level === "error" || level === "warning" ? "warn" : "debug"](message);
  });
  return { pgPool: site.pool, taskList, logger, noHandleSignals: true };
}

/**
 * Runs the jobs that are due, and returns when none is left. The queue notes a job's end without
 * waiting for the write, and until then hides the next one in line; so one pass is not enough.
 */
export async function runDueJobs(site: Site): Promise<void> {
  const events = new EventEmitter() as WorkerEvents;
  let busy: string | undefined;
  events.once("job:start", ({ worker }) => {
    busy = worker.workerPool.id;
  });
  await runOnce({ ...options(site, [...tasksOf(site), largeJobTask(site)]), events });
  if (!busy) return;
  while ((await jobsHeldBy(site, busy)).length > 0) await sleep(SETTLE_MS);
  await runDueJobs(site);
}

/** Nothing announces the next job in line, such as the next mail, so each would wait for a poll. */
function callNextInLine(site: Site, events: WorkerEvents): void {
  const call = async (pool: WorkerPool, ended: string) => {
    const nextPoll = Date.now() + POLL_MS;
    while (Date.now() < nextPoll && (await jobsHeldBy(site, pool.id)).includes(ended))
      await sleep(SETTLE_MS);
    pool.nudge(1);
  };
  events.on("job:complete", ({ worker, job }) => {
    if (job.job_queue_id === null) return;
    call(worker.workerPool, String(job.id)).catch((err) =>
      log.debug({ err }, "Left to the next poll"),
    );
  });
}

/** Runs until it is told to stop, or until the queue gives up on the database. */
async function workOnce(
  site: Site,
  tasks: Task[],
  concurrency: number,
  stopping: Promise<void>,
): Promise<void> {
  for (const task of tasks.filter(({ atStart }) => atStart)) {
    await enqueue(site, task, [{ payload: {}, key: "start" }]);
  }
  const parsedCronItems = parseCronItems(
    tasks.flatMap((task) =>
      task.schedule
        ? // A run that fell while the site was down is made up for.
          [
            {
              task: task.name,
              match: task.schedule,
              options: {
                backfillPeriod: task.atStart ? 0 : DAY_MS,
                maxAttempts: attemptsOf(task),
              },
            },
          ]
        : [],
    ),
  );
  const events = new EventEmitter() as WorkerEvents;
  const broken = new AbortController();
  const brokenOff = once(broken.signal, "abort");
  const stopWatching = watchWorkers(site, events, () => broken.abort());
  // Otherwise the queue would carry on with one worker fewer, and that one's job locked.
  events.once("worker:fatalError", () => broken.abort());
  callNextInLine(site, events);
  try {
    const runner = await run({
      ...options(site, tasks),
      concurrency,
      pollInterval: POLL_MS,
      parsedCronItems,
      events,
    });
    await Promise.race([stopping, brokenOff, runner.promise]).finally(() => runner.stop());
  } finally {
    stopWatching();
  }
}

/** `largeJobs` is the task that runs those, which may do so in other processes. */
export async function runWorker(
  site: Site,
  stopping: Promise<void>,
  largeJobs = largeJobTask(site),
): Promise<void> {
  const stopped = stopping.then(() => true);
  const keepWorking = async (tasks: Task[], concurrency: number) => {
    do {
      await workOnce(site, tasks, concurrency, stopping).catch((err) =>
        log.warn({ err }, "The worker has stopped"),
      );
    } while (!(await Promise.race([stopped, sleep(RESTART_DELAY_MS)])));
  };
  await Promise.all([
    keepWorking(tasksOf(site), CONCURRENCY),
    keepWorking([largeJobs], LARGE_JOBS_AT_ONCE),
  ]);
}
