import { sql } from "kysely";
import type { JsonObject } from "#base/json";
import { chunks } from "#db/bulk";
import type { Site } from "../site";

/** A kind of background work. A run may be repeated, so it must be safe to do twice. */
export interface Task {
  name: string;
  /** `last` is true if a failure of this run would be final. */
  run(site: Site, payload: JsonObject, last?: boolean): Promise<void>;
  /** For work that waits on another host: runs take turns, so that a slow host holds up only its own. */
  queue?: string;
  /** How often to try before giving up, with a growing pause in between. Default: 5. */
  attempts?: number;
  /** A crontab time in UTC, for a task that also runs by itself. */
  schedule?: string;
  /** Also runs whenever a worker starts. */
  atStart?: boolean;
}

declare module "../catalogue" {
  interface Catalogue {
    /** Its own background work. */
    tasks?: Task[];
  }
}

export interface Job {
  payload: JsonObject;
  /** A job that is still waiting under the same key is replaced. */
  key?: string;
  /** Jobs in one queue take turns. */
  queue?: string;
}

/** A longer list, such as a mail for each record of a bulk decision, lets later jobs go first. */
const LONGEST_IN_TURN = 20;

export const attemptsOf = (task: Pick<Task, "attempts">) => task.attempts ?? 5;

/** Inside a transaction, the jobs exist only if it commits. */
export async function enqueue(
  { db }: Site,
  task: Pick<Task, "name" | "attempts" | "queue">,
  jobs: Job[],
): Promise<void> {
  const specs = jobs.map(({ payload, key, queue }) => ({
    queue_name: queue ?? task.queue,
    identifier: task.name,
    payload,
    job_key: key && `${task.name}:${key}`,
    max_attempts: attemptsOf(task),
    priority: jobs.length > LONGEST_IN_TURN ? 1 : 0,
  }));
  for (const chunk of chunks(specs)) {
    await sql`
      select count(*) from graphile_worker.add_jobs(array(
        select json_populate_recordset(null::graphile_worker.job_spec, ${JSON.stringify(chunk)}::json)
      ))`.execute(db);
  }
}

/** The ids of the jobs that are locked for a worker. */
export async function jobsHeldBy({ db }: Site, worker: string): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`
    select id::text from graphile_worker.jobs where locked_by = ${worker}`.execute(db);
  return rows.map(({ id }) => id);
}
