// Starts a fresh site for each measurement, and reads what its processes use.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openEmbeddedServer } from "#db/embedded/server";
import { childrenOf, joinSite, startAccessio } from "#testing/command";
import { removeDataFolder, scratchPath } from "#testing/folders";

export async function withFreshSite(work, settings = {}, env = {}) {
  const folder = scratchPath();
  const config = join(folder, "settings.json");
  mkdirSync(folder);
  writeFileSync(config, JSON.stringify(settings));
  const server = await startAccessio(["--data", folder, "--config", config], { env });
  const database = await openEmbeddedServer(folder);
  const site = joinSite(database.url, server.url);
  const watching = setInterval(() => noteJobMemory(server), 200);
  try {
    return await work({ server, site, folder, databaseUrl: database.url });
  } finally {
    clearInterval(watching);
    await site.pool.end();
    await server.stop();
    await database.leave();
    removeDataFolder(folder);
    process.stderr.write(server.output.stderr);
  }
}

export function stopwatch() {
  const start = performance.now();
  return () => (performance.now() - start) / 1000;
}

/** In MB. Linux only. */
export const residentMemory = (pid, figure = "VmRSS") =>
  Number(new RegExp(`${figure}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) /
  1024;

const peakOf = (pids) => Math.max(0, ...pids.map((pid) => residentMemory(pid, "VmHWM")));

/** A large job's process is gone by the time that anyone asks. */
function noteJobMemory(server) {
  try {
    const jobs = childrenOf(server.pid).flatMap(childrenOf);
    server.jobMemory = Math.max(server.jobMemory ?? 0, peakOf(jobs));
  } catch {
    // It ended while it was being read.
  }
}

/** The most that the web server, the worker or a large job has had. */
export const peakMemory = ({ pid, jobMemory = 0 }) =>
  Math.max(jobMemory, peakOf([pid, ...childrenOf(pid)]));

/** Prints a figure beside its target, if it has one. A miss fails the run. */
export function report(what, value, unit, target) {
  const missed = value > target;
  if (missed) process.exitCode = 1;
  const verdict = target === undefined ? "" : `${missed ? "MISSES" : "within"} ${target}`;
  console.log(
    `${what.padEnd(58)} ${value.toFixed(value < 100 ? 2 : 0).padStart(8)} ${unit.padEnd(3)} ${verdict}`,
  );
}

/** Sends JSON or a form as this person, or a GET without either, and gives the JSON of a good reply. */
export const clientOf =
  ({ url }, person) =>
  async (path, body, method = body ? "POST" : "GET") => {
    const json = body && !(body instanceof FormData);
    const reply = await fetch(url + path, {
      method,
      body: json ? JSON.stringify(body) : body,
      headers: {
        accept: "application/json",
        ...(person && { authorization: person.authorization }),
        ...(json && { "content-type": "application/json" }),
      },
    });
    assert.ok(reply.ok, reply.ok || `${path}: ${await reply.text()}`);
    return reply.json();
  };

/** The same for two rates, where more is better. */
export function reportRatio(what, ours, theirs, target) {
  const missed = ours / theirs < target;
  if (missed) process.exitCode = 1;
  const rates = [ours, theirs].map((rate) => rate.toFixed(0).padStart(5)).join(" /s against");
  console.log(
    `${what.padEnd(32)} ${rates} ${(ours / theirs).toFixed(2).padStart(6)} x  ${missed ? "MISSES" : "meets"} ${target}`,
  );
}
