// A newer pipeline version takes over once it can stand in for the current one.

import { sql } from "kysely";
import { sha256 } from "#base/secrets";
import { lockItems } from "#core/records/locks";
import { readState, writeState } from "#core/settings/state";
import { inTransaction, type Site, type Tx } from "#core/site";
import { chunks } from "#db/bulk";
import { loadEntries } from "../entries/find-entries";
import type { Organism } from "../organisms/organisms";
import { currentPipelineVersion, wakePipeline } from "./pipelines";
import { type Shown, showResults } from "./results";
import { SHOWN_VERSION } from "./shown-results";

const AT_A_TIME = 250;

const hasSoundResult = (pipelineVersion: unknown) => sql`exists (
  select from sequence_results where version_id = v.id and pipeline_version = ${pipelineVersion} and outcome <> 'HAS_ERRORS')`;

/** Of `versions v`: those that show no errors, and that this version has not processed without any. */
export const lackingIn = (type: string, pipelineVersion: unknown) =>
  sql`v.type = ${type} and not v.deleted and not ${hasSoundResult(pipelineVersion)} and ${hasSoundResult(SHOWN_VERSION)}`;

/** The highest newer version that lacks no entry. */
async function findSuccessor({ db }: Site, { type }: Organism, current: number) {
  const { rows } = await sql<{ candidate: number }>`
    select candidate from (
      select distinct pipeline_version as candidate from sequence_results r join versions v on v.id = r.version_id
      where pipeline_version > ${current} and finished_at is not null and v.type = ${type}
    ) newer
    where not exists (select from versions v where ${lackingIn(type, sql`candidate`)})
    order by candidate desc limit 1`.execute(db);
  return rows[0]?.candidate;
}

async function showSome(tx: Tx, organism: Organism, pipelineVersion: number, itemIds: number[]) {
  await lockItems(tx, itemIds);
  const { rows } = await sql<NonNullable<Shown["result"]> & { version_id: number }>`
    select version_id, pipeline_version, outcome, data from versions v join sequence_results r on r.version_id = v.id
    where v.item_id = any(${itemIds}) and not v.deleted and finished_at is not null
      and pipeline_version = ${pipelineVersion} and pipeline_version is distinct from ${SHOWN_VERSION}`.execute(
    tx.db,
  );
  const results = new Map(rows.map((row) => [row.version_id, row]));
  const versions = await loadEntries(tx, [...results.keys()]);
  await showResults(
    tx,
    organism,
    versions.map((version) => ({ version, result: results.get(version.id) })),
  );
}

/** A few entries at a time, so that nobody waits for all of them. It is safe to begin again. */
async function showAll(site: Site, organism: Organism, pipelineVersion: number): Promise<void> {
  const { rows } = await sql<{ item_id: number }>`
    select distinct item_id from versions where type = ${organism.type} order by item_id`.execute(
    site.db,
  );
  for (const itemIds of chunks(
    rows.map(({ item_id }) => item_id),
    AT_A_TIME,
  ))
    await inTransaction(site, (tx) => showSome(tx, organism, pipelineVersion, itemIds));
}

/** Claims stay, and so does any result that an entry shows. */
async function forgetResults({ db }: Site, { type }: Organism, which: unknown): Promise<void> {
  await sql`
    delete from sequence_results r using versions v
    where v.id = r.version_id and v.type = ${type} and ${which} and finished_at is not null
      and pipeline_version <> ${SHOWN_VERSION}`.execute(db);
}

export async function switchIfReady(site: Site, organism: Organism): Promise<void> {
  const unfinished = `switching:${organism.type}`;
  const version = await findSuccessor(site, organism, await currentPipelineVersion(site, organism));
  if (version)
    await inTransaction(site, async (tx) => {
      await sql`
        insert into sequence_pipelines as p values (${organism.type}, ${version})
        on conflict (type) do update set version = greatest(p.version, excluded.version)`.execute(
        tx.db,
      );
      await writeState(tx, unfinished, "yes");
    });
  if (!(await readState(site, unfinished))) return;
  const current = await currentPipelineVersion(site, organism);
  await showAll(site, organism, current);
  await forgetResults(site, organism, sql`pipeline_version < ${current - 1}`);
  await writeState(site, unfinished, "");
  await wakePipeline(site, organism);
}

/** What the built-in pipeline made for a switch-over under other settings says nothing of these. */
export async function forgetOutdatedResults(site: Site, organism: Organism): Promise<void> {
  const key = `pipeline-settings:${organism.type}`;
  const settings = sha256(JSON.stringify({ ...organism, former: undefined }));
  if ((await readState(site, key)) === settings) return;
  await forgetResults(
    site,
    organism,
    sql`pipeline_version > ${await currentPipelineVersion(site, organism)}`,
  );
  await writeState(site, key, settings);
}
