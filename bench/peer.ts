// Compares throughput with a Payload application that holds the same biosamples.
import { execSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "#db/embedded/server";
import { createDatabase, query } from "#testing/databases";
import {
  accessionOf,
  KINDS,
  oneOf,
  openGraph,
  randomBatch,
  randomRow,
  SETTINGS,
  SIZES,
  submissionOf,
  upTo,
} from "./biosamples";
import { applyLoad, percentile } from "./load";
import { reportRatio, withFreshSite } from "./measure";

const RECORDS = 100_000;
const ROUNDS = 3;
const SECONDS = 3;

/** The peer gets a database in the same PostgreSQL. A folder that is built already is used as it is. */
async function startPeer(given, { folder, databaseUrl }) {
  const built = existsSync(join(given, ".next"));
  const cwd = built ? given : join(folder, "peer");
  const url = await createDatabase(databaseUrl);
  const env = { ...process.env, DATABASE_URL: url, NEXT_TELEMETRY_DISABLED: "1" };
  const run = (command) => execSync(command, { cwd, env, stdio: ["ignore", "ignore", "inherit"] });
  if (!built) {
    cpSync(given, cwd, { recursive: true });
    run("npm install --no-audit --no-fund --loglevel=error && npx next build");
  }
  run(`node seed.js ${RECORDS}`);
  const port = String(await freePort());
  const next = ["node_modules/next/dist/bin/next", "start", "-H", "127.0.0.1", "-p", port];
  const child = spawn(process.execPath, next, { cwd, env, stdio: "ignore" });
  const address = `http://127.0.0.1:${port}`;
  while (!(await fetch(`${address}/floor/1`).catch(() => undefined))) await sleep(200);
  return {
    url: address,
    rows: await query(url, "select * from biosamples order by id"),
    stop: () => child.kill() && once(child, "exit"),
  };
}

const FACETS = { '"terms":[{': 5 };

/** Each gives a request to Accessio and the same to the peer. */
const WORK = {
  record() {
    const id = upTo(RECORDS);
    return {
      ours: {
        path: `/biosamples/${accessionOf(id)}/?frame=embedded`,
        holds: { [accessionOf(id)]: 1, '"name":"organisms-': 2 },
      },
      peer: { path: `/api/biosamples/${id}?depth=2`, holds: { '"name":"organisms-': 2 } },
      floor: { path: `/floor/${id}`, holds: { [`"BS${id}"`]: 1 } },
    };
  },
  filter() {
    const [organism, kind] = [`organisms-${upTo(SIZES.organism)}`, oneOf(KINDS)];
    const holds = { [`"name":"${organism}"`]: 25, [`"biosample_type":"${kind}"`]: 25 };
    const value = encodeURIComponent(kind);
    return {
      ours: {
        path: `/biosamples/?donor.organism.name=${organism}&biosample_type=${value}`,
        holds: { ...holds, ...FACETS },
      },
      peer: {
        path: `/api/biosamples?depth=2&limit=25&where[donor.organism.name][equals]=${organism}&where[biosample_type][equals]=${value}`,
        holds,
      },
    };
  },
  text() {
    const word = randomBatch();
    const holds = { [`batch ${word}`]: 25, '"name":"organisms-': 50 };
    return {
      ours: { path: `/biosamples/?q=${word}`, holds: { ...holds, ...FACETS } },
      peer: { path: `/api/biosamples?depth=2&limit=25&where[description][like]=${word}`, holds },
    };
  },
  create({ authorization }) {
    const { id: _, ...row } = randomRow();
    const holds = { [row.description]: 1 };
    const links = Object.entries(row).map(([name, value]) => [
      name.replace(/(?<!term)_id$/, ""),
      value,
    ]);
    const body = submissionOf({ ...row, lab_id: 1 });
    return {
      ours: { path: "/biosamples/", headers: { authorization }, body, holds },
      peer: {
        path: "/api/biosamples?depth=0",
        body: { ...Object.fromEntries(links), accession: randomUUID() },
        holds,
      },
    };
  },
};

/** The median of each side's rounds, which take turns after one that warms it up. */
async function compare(urls, work, connections) {
  const rates = Object.fromEntries(Object.keys(work()).map((side) => [side, []]));
  for (let round = 0; round <= ROUNDS; round++)
    for (const side of Object.keys(rates)) {
      const load = { connections, seconds: SECONDS };
      rates[side].push((await applyLoad(urls[side], () => work()[side], load)).perSecond);
    }
  return Object.fromEntries(
    Object.entries(rates).map(([side, [, ...timed]]) => [side, percentile(timed, 0.5)]),
  );
}

export const againstPeer = (path) =>
  withFreshSite(async (running) => {
    const peer = await startPeer(path, running);
    try {
      const graph = await openGraph(running);
      const importing = await graph.load(peer.rows);
      // The peer's seed ends the same way.
      await running.site.pool.query("vacuum analyze");
      const member = await graph.addMember(1);
      const urls = { ours: running.server.url, peer: peer.url, floor: peer.url };
      const record = await compare(urls, WORK.record, 16);
      reportRatio("One record, embedded", record.ours, record.peer, 3);
      reportRatio("  against the bare route", record.ours, record.floor, 0.6);
      const filter = await compare(urls, WORK.filter, 4);
      reportRatio("Dotted filter, with facets", filter.ours, filter.peer, 1);
      const text = await compare(urls, WORK.text, 4);
      reportRatio("Text search, with facets", text.ours, text.peer, 3);
      const create = await compare(urls, () => WORK.create(member), 8);
      reportRatio("Create, one by one", create.ours, create.peer, 1.5);
      reportRatio("Bulk import, against one by one", RECORDS / importing, create.peer, 20);
    } finally {
      await peer.stop();
    }
  }, SETTINGS);
