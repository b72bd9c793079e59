// What a million biosamples do to reads, searches, pages and memory.

import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { join } from "node:path";
import { accessio } from "#testing/command";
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
    const accession = accessionOf(upTo(held / 100) * 100);
    return { path: `/biosamples/${accession}/?frame=embedded`, holds: { [accession]: 1 } };
  };
  await applyLoad(url, next, { connections: 1, seconds: 4 });
  return percentile((await applyLoad(url, next, { connections: 1, seconds: 6 })).times, 0.5) * 1000;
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
  const { times } = await applyLoad(url, request, { connections: 1, seconds: 0, atLeast: 20 });
  report(`  ${title}`, percentile(times, 0.95), "s", 1);
}

async function reportRename(server, { admin }) {
  const title = `Renamed ${Date.now()}`;
  const elapsed = stopwatch();
  await admin(`/labs/labs-${LARGE_LAB}/`, { title }, "PATCH");
  const found = await clientOf(server)(`/biosamples/?lab.title=${encodeURIComponent(title)}`);
  assert.equal(found.total, RECORDS / 10 - RECORDS / 100);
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
  }
  report(`limit=all: ${Math.round(bytes / 1e6)} MB`, elapsed(), "s");
  const half = Math.floor(memory.length / 2);
  const [first, second] = [memory.slice(0, half), memory.slice(half)].map((some) =>
    Math.max(...some),
  );
  report("  highest memory in the first half", first, "MB");
  report("  in the second", second, "MB", Math.round(first * 1.2));
}

async function reportBackup({ folder }) {
  const [file, copy] = [join(folder, "site.backup"), scratchPath()];
  for (const [command, data] of Object.entries({ backup: folder, restore: copy })) {
    const elapsed = stopwatch();
    const { code, stderr } = await accessio([command, file, "--data", data]);
    assert.equal(code, 0, stderr);
    report(`${command} of 100,000, ${Math.round(statSync(file).size / 1e6)} MB`, elapsed(), "s");
  }
  removeDataFolder(copy);
}

export const atScale = () =>
  withFreshSite(async (running) => {
    const { server, site } = running;
    const graph = await openGraph(running);
    await loadUpTo(graph, site, STEP);
    const small = await readTime(server, STEP);
    await reportBackup(running);
    await loadUpTo(graph, site, RECORDS);
    const large = await readTime(server, RECORDS);
    report("Median item read at 100,000", small, "ms");
    report("  at a million, as a multiple of that", large / small, "x", 1.3);
    const member = await graph.addMember(50);
    await graph.admin(`/${member.user.uuid}/@@privileges`, { level: "full", roles: ["curator"] });
    const curator = await cookieOf(server, member);
    const callers = {
      "a visitor": undefined,
      "a member of 50 labs": await cookieOf(server, await graph.addMember(50)),
    };
    for (const [who, cookie] of Object.entries(callers)) {
      console.log(`95th percentile for ${who}`);
      for (const [title, next] of Object.entries(ASKED))
        await reportSlowest(server, title, next, cookie);
    }
    await reportSlowest(
      server,
      "The queue, if they also curate",
      page("/curate", "In progress"),
      curator,
    );
    await reportRename(server, graph);
    await reportStreaming(server);
  }, SETTINGS);
