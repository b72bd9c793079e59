// Which version of its pipeline decides an organism's statuses and released data.
import { sql } from "kysely";
import { enqueue } from "#core/jobs/queue";
import type { Site, Tx } from "#core/site";
import type { Organism } from "../organisms";

export const PROCESS_TASK = { name: "process-sequences" };
export const SWITCH_TASK = { name: "switch-pipeline" };

/** Joins to `versions v` the claim or result `r` of the current pipeline version. Each organism starts at 1. */
export const CURRENT_RESULT = sql`
  left join sequence_results r on r.version_id = v.id
    and r.pipeline_version = coalesce((select version from sequence_pipelines where type = v.type), 1)`;

export async function currentPipelineVersion({ db }: Site, { type }: Organism): Promise<number> {
  return (
    (
      await db
        .selectFrom("sequence_pipelines")
        .select("version")
        .where("type", "=", type)
        .executeTakeFirst()
    )?.version ?? 1
  );
}

/** Gives the current version, which then stays so until the transaction ends. A switch takes the lock `alone`. */
export async function holdPipelineVersion(
  tx: Tx,
  organism: Organism,
  alone = false,
): Promise<number> {
  const lock = sql.raw(alone ? "pg_advisory_xact_lock" : "pg_advisory_xact_lock_shared");
  await sql`select ${lock}(hashtextextended(${`pipeline ${organism.type}`}, 0))`.execute(tx.db);
  return currentPipelineVersion(tx, organism);
}

export const jobFor = ({ key }: Organism) => ({ payload: { organism: key }, key });

/** An external pipeline asks for work by itself. */
export async function wakePipeline(site: Site, organism: Organism): Promise<void> {
  if (organism.pipeline === "built-in") await enqueue(site, PROCESS_TASK, [jobFor(organism)]);
}
