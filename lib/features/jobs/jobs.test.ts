import { expect, test } from "vitest";
import { runDueJobs } from "#features/worker/worker";
import { apiClient } from "#testing/api";
import { addPerson } from "#testing/people";
import { testSite } from "#testing/site";
import { listOwnJobs } from "./results";
import { startJob } from "./start-job";

const runs = [];

/** Each run does what the test has lined up for it, after writing a mark that must be undone if it fails. */
const kind = {
  name: "sample",
  async run(tx, _caller, job) {
    await tx.db.insertInto("site_state").values({ key: job.input.mark, value: "" }).execute();
    return { log: ["Done."], problems: [], ...(await runs.shift()(job)) };
  },
};

const site = await testSite({
  catalogues: [{ name: "samples", title: "Samples", summary: "", types: [], jobKinds: [kind] }],
});
const [person, stranger] = [await addPerson(site), await addPerson(site)];
const client = apiClient(site, person);

async function start(...steps) {
  runs.splice(0, runs.length, ...steps);
  const mark = crypto.randomUUID();
  const { uuid } = await startJob(site, person, kind, {
    subject: "A sample",
    startedFrom: "/",
    input: { mark },
    files: [],
    checkOnly: false,
  });
  const path = `/jobs/${uuid}/`;
  const marks = async () =>
    (await site.db.selectFrom("site_state").select("key").where("key", "=", mark).execute()).length;
  return {
    path,
    marks,
    read: async () => (await client.get(path)).body,
    act: (name, by = client) => by.post(`${path}@@${name}`, {}),
  };
}

test("progress and log show while it runs, and cancelling undoes it", async () => {
  const seen = [];
  const job = await start(async ({ onProgress, onLog }) => {
    await onLog(["Halfway."]);
    await onProgress("Working", 1, 2);
    seen.push(await job.read());
    await job.act("cancel");
    await onProgress("Working", 2, 2);
  });
  await runDueJobs(site);
  expect(seen).toMatchObject([
    { status: "processing", stage: "Working", done: 1, total: 2, log: ["Halfway."] },
  ]);
  expect([(await job.read()).status, await job.marks()]).toEqual(["cancelled", 0]);
});

test("retrying empties the log, and only its owner may", async () => {
  const job = await start(
    () => ({ problems: [{ message: "No" }] }),
    () => ({}),
  );
  await runDueJobs(site);
  expect((await job.act("retry", apiClient(site, stranger))).status).toBe(403);
  expect((await job.act("retry")).item).toMatchObject({
    status: "submitted",
    log: [],
    problems: [],
  });
  await runDueJobs(site);
  expect([(await job.read()).status, await job.marks(), (await job.act("retry")).status]).toEqual([
    "success",
    1,
    409,
  ]);
});

test("a run that was cancelled and retried behind its back takes effect once", async () => {
  const job = await start(
    async () => void [await job.act("cancel"), await job.act("retry")],
    () => ({ log: ["Second."] }),
  );
  await runDueJobs(site);
  expect([await job.read(), await job.marks()]).toMatchObject([
    { status: "success", log: ["Second."] },
    1,
  ]);
});

test("removing it takes its file away, and must wait until it has ended", async () => {
  const job = await start(() => ({
    result: { name: "made.txt", type: "text/plain", parts: [Buffer.from("Made")] },
  }));
  expect((await client.send("DELETE", job.path)).status).toBe(403);
  await runDueJobs(site);
  expect((await client.get(`${job.path}@@download`)).text).toBe("Made");
  const { total } = await listOwnJobs(site, person, 0);
  expect((await client.send("DELETE", job.path)).status).toBe(200);
  expect([
    (await listOwnJobs(site, person, 0)).total,
    (await listOwnJobs(site, stranger, 0)).total,
  ]).toEqual([total - 1, 0]);
  expect(await site.db.selectFrom("job_files").select("name").execute()).toEqual([]);
});
