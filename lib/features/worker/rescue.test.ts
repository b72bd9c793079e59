import { once } from "node:events";
import { sql } from "kysely";
import { expect, onTestFinished, test } from "vitest";
import { inTransaction } from "#core/site";
import { enqueue } from "#core/tasks/enqueue";
import { testSite } from "#testing/site";
import { runWorker } from "./worker";

const takenBy = [];
const task = {
  name: "sample",
  queue: "samples",
  async run({ pool }) {
    const own = "select locked_by from graphile_worker.jobs where task_identifier = 'sample'";
    takenBy.push((await pool.query(own)).rows[0].locked_by);
  },
};
const site = await testSite({
  catalogues: [{ name: "samples", title: "Samples", summary: "", types: [], tasks: [task] }],
});
const untilDone = () =>
  expect
    .poll(
      async () =>
        (await site.pool.query("select from graphile_worker.jobs where task_identifier = 'sample'"))
          .rowCount,
      { timeout: 90_000 },
    )
    .toBe(0);

test("a job that is locked for a live worker, which never received it, still runs", async () => {
  const stop = new AbortController();
  const working = runWorker(site, once(stop.signal, "abort"));
  onTestFinished(() => {
    stop.abort();
    return working;
  });
  await enqueue(site, task, [{ payload: {} }]);
  await untilDone();

  // As when the database goes down between taking the lock and saying so.
  await inTransaction(site, async (tx) => {
    await enqueue(tx, task, [{ payload: {} }]);
    await sql`
      with taken as (
        update graphile_worker._private_jobs set locked_by = ${takenBy[0]}, locked_at = now()
        where id in (select id from graphile_worker.jobs where task_identifier = 'sample')
        returning job_queue_id
      )
      update graphile_worker._private_job_queues set locked_by = ${takenBy[0]}, locked_at = now()
      from taken where id = job_queue_id`.execute(tx.db);
  });
  await untilDone();
  expect(takenBy).toHaveLength(2);
}, 200_000);
