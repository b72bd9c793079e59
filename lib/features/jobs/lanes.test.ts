import { sql } from "kysely";
import { expect, onTestFinished, test, vi } from "vitest";
import { loadLatest } from "#core/records/versions";
import { enqueue } from "#core/tasks/enqueue";
import { runDueJobs, WORKER_CONNECTIONS } from "#features/worker/worker";
import { addPerson } from "#testing/people";
import { testSite } from "#testing/site";
import { eventually, startWorker } from "#testing/worker";
import { SMALL } from "./lanes";
import { startJob } from "./start-job";

vi.setConfig({ testTimeout: 200_000 });

const ended = [];
const runs = [];
const gates = new Map();

/** It says how many records it has, takes the locks that it is told to, and waits at its gate. */
async function run(tx, _caller, { input: { name, records, locks }, onProgress }) {
  await onProgress("Working", 0, records);
  for (const lock of locks) await sql`select pg_advisory_xact_lock(${lock})`.execute(tx.db);
  runs.push(name);
  while (gates.get(name)) await sql`select pg_sleep(0.05)`.execute(tx.db);
  ended.push(name);
  return { log: [], problems: [] };
}

const [plain, serial] = [
  { name: "plain", run },
  { name: "serial", serial: true, run },
];
const note = {
  name: "note",
  queue: "notes",
  run: async (_site, { name }) => void ended.push(name),
};
const site = await testSite({
  connections: WORKER_CONNECTIONS + 8,
  catalogues: [
    {
      name: "samples",
      title: "Samples",
      summary: "",
      types: [],
      jobKinds: [plain, serial],
      tasks: [note],
    },
  ],
});
const [ari, bo, cy] = [await addPerson(site), await addPerson(site), await addPerson(site)];

const LARGE = { records: SMALL.records + 1, held: true };

async function start(
  person,
  name,
  { kind = plain, records = 1, bytes = 1, locks = [], held, leadsTo } = {},
) {
  gates.set(name, held);
  const { item_id } = await startJob(site, person, kind, {
    subject: name,
    startedFrom: "/",
    leadsTo,
    input: { name, records, locks },
    files: [{ name, bytes: Buffer.alloc(bytes) }],
    checkOnly: false,
  });
  return () => eventually(async () => (await loadLatest(site, item_id)).status).toBe("success");
}

function begin() {
  ended.length = 0;
  runs.length = 0;
  startWorker(site);
  onTestFinished(() => gates.clear());
}

const finish = (jobs) => {
  gates.clear();
  return Promise.all(jobs.map((succeeds) => succeeds()));
};

test("small jobs end before more large ones than there are slots, whoever's they are", async () => {
  begin();
  const large = [];
  for (const person of [ari, bo, ...(await Promise.all([1, 2, 3].map(() => addPerson(site))))]) {
    large.push(await start(person, `counted ${large.length}`, LARGE));
    large.push(
      await start(person, `weighed ${large.length}`, { bytes: SMALL.bytes + 1, held: true }),
    );
  }
  await (await start(cy, "another's"))();
  await (await start(ari, "their own"))();
  expect(ended).toEqual(["another's", "their own"]);
  await finish(large);
});

test.each([
  ["small", { held: true }],
  ["large", LARGE],
])("one person's many %s jobs keep nobody else's waiting", async (_size, job) => {
  begin();
  const many = [];
  while (many.length < 10) many.push(await start(ari, `many ${many.length}`, job));
  await (await start(bo, "one", { ...job, held: false }))();
  expect(ended).toEqual(["one"]);
  await finish(many);
});

test("one person's jobs on the same records keep their order, and no others wait for them", async () => {
  begin();
  const here = { kind: serial, leadsTo: "/here" };
  const jobs = [await start(ari, "first", { ...here, ...LARGE }), await start(ari, "second", here)];
  await eventually(() => runs).toEqual(["first"]);
  await (await start(ari, "elsewhere", { kind: serial, leadsTo: "/there" }))();
  await (await start(bo, "a colleague's", here))();
  await finish(jobs);
  expect(ended).toEqual(["elsewhere", "a colleague's", "first", "second"]);
});

test("a large job gives way five times, and then keeps what it holds", async () => {
  begin();
  const jobs = [await start(ari, "large", { ...LARGE, locks: [1] })];
  for (let turn = 1; turn <= 6; turn++) {
    await eventually(() => runs.filter((name) => name === "large").length).toBe(turn);
    jobs.push(await start(bo, "small", { locks: [1] }));
    if (turn <= 5) await jobs[turn]();
  }
  const waiting =
    "select from pg_stat_activity where datname = current_database() and wait_event = 'advisory'";
  await eventually(async () => (await site.pool.query(waiting)).rowCount).toBe(1);
  await finish(jobs);
  expect(ended).toEqual([...Array(5).fill("small"), "large", "small"]);
});

test("jobs that wait in a queue for their whole kind run, and the small need not wait", async () => {
  const jobs = [
    await start(ari, "large", { kind: serial, leadsTo: "/here", ...LARGE }),
    await start(bo, "small", { kind: serial, leadsTo: "/there" }),
  ];
  const { rows } = await site.pool.query(`
    with gone as (
      delete from graphile_worker._private_jobs where locked_at is null and payload::jsonb ? 'id' returning id, payload
    ) select payload from gone order by id`);
  await enqueue(site, { name: "run-job", queue: serial.name }, rows);
  begin();
  await jobs[1]();
  await finish(jobs);
  expect(ended).toEqual(["small", "large"]);
});

test("one task goes ahead of a long list that was enqueued before it", async () => {
  ended.length = 0;
  await enqueue(site, note, Array(21).fill({ payload: { name: "many" } }));
  await enqueue(site, note, [{ payload: { name: "one" } }]);
  await runDueJobs(site);
  expect(ended).toEqual(["one", ...Array(21).fill("many")]);
});
