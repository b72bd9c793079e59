// Small and large jobs run apart, and in either lane each person has one running at a time. So a
// job waits neither for a large one nor behind someone else's many.

import { sql } from "kysely";
import type { JsonObject } from "#base/json";
import type { Site } from "#core/site";
import { enqueue } from "#core/tasks/enqueue";
import type { Version } from "#core/types/version";
import { oneOf } from "#db/conditions";

/** The task with which a job of any kind begins. */
export const RUN_JOB = { name: "run-job", attempts: 6 };
export const RUN_LARGE_JOB = { ...RUN_JOB, name: "run-large-job" };

/** Past any of these, a job is large. A packed file or an export shows its size only once it runs. */
export const SMALL = { bytes: 1024 * 1024, records: 2000, milliseconds: 10_000 };

export async function enqueueJobs(site: Site, jobs: Version[]): Promise<void> {
  if (jobs.length === 0) return;
  const rows = await site.db
    .selectFrom("job_runs")
    .select("item_id")
    .where("large", "=", true)
    .where("item_id", "=", oneOf(jobs.map(({ item_id }) => item_id)))
    .execute();
  for (const { item_id: id, owner_id } of jobs) {
    const task = rows.some(({ item_id }) => item_id === id) ? RUN_LARGE_JOB : RUN_JOB;
    await enqueue(site, task, [{ payload: { id }, queue: `${task.name}:${owner_id}` }]);
  }
}

export async function markLarge({ db }: Site, { item_id }: Version): Promise<void> {
  await db.updateTable("job_runs").set({ large: true }).where("item_id", "=", item_id).execute();
}

export async function bytesOf({ db }: Site, { item_id }: Version): Promise<number> {
  const rows = await db
    .selectFrom("job_files")
    .innerJoin("files", "id", "file_id")
    .select("size")
    .where("item_id", "=", item_id)
    .where("result_type", "is", null)
    .execute();
  return rows.reduce((sum, { size }) => sum + size, 0);
}

/** Whether its owner has an earlier large job of its kind on the same records, on which it may build. */
export async function followsLargeJob({ db }: Site, job: Version): Promise<boolean> {
  const { kind, leads_to } = job.properties;
  const rows = await db
    .selectFrom("job_runs as r")
    .innerJoin("versions as v", "v.item_id", "r.item_id")
    .innerJoin("contents as c", "c.version_id", "v.id")
    .select("v.id")
    .where("r.large", "=", true)
    .where("r.item_id", "<", job.item_id)
    .where("v.owner_id", "=", job.owner_id)
    .where("v.status", "in", ["submitted", "processing"])
    .where("c.properties", "@>", sql<JsonObject>`${JSON.stringify({ kind, leads_to })}::jsonb`)
    .execute();
  return rows.length > 0;
}
