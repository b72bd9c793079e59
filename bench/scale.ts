// What a million biosamples do to reads, searches, pages and memory.

import assert from "node:assert/strict";
import { copyFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { accessio, startAccessio } from "#testing/command";
import { removeDataFolder, scratchPath } from "#testing/folders";
import { PASSWORD } from "#testing/people";
import {
  accessionOf,
  KINDS,
  oneOf,
  openGraph,
  randomBatch,
  randomRow,
  SETTINGS,
  SIZES,
  upTo,
} from "./biosamples";
import { applyLoad, percentile } from "./load";
import { clientOf, report, residentMemory, stopwatch, withFreshSite } from "./measure";

const STEP = 100_000;
const RECORDS = 1_000_000;
const STREAMED_BYTES = 150e6;
const LARGE_LAB = SIZES.lab;

/** One in ten belongs to the large lab. */
async function loadUpTo(graph, site, total) {
  for (; graph.held < total; graph.held += STEP) {
    const rows = Array.from({ length: STEP }, (_, index) => ({
      ...randomRow(graph.held + index + 1),
      lab_id: index % 10 === 0 ? LARGE_LAB : upTo(LARGE_LAB - 1),
    }));
    await graph.load(rows, true);
  }
  await site.pool.query("vacuum analyze");
}

async function readTime({ url }, held) {
  const next = () => {
    const accession = accessionOf(upTo(held / 100) * 100 - upTo(49));
    return { path: `/biosamples/${accession}/?frame=embedded`, holds: { [accession]: 1 } };
  };
  return percentile((await applyLoad(url, next, { connections: 1, seconds: 2 })).times, 0.5) * 1000;
}

/** The two sites take turns, as the machine's speed drifts. The first rounds warm them up. */
async function reportReads(server, copy) {
  const small = await startAccessio(["--data", copy, "--config", join(copy, "settings.json")]);
  const rounds = [];
  try {
    for (let round = 0; round < 5; round++)
      rounds.push([await readTime(small, STEP), await readTime(server, RECORDS)]);
  } finally {
    await small.stop();
  }
  const [few, many] = [0, 1].map((side) =>
    percentile(
      rounds.slice(2).map((round) => round[side]),
      0.5,
    ),
  );
  report("Median item read at 100,000", few, "ms");
  report("  at a million, as a multiple of that", many / few, "x", 1.3);
}

async function cookieOf({ url }, { user }) {
  const start = await fetch(`${url}/api/auth/csrf`);
  const jar = (reply) =>
    reply.headers
      .getSetCookie()
      .map((line) => line.split(";")[0])
      .join("; ");
  const body = new URLSearchParams({
    ...(await start.json()),
    login: user.username,
    password: PASSWORD,
  });
  const headers = { cookie: jar(start) };
  const options = { method: "POST", body, headers, redirect: "manual" };
  return jar(await fetch(`${url}/api/auth/callback/credentials`, options));
}

const hits = { '"biosample_term_id"': 25 };
const page = (path, text) => () => ({ path, holds: { [text]: 1 }, page: true });

const ASKED = {
  "All biosamples, with facets": () => ({ path: "/biosamples/", holds: hits }),
  "One facet chosen": () => ({
    path: `/biosamples/?biosample_type=${encodeURIComponent(oneOf(KINDS))}`,
    holds: hits,
  }),
  "Dotted filter": () => ({
    path: `/biosamples/?donor.organism.name=organisms-${upTo(SIZES.organism)}&biosample_type=tissue`,
    holds: hits,
  }),
  "Text search, a rare word": () => ({ path: `/biosamples/?q=${randomBatch()}`, holds: hits }),
  "Text search, a word in one of seven": () => ({ path: "/biosamples/?q=liver", holds: hits }),
  "Text search, all types": () => ({ path: `/search/?q=${randomBatch()}`, holds: hits }),
  "The home page": page("/", "public biosamples"),
};

async function reportSlowest({ url }, title, next, cookie) {
  const request = () => {
    const { page: isPage, ...wanted } = next();
    return {
      ...wanted,
      headers: { ...(cookie && { cookie }), ...(isPage && { accept: "text/html" }) },
    };
  };
  const [elapsed, times] = [stopwatch(), []];
  // One that is far off its target needs no twenty tries to show it.
  while (times.length < 20 && elapsed() < 20)
    times.push(
      ...(await applyLoad(url, request, { connections: 1, seconds: 0, atLeast: 1 })).times,
    );
  report(`  ${title}`, percentile(times, 0.95), "s", 1);
}

async function reportRename(server, { admin }) {
  const title = `Renamed ${Date.now()}`;
  const elapsed = stopwatch();
  await admin(`/labs/labs-${LARGE_LAB}/`, { title }, "PATCH");
  const found = await clientOf(server)(`/biosamples/?lab.title=${encodeURIComponent(title)}`);
  assert.equal(found.total, RECORDS / 10);
  assert.equal(found["@graph"][0].lab.title, title);
  report("Renaming the large lab, until its samples are found by it", elapsed(), "s", 1);
}

async function reportStreaming(server) {
  const reply = await fetch(`${server.url}/biosamples/?limit=all&frame=object`, {
    headers: { "accept-encoding": "identity" },
  });
  const [elapsed, memory] = [stopwatch(), []];
  let bytes = 0;
  for await (const piece of reply.body) {
    if (bytes >= memory.length * 10e6) memory.push(residentMemory(server.pid));
    bytes += piece.length;
    if (bytes > STREAMED_BYTES) break;
  }
  report(`limit=all: the first ${Math.round(bytes / 1e6)} MB`, elapsed(), "s");
  const half = Math.floor(memory.length / 2);
  const [first, second] = [memory.slice(0, half), memory.slice(half)].map((some) =>
    Math.max(...some),
  );
  report("  highest memory in the first half", first, "MB");
  report("  in the second", second, "MB", Math.round(first * 1.2));
}

async function reportBackup({ folder }, copy) {
  const file = join(folder, "site.backup");
  for (const [command, data] of Object.entries({ backup: folder, restore: copy })) {
    const elapsed = stopwatch();
    const { code, stderr } = await accessio([command, file, "--data", data]);
    assert.equal(code, 0, stderr);
    report(`${command} of 100,000, ${Math.round(statSync(file).size / 1e6)} MB`, elapsed(), "s");
  }
  copyFileSync(join(folder, "settings.json"), join(copy, "settings.json"));
}

async function reportSearches(server, graph) {
  const [member, curator] = [await graph.addMember(50), await graph.addMember(50)];
  await graph.admin(`/${curator.user.uuid}/@@privileges`, { level: "full", roles: ["curator"] });
  const cookies = { "a visitor": undefined, "a member of 50 labs": await cookieOf(server, member) };
  for (const [who, cookie] of Object.entries(cookies)) {
    console.log(`95th percentile for ${who}`);
    for (const [title, next] of Object.entries(ASKED))
      await reportSlowest(server, title, next, cookie);
  }
  await reportSlowest(
    server,
    "The queue, if they also curate",
    page("/curate", "In progress"),
    await cookieOf(server, curator),
  );
}

export const atScale = () =>
  withFreshSite(async (running) => {
    const { server, site } = running;
    const [graph, copy] = [await openGraph(running), scratchPath()];
    try {
      await loadUpTo(graph, site, STEP);
      await reportBackup(running, copy);
      await loadUpTo(graph, site, RECORDS);
      await reportReads(server, copy);
    } finally {
      removeDataFolder(copy);
    }
    await reportSearches(server, graph);
    await reportRename(server, graph);
    await reportStreaming(server);
  }, SETTINGS);
