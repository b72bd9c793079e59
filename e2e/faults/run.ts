// Two web processes and two workers on one PostgreSQL, all killed in turn under a write load.
// npm run faults [-- --quick] [--postgres FOLDER]
import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { addLab } from "#testing/biosamples";
import { childrenOf, joinSite, startAccessio } from "#testing/command";
import { removeDataFolder, scratchPath } from "#testing/folders";
import { findDamage } from "#testing/integrity";
import { serve, serveMail } from "#testing/loopback";
import { startPostgres } from "./postgres";
import { Workload } from "./workload";

const { values: flags } = parseArgs({
  options: { quick: { type: "boolean" }, postgres: { type: "string" } },
});
const [ROUNDS, PAUSE_MS] = flags.quick ? [1, 500] : [3, 3000];

/** Gives the seconds that it took. */
async function until(what, test, seconds = 240) {
  const start = Date.now();
  while (!(await test().catch(() => false))) {
    assert.ok(Date.now() - start < seconds * 1000, `Gave up waiting until ${what}`);
    await sleep(100);
  }
  return ((Date.now() - start) / 1000).toFixed(1);
}

const folder = scratchPath();
const postgres = await startPostgres(join(folder, "external"), flags.postgres);
const mail = await serveMail();
const biotools = { answer: (_response) => {} };
const outside = await serve((_request, response) => biotools.answer(response));
const env = { DATABASE_URL: postgres.url, SMTP_URL: mail.url, ACCESSIO_BIOTOOLS_URL: outside.url };
const servers = [];
const site = joinSite(postgres.url, "http://127.0.0.1");
const count = async (rows) => (await site.pool.query(`select count(*) from ${rows}`)).rows[0].count;

async function startTogether() {
  servers.push(...(await Promise.all([0, 1].map(() => startAccessio([], { env })))));
  assert.equal(servers.filter(({ output }) => /Ran \d+ migrations/.test(output.stdout)).length, 1);
  const [{ version }] = (
    await site.pool.query("select current_setting('server_version') as version")
  ).rows;
  console.log(`Two processes started together on PostgreSQL ${version}, and one of them migrated.`);
}

async function stallOutsideServices(load) {
  mail.stall();
  for (let sent = 0; sent < 20; sent++) await load.service(mail);
  const job = await load.import();
  await until("the import ends", async () => (await load.read(job["@id"])).status === "success");
  assert.equal(await count("mails where status <> 'queued'"), 0);
  assert.equal(await count("biotools_records where sync_error <> ''"), 0);
  console.log("An import finished while the mail server and bio.tools both hung.");
  mail.resume();
  biotools.answer = (response) => response.end("<nonsense");
}

const running = () =>
  until("a job runs", async () => (await count("versions where status = 'processing'")) > 0);

async function killWorker(index) {
  await until("the worker is there", async () => childrenOf(servers[index].pid).length > 0);
  await running();
  process.kill(childrenOf(servers[index].pid)[0], "SIGKILL");
}

/** It is started again as a service manager would. */
async function killWeb(index) {
  await servers[index].stop("SIGKILL");
  servers[index] = await startAccessio(["--port", new URL(servers[index].url).port], { env });
}

async function restartPostgres(mode) {
  await running();
  postgres.stop(mode);
  await sleep(PAUSE_MS);
  const statuses = () =>
    Promise.all(servers.map(async ({ url }) => (await fetch(`${url}/health`)).status));
  assert.deepEqual(await statuses(), [503, 503]);
  postgres.start();
  await until("both are healthy", async () => (await statuses()).every((status) => status === 200));
}

const FAULTS = {
  "kill -9 worker 1": () => killWorker(0),
  "kill -9 web 1": () => killWeb(0),
  "kill -9 worker 2": () => killWorker(1),
  "kill -9 web 2": () => killWeb(1),
  "crash PostgreSQL": () => restartPostgres("immediate"),
  ...(!flags.quick && { "restart PostgreSQL": () => restartPostgres("fast") }),
};

/** Gives the seconds that it took. */
async function drain() {
  const waiting =
    "graphile_worker.jobs where task_identifier in ('run-job', 'run-large-job', 'send-mail', 'sync-biotools-record')";
  try {
    return await until("every job has finished", async () => (await count(waiting)) === 0);
  } catch (error) {
    const first = `select distinct on (task_identifier) *, count(*) over (partition by task_identifier)
      from ${waiting} order by task_identifier, locked_at, id`;
    console.error("The first that is left of each kind:", (await site.pool.query(first)).rows);
    throw error;
  }
}

async function verify(load) {
  const drained = await drain();
  assert.equal(await count("versions where type = 'Job' and status <> 'success'"), 0);
  for (const proof of load.proofs) await proof();
  assert.deepEqual([...load.surprises, ...(await findDamage(site))], []);
  assert.ok(load.unanswered > 0, "No request met a fault");
  console.log(
    `All ${load.acknowledged} acknowledged writes are there, and nothing is half-written; ${load.unanswered} requests met a fault. All ${await count("versions where type = 'Job'")} imports and ${await count("mails")} mails were done ${drained} s after the load ended.`,
  );
}

try {
  await startTogether();
  const load = new Workload(
    site,
    await addLab(site),
    servers.map(({ url }) => url),
  );
  await stallOutsideServices(load);
  const stopLoad = load.start(mail);
  try {
    for (let round = 0; round < ROUNDS; round++)
      for (const [name, cause] of Object.entries(FAULTS)) {
        await sleep(PAUSE_MS);
        await cause();
        console.log(name);
      }
    await sleep(PAUSE_MS);
  } finally {
    await stopLoad();
  }
  await verify(load);
} catch (error) {
  for (const { output } of servers) console.error(output.stderr.slice(-3000));
  throw error;
} finally {
  await Promise.all(servers.map((server) => server.stop()));
  await site.pool.end();
  postgres.stop("immediate");
  mail.close();
  outside.close();
  removeDataFolder(folder);
}
