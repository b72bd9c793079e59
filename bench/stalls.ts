// Sends the worst input of each reader, and times how long others wait meanwhile.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { chromium } from "@playwright/test";
import { launchOptions } from "#testing/browser";
import { scratchPath } from "#testing/folders";
import { addPerson } from "#testing/people";
import { report, withFreshSite } from "./measure";
import { signedInPage } from "./sequences";
import { WORST_INPUTS } from "./worst-inputs";

const TARGET_MS = 250;

/** Like `fetch` for this person, but it reads the whole reply, and insists on a status. */
const senderOf =
  ({ url }, { authorization }, cookie) =>
  async (status, path, body, { method = body ? "POST" : "GET", headers = {} } = {}) => {
    const raw = body instanceof FormData || body instanceof Uint8Array;
    const reply = await fetch(url + path, {
      method,
      body: raw || !body ? body : JSON.stringify(body),
      headers: {
        accept: "application/json",
        ...(headers.accept === "text/html" ? { cookie } : { authorization }),
        ...(body && !(body instanceof FormData) && { "content-type": "application/json" }),
        ...headers,
      },
    });
    const text = await reply.text();
    assert.equal(reply.status, status, `${path}: ${reply.status} ${text.slice(0, 500)}`);
    return text;
  };

async function sessionOf(server, person) {
  const browser = await chromium.launch(launchOptions());
  const cookies = await (await signedInPage(browser, server, person)).context().cookies();
  await browser.close();
  return cookies.map(({ name, value }) => `${name}=${value}`).join("; ");
}

async function timeAll({ server, site }, file, chosen) {
  const person = await addPerson(site, "sender", { level: "full" });
  const send = senderOf(server, person, await sessionOf(server, person));
  // The first request for a page or a route loads its code.
  await send(200, "/", undefined, { headers: { accept: "text/html" } });
  await send(404, "/taxa/");
  await send(200, "/taxa/", undefined, { headers: { accept: "text/html" } });
  await send(200, "/api/loculus/groups");
  const timer = new Worker(new URL("health-timer.js", import.meta.url), {
    workerData: `${server.url}/health`,
  });
  async function longestWait() {
    await sleep(300);
    timer.postMessage("ask");
    return (await once(timer, "message"))[0];
  }
  async function time(what, ...request) {
    await longestWait();
    writeFileSync(file, "");
    const reply = await send(...request);
    const waited = await longestWait();
    const turns = readFileSync(file, "utf8").split("\n").map(Number);
    report(
      `${what}: longest turn`,
      turns.reduce((a, b) => Math.max(a, b)),
      "ms",
      TARGET_MS,
    );
    report("  longest wait for /health", waited, "ms");
    return reply;
  }
  try {
    for (const [name, run] of Object.entries(WORST_INPUTS))
      if (!chosen || chosen.split(",").includes(name)) await run({ site, send, time });
  } finally {
    await timer.terminate();
  }
}

/** `chosen` names some of the kinds of input, with commas between them. */
export async function stalls(chosen) {
  const file = scratchPath();
  const env = {
    NODE_OPTIONS: `--import=${new URL("stall-probe.js", import.meta.url)}`,
    STALLS_FILE: file,
  };
  await withFreshSite((running) => timeAll(running, file, chosen), {}, env);
  rmSync(file);
}
