import { fork } from "node:child_process";
import { once } from "node:events";
import { runWorker, WORKER_CONNECTIONS } from "#core/jobs/worker";
import { log } from "#core/log";
import { type CommonOptions, handDown, stopRequested, withSite } from "./open-site";

const RESTART_DELAY_MS = 2000;
const STOP_TIMEOUT_MS = 10_000;
/** Imports make many short-lived objects, and the usual 16 MB is collected too often. */
const execArgv = [...process.execArgv, "--max-semi-space-size=32"];

/** The queue can end its process when the database goes away, so the command is only the supervisor. */
export async function work(options: CommonOptions): Promise<void> {
  const stopping = stopRequested();
  if (process.connected)
    return withSite({ ...options, connections: WORKER_CONNECTIONS }, ({ site }) =>
      runWorker(site, stopping),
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
  const launch = () =>
    fork(new URL("../../bin/accessio.js", import.meta.url), ["worker"], { execArgv }).once(
      "exit",
      onExit,
    );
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
