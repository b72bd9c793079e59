// Background work that has gone wrong, and starting it again.
import { sql } from "kysely";
import { notFound } from "#base/errors";
import { withoutSecrets } from "#base/log";
import { type Caller, requireAdministrator } from "#core/access/caller";
import { pathOf } from "#core/records/versions";
import type { Site } from "#core/site";
import { JOB } from "#features/jobs/job-type";

const MOST_SHOWN = 100;

type FailedTask = {
  id: string;
  task: string;
  error: string;
  attempts: number;
  /** Null once it has given up. */
  next_try: Date | null;
};

/** `tasks` are the site's own work, such as mail; `jobs` are what people started. Newest first. */
export async function listFailures(site: Site, caller: Caller) {
  requireAdministrator(caller);
  const [tasks, jobs] = await Promise.all([
    sql<FailedTask>`
      select id::text, task_identifier as task, last_error as error, attempts,
        case when attempts < max_attempts then run_at end as next_try
      from graphile_worker.jobs where last_error is not null and locked_at is null
      order by updated_at desc limit ${MOST_SHOWN}`.execute(site.db),
    site.db
      .selectFrom("versions as v")
      .innerJoin("items as i", "i.id", "v.item_id")
      .innerJoin("contents as c", "c.version_id", "v.id")
      .innerJoin("job_runs as r", "r.item_id", "v.item_id")
      .select([
        "i.type",
        "i.name",
        "c.title",
        "v.updated_at as failed_at",
        sql<string | null>`r.log ->> 0`.as("reason"),
      ])
      .where((where) => where.and({ "v.type": JOB, "v.status": "failed", "v.deleted": false }))
      .orderBy("v.updated_at", "desc")
      .limit(MOST_SHOWN)
      .execute(),
  ]);
  return {
    tasks: tasks.rows.map((row) => ({ ...row, error: withoutSecrets(row.error) })),
    jobs: jobs.map(({ type, name, ...rest }) => ({
      "@id": pathOf(site, { type, name }),
      ...rest,
    })),
  };
}

export async function retryTask({ db }: Site, caller: Caller, id: string): Promise<void> {
  requireAdministrator(caller);
  const { rows } = await sql`
    select from graphile_worker.reschedule_jobs(
      array(select id from graphile_worker.jobs where id::text = ${id} and last_error is not null),
      run_at => now(), attempts => 0)`.execute(db);
  if (rows.length === 0) throw notFound("No failed task has that id. It may have succeeded since.");
}
