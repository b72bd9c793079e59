// Small and large jobs run apart, and in either lane each person has one running at a time. So a
// job waits neither for a large one nor behind someone else's many.

import { sql } from "kysely";
import type { Site } from "#core/site";
import { enqueue } from "#core/tasks/enqueue";
import type { Version } from "#core/types/version";

/** The task with which a job of any kind begins. */
export const RUN_JOB = { name: "run-job", attempts: 6 };
export const RUN_LARGE_JOB = { ...RUN_JOB, name: "run-large-job" };

/** Past any of these, a job is large. A packed file or an export shows its size only once it runs. */
export const SMALL = { bytes: 1024 * 1024, records: 2000, milliseconds: 10_000 };

export async function enqueueJobs(site: Site, jobs: Version[]): Promise<void> {
  if (jobs.length === 0) return;
  const { rows } = await sql<{ item_id: number }>`
    select item_id from job_runs where large and item_id = any(${jobs.map(({ item_id }) => item_id)})`.execute(
    site.db,
  );
  for (const { item_id: id, owner_id } of jobs) {
    const task = rows.some(({ item_id }) => item_id === id) ? RUN_LARGE_JOB : RUN_JOB;
    await enqueue(site, task, [{ payload: { id }, queue: `${task.name}:${owner_id}` }]);
  }
}

export async function markLarge({ db }: Site, { item_id }: Version): Promise<void> {
  await db.updateTable("job_runs").set({ large: true }).where("item_id", "=", item_id).execute();
}

export async function bytesOf({ db }: Site, { item_id }: Version): Promise<number> {
  const { rows } = await sql<{ bytes: number }>`
    select coalesce(sum(size), 0)::bigint as bytes from job_files join files on id = file_id
    where item_id = ${item_id} and result_type is null`.execute(db);
  return rows[0]?.bytes ?? 0;
}

/** Whether its owner has an earlier large job of its kind on the same records, on which it may build. */
export async function followsLargeJob({ db }: Site, job: Version): Promise<boolean> {
  const { kind, leads_to } = job.properties;
  const { rows } = await sql`
    select from job_runs r join versions v using (item_id) join contents c on c.version_id = v.id
    where r.large and r.item_id < ${job.item_id} and v.owner_id = ${job.owner_id}
      and v.status in ('submitted', 'processing')
      and c.properties @> ${JSON.stringify({ kind, leads_to })}::jsonb`.execute(db);
  return rows.length > 0;
}
