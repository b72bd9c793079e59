import { fork } from "node:child_process";
import { once } from "node:events";
import { log } from "#base/log";
import type { Task } from "#core/tasks/enqueue";
import { largeJobTask } from "#features/worker/tasks";
import { runWorker, WORKER_CONNECTIONS } from "#features/worker/worker";
import { type CommonOptions, handDown, stopRequested, withSite } from "./open-site";

const RESTART_DELAY_MS = 2000;
const STOP_TIMEOUT_MS = 10_000;
/** Imports make many short-lived objects, and the usual 16 MB is collected too often. */
const execArgv = [...process.execArgv, "--max-semi-space-size=32"];

/** One for its transaction, and one to report progress. */
const JOB_CONNECTIONS = 2;

const forkWorker = (env = process.env) =>
  fork(new URL("../../bin/accessio.js", import.meta.url), ["worker"], { execArgv, env });

/** Gives each run a process of its own, so that it holds up no other job, and its memory is given back. */
const apart = (task: Task): Task => ({
  ...task,
  async run(site, payload, last) {
    // The last run only records that the job has failed.
    if (last) return task.run(site, payload, last);
    const child = forkWorker({ ...process.env, ACCESSIO_JOB: JSON.stringify(payload) });
    const [code, signal] = await once(child, "exit");
    if (code !== 0) throw new Error(`The job's process ended with ${signal ?? `code ${code}`}`);
  },
});

/** It ends with its worker and not before, since the queue then gives the job to another. */
function runOneJob(options: CommonOptions, payload: string): Promise<void> {
  if (!process.connected) process.exit(1);
  process.once("disconnect", () => process.exit(1));
  return withSite({ ...options, connections: JOB_CONNECTIONS }, ({ site }) =>
    largeJobTask(site).run(site, JSON.parse(payload)),
  );
}

/** The queue can end its process when the database goes away, so the command is only the supervisor. */
export async function work(options: CommonOptions): Promise<void> {
  const stopping = stopRequested();
  if (process.env.ACCESSIO_JOB) return runOneJob(options, process.env.ACCESSIO_JOB);
  if (process.connected)
    return withSite({ ...options, connections: WORKER_CONNECTIONS }, ({ site }) =>
      runWorker(site, stopping, apart(largeJobTask(site))),
    );
  await withSite(options, async (opened) => {
    handDown(opened, options);
    const stop = superviseWorker();
    console.log("The worker is running. Ctrl-C stops it.");
    await stopping;
    await stop();
  });
}

/** Keeps a worker running in a process of its own, so that a long job never holds up a request. */
export function superviseWorker(): () => Promise<void> {
  let restart: NodeJS.Timeout | undefined;
  const onExit = () => {
    restart = setTimeout(() => {
      log.warn("The worker ended; starting another");
      child = launch();
    }, RESTART_DELAY_MS);
  };
  const launch = () => forkWorker().once("exit", onExit);
  let child = launch();
  return async () => {
    clearTimeout(restart);
    child.off("exit", onExit);
    if (!child.kill("SIGTERM")) return;
    // A job that is cut short is taken up again at the next start.
    const deadline = setTimeout(() => child.kill("SIGKILL"), STOP_TIMEOUT_MS);
    await once(child, "exit");
    clearTimeout(deadline);
  };
}
