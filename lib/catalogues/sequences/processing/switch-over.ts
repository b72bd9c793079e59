// A newer pipeline version takes over once it can stand in for the current one.

import { type Expression, sql } from "kysely";
import { sha256 } from "#base/secrets";
import { lockItems } from "#core/records/locks";
import { readState, writeState } from "#core/settings/state";
import { inTransaction, type Site, type Tx } from "#core/site";
import { chunks } from "#db/bulk";
import { oneOf } from "#db/conditions";
import { NOT_DELETED, ofOrganism, row } from "../entries/entry-rows";
import { loadEntries } from "../entries/find-entries";
import type { Organism } from "../organisms/organisms";
import { currentPipelineVersion, wakePipeline } from "./pipelines";
import { showResults } from "./results";
import { type Finished, SHOWN_VERSION } from "./shown-results";

const AT_A_TIME = 250;

type PipelineVersion = number | Expression<number | null>;

const hasSoundResult = (pipelineVersion: PipelineVersion) =>
  row.exists(
    row
      .selectFrom("sequence_results as sound")
      .select("sound.version_id")
      .whereRef("sound.version_id", "=", "v.id")
      .where("sound.pipeline_version", "=", pipelineVersion)
      .where("sound.outcome", "<>", sql.lit("HAS_ERRORS")),
  );

/** Of `versions v`: those that show no errors, and that this version has not processed without any. */
export const lackingIn = (type: string, pipelineVersion: PipelineVersion) =>
  row.and([
    ofOrganism(type),
    row.not(hasSoundResult(pipelineVersion)),
    hasSoundResult(SHOWN_VERSION),
  ]);

/** Every pipeline version's results and claims `r`, with their entries `v`. */
export const allResults = ({ db }: Site) =>
  db.selectFrom("sequence_results as r").innerJoin("versions as v", "v.id", "r.version_id");

/** The highest newer version that lacks no entry. */
async function findSuccessor(site: Site, { type }: Organism, current: number) {
  const newer = allResults(site)
    .select("r.pipeline_version as candidate")
    .distinct()
    .where("r.pipeline_version", ">", current)
    .where("r.finished_at", "is not", null)
    .where("v.type", "=", type);
  const found = await site.db
    .selectFrom(newer.as("newer"))
    .select("candidate")
    .where(({ not, exists, ref, selectFrom }) =>
      not(
        exists(
          selectFrom("versions as v")
            .select("v.id")
            .where(lackingIn(type, ref("candidate"))),
        ),
      ),
    )
    .orderBy("candidate", "desc")
    .limit(1)
    .executeTakeFirst();
  return found?.candidate;
}

async function showSome(tx: Tx, organism: Organism, pipelineVersion: number, itemIds: number[]) {
  await lockItems(tx, itemIds);
  const rows = await allResults(tx)
    .select(["r.version_id", "r.pipeline_version", "r.outcome", "r.data"])
    .where("v.item_id", "=", oneOf(itemIds))
    .where(NOT_DELETED)
    .where("r.finished_at", "is not", null)
    .where("r.pipeline_version", "=", pipelineVersion)
    .where("r.pipeline_version", "is distinct from", SHOWN_VERSION)
    .$narrowType<Pick<Finished, "outcome" | "data">>()
    .execute();
  const results = new Map(rows.map((result) => [result.version_id, result]));
  const versions = await loadEntries(tx, [...results.keys()]);
  await showResults(
    tx,
    organism,
    versions.map((version) => ({ version, result: results.get(version.id) })),
  );
}

/** A few entries at a time, so that nobody waits for all of them. It is safe to begin again. */
async function showAll(site: Site, organism: Organism, pipelineVersion: number): Promise<void> {
  const rows = await site.db
    .selectFrom("versions")
    .select("item_id")
    .distinct()
    .where("type", "=", organism.type)
    .orderBy("item_id")
    .execute();
  for (const itemIds of chunks(
    rows.map(({ item_id }) => item_id),
    AT_A_TIME,
  ))
    await inTransaction(site, (tx) => showSome(tx, organism, pipelineVersion, itemIds));
}

/** Claims stay, and so does any result that an entry shows. */
async function forgetResults(
  { db }: Site,
  { type }: Organism,
  side: "<" | ">",
  pipelineVersion: number,
): Promise<void> {
  await db
    .deleteFrom("sequence_results as r")
    .using("versions as v")
    .whereRef("v.id", "=", "r.version_id")
    .where("v.type", "=", type)
    .where("r.pipeline_version", side, pipelineVersion)
    .where("r.finished_at", "is not", null)
    .where("r.pipeline_version", "<>", SHOWN_VERSION)
    .execute();
}

export async function switchIfReady(site: Site, organism: Organism): Promise<void> {
  const unfinished = `switching:${organism.type}`;
  const version = await findSuccessor(site, organism, await currentPipelineVersion(site, organism));
  if (version)
    await inTransaction(site, async (tx) => {
      await tx.db
        .insertInto("sequence_pipelines")
        .values({ type: organism.type, version })
        .onConflict((conflict) =>
          conflict.column("type").doUpdateSet(({ fn }) => ({
            version: fn<number>("greatest", ["sequence_pipelines.version", "excluded.version"]),
          })),
        )
        .execute();
      await writeState(tx, unfinished, "yes");
    });
  if (!(await readState(site, unfinished))) return;
  const current = await currentPipelineVersion(site, organism);
  await showAll(site, organism, current);
  await forgetResults(site, organism, "<", current - 1);
  await writeState(site, unfinished, "");
  await wakePipeline(site, organism);
}

/** What the built-in pipeline made for a switch-over under other settings says nothing of these. */
export async function forgetOutdatedResults(site: Site, organism: Organism): Promise<void> {
  const key = `pipeline-settings:${organism.type}`;
  const settings = sha256(JSON.stringify({ ...organism, former: undefined }));
  if ((await readState(site, key)) === settings) return;
  await forgetResults(site, organism, ">", await currentPipelineVersion(site, organism));
  await writeState(site, key, settings);
}
