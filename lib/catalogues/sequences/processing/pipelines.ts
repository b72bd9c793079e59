import { z } from "zod";
import type { JsonObject } from "#base/json";
import { readState, writeState } from "#core/settings/state";
import type { Site } from "#core/site";
import { enqueue } from "#core/tasks/enqueue";
import type { Organism } from "../organisms/organisms";
import { findOrganism } from "../organisms/organisms";

export const PROCESS_TASK = { name: "process-sequences" };
export const SWITCH_TASK = { name: "switch-pipeline", queue: "switch-pipeline" };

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

const jobPayload = z.object({ organism: z.string() });

export const organismOfJob = (site: Site, payload: JsonObject) =>
  findOrganism(site, jobPayload.parse(payload).organism);

/** An external pipeline asks for work by itself. However much is uploaded, an organism takes one of the worker's slots. */
export async function wakePipeline(site: Site, organism: Organism): Promise<void> {
  if (organism.pipeline === "built-in")
    await enqueue(site, PROCESS_TASK, [
      { ...jobFor(organism), queue: `${PROCESS_TASK.name}:${organism.key}` },
    ]);
}
