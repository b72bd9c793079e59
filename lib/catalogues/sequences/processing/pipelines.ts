// Which version of its pipeline decides an organism's statuses and released data.
import { sql } from "kysely";
import { readState, writeState } from "#core/settings/state";
import type { Site } from "#core/site";
import { enqueue } from "#core/tasks/enqueue";
import type { Organism } from "../organisms";

export const PROCESS_TASK = { name: "process-sequences" };
export const SWITCH_TASK = { name: "switch-pipeline", queue: "switch-pipeline" };

/** The pipeline version whose result the entry `v` shows, if it shows any. */
export const SHOWN_VERSION = sql<number | null>`(
  select (sheets #>> '{processing,pipeline_version}')::int from contents where version_id = v.id)`;

/** Joins to `versions v` the result `r` that it shows, or else the current version's claim. Each organism starts at 1. */
export const CURRENT_RESULT = sql`
  left join sequence_results r on r.version_id = v.id
    and r.pipeline_version = coalesce(${SHOWN_VERSION}, (select version from sequence_pipelines where type = v.type), 1)`;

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

const refusalKey = ({ type }: Organism) => `pipeline-refusal:${type}`;

export const readRefusal = async (site: Site, organism: Organism) =>
  (await readState(site, refusalKey(organism))) ?? "";

/** Otherwise only the pipeline's own log would say why entries stay unprocessed. Empty once its results are taken again. */
export async function noteRefusal(site: Site, organism: Organism, message: string): Promise<void> {
  if ((await readRefusal(site, organism)) !== message)
    await writeState(site, refusalKey(organism), message);
}

export const jobFor = ({ key }: Organism) => ({ payload: { organism: key }, key });

/** An external pipeline asks for work by itself. However much is uploaded, an organism takes one of the worker's slots. */
export async function wakePipeline(site: Site, organism: Organism): Promise<void> {
  if (organism.pipeline === "built-in")
    await enqueue(site, PROCESS_TASK, [
      { ...jobFor(organism), queue: `${PROCESS_TASK.name}:${organism.key}` },
    ]);
}
