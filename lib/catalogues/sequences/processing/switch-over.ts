// A newer pipeline version takes over once it can stand in for the current one.

import { sql } from "kysely";
import { type Caller, requireAdministrator } from "#core/access/caller";
import { inTransaction, type Site, type Tx } from "#core/site";
import { lockItems } from "#core/store/open";
import { loadByIds } from "#core/store/versions";
import { chunks } from "#db/bulk";
import { isRevocation } from "../data";
import { selectIds } from "../entries";
import { type Organism, sequencesOf } from "../organisms";
import { currentPipelineVersion, holdPipelineVersion, wakePipeline } from "./pipelines";
import { type Shown, showResults } from "./results";

/** The highest newer version that has processed, without errors, all that the current one did. */
async function findSuccessor(
  { db }: Site,
  { type }: Organism,
  current: number,
): Promise<number | undefined> {
  const sound = (pipelineVersion: unknown) =>
    sql`pipeline_version = ${pipelineVersion} and outcome <> 'HAS_ERRORS'`;
  const { rows } = await sql<{ candidate: number }>`
    select candidate from (
      select distinct pipeline_version as candidate from sequence_results r join versions v on v.id = r.version_id
      where pipeline_version > ${current} and finished_at is not null and v.type = ${type}
    ) newer
    where not exists (
      select from sequence_results r join versions v on v.id = r.version_id
      where v.type = ${type} and not v.deleted and ${sound(current)}
        and not exists (select from sequence_results where version_id = r.version_id and ${sound(sql`candidate`)}))
    order by candidate desc limit 1`.execute(db);
  return rows[0]?.candidate;
}

async function showAll(tx: Tx, organism: Organism, pipelineVersion: number): Promise<void> {
  for (const ids of chunks(
    await selectIds(tx, sql`v.type = ${organism.type} and not v.deleted`),
    1000,
  )) {
    const items = await sql<{
      item_id: number;
    }>`select item_id from versions where id = any(${ids})`.execute(tx.db);
    await lockItems(
      tx,
      items.rows.map(({ item_id }) => item_id),
    );
    const { rows } = await sql<NonNullable<Shown["result"]> & { version_id: number }>`
      select version_id, outcome, data from sequence_results
      where version_id = any(${ids}) and pipeline_version = ${pipelineVersion} and finished_at is not null`.execute(
      tx.db,
    );
    const results = new Map(rows.map((row) => [row.version_id, row]));
    const versions = (await loadByIds(tx, ids)).filter((version) => !isRevocation(version));
    await showResults(
      tx,
      organism,
      pipelineVersion,
      versions.map((version) => ({ version, result: results.get(version.id) })),
    );
  }
}

export async function switchIfReady(site: Site, organism: Organism): Promise<void> {
  // A look without the lock first, since taking it holds up the pipelines.
  if (!(await findSuccessor(site, organism, await currentPipelineVersion(site, organism)))) return;
  await inTransaction(site, async (tx) => {
    const version = await findSuccessor(
      tx,
      organism,
      await holdPipelineVersion(tx, organism, true),
    );
    if (!version) return;
    await tx.db
      .insertInto("sequence_pipelines")
      .values({ type: organism.type, version })
      .onConflict((conflict) => conflict.column("type").doUpdateSet({ version }))
      .execute();
    await showAll(tx, organism, version);
    await sql`
      delete from sequence_results r using versions v
      where v.id = r.version_id and v.type = ${organism.type} and r.pipeline_version < ${version - 1}`.execute(
      tx.db,
    );
    await wakePipeline(tx, organism);
  });
}

/** For each organism, its current pipeline version, and how many entries each version has processed. */
export async function readPipelineState(site: Site, caller: Caller) {
  requireAdministrator(caller);
  const { rows } = await sql<{ type: string; pipeline_version: number; count: number }>`
    select type, pipeline_version, count(*) from sequence_results r join versions v on v.id = r.version_id
    where finished_at is not null group by 1, 2`.execute(site.db);
  const state = sequencesOf(site).organisms.map(async (organism) => ({
    key: organism.key,
    current: await currentPipelineVersion(site, organism),
    processed: Object.fromEntries(
      rows
        .filter(({ type }) => type === organism.type)
        .map(({ pipeline_version, count }) => [pipeline_version, count]),
    ),
  }));
  return Promise.all(state);
}
