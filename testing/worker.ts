import { once } from "node:events";
import { expect, onTestFinished } from "vitest";
import { runWorker } from "#features/worker/worker";

/** Keeps a worker running until the test ends. */
export function startWorker(site) {
  const stop = new AbortController();
  const working = runWorker(site, once(stop.signal, "abort"));
  onTestFinished(() => {
    stop.abort();
    return working;
  }, 120_000);
}

export const eventually = (read) => expect.poll(read, { timeout: 90_000 });
