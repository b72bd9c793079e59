// What administrators are told of each organism's pipeline: how far it is, and what holds it up.
import { sql } from "kysely";
import { type Caller, requireAdministrator } from "#core/access/caller";
import { pathOf } from "#core/records/versions";
import type { Site } from "#core/site";
import { type Annotation, IN_PROCESSING, RECEIVED } from "../entries/data";
import { type Organism, sequencesOf } from "../organisms/organisms";
import { currentPipelineVersion, readRefusal } from "./pipelines";
import { lackingIn } from "./switch-over";

export const HOLD_UPS_PAGE = 100;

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

/** The version that is to take over, if any. */
async function findCandidate({ db }: Site, organism: Organism, current: number) {
  if (organism.pipeline === "built-in")
    return organism.pipelineVersion > current ? organism.pipelineVersion : undefined;
  const { rows } = await sql<{ version: number | null }>`
    select max(pipeline_version) as version from sequence_results r join versions v on v.id = r.version_id
    where v.type = ${organism.type} and pipeline_version > ${current}`.execute(db);
  return rows[0]?.version ?? undefined;
}

type Failing = { name: string; number: number; released: boolean; errors: Annotation[] };

async function readSwitchOver(
  site: Site,
  { type }: Organism,
  version: number,
  from: number,
  limit: number,
) {
  const lacking = sql`versions v join items i on i.id = v.item_id
    left join sequence_results fresh on fresh.version_id = v.id and fresh.pipeline_version = ${version}
    where ${lackingIn(type, version)}`;
  const counts = await sql<{ withErrors: number; notYetProcessed: number }>`
    select count(fresh.outcome) as "withErrors", count(*) - count(fresh.outcome) as "notYetProcessed"
    from ${lacking}`.execute(site.db);
  const { rows } = await sql<Failing>`
    select i.name, v.number, v.released_at is not null as released, fresh.errors
    from ${lacking} and fresh.outcome is not null
    order by v.item_id, v.number offset ${from} limit ${limit}`.execute(site.db);
  return {
    version,
    withErrors: counts.rows[0]?.withErrors ?? 0,
    notYetProcessed: counts.rows[0]?.notYetProcessed ?? 0,
    entries: rows.map(({ name, number, released, errors }) => ({
      "@id": `${pathOf(site, { type, name })}?version=${number}`,
      accession: name,
      version: number,
      released,
      errors: errors.map(({ message }) => message),
    })),
  };
}

async function countUnprocessed({ db }: Site, { type }: Organism): Promise<number> {
  const { rows } = await sql<{ count: number }>`
    select count(*) from versions where type = ${type} and not deleted and released_at is null
      and status = any(${[RECEIVED, IN_PROCESSING]})`.execute(db);
  return rows[0]?.count ?? 0;
}

/** For each organism, the uploads that wait, and the entries that keep a newer version from taking over. */
export async function readHoldUps(site: Site, caller: Caller, from = 0, limit = HOLD_UPS_PAGE) {
  requireAdministrator(caller);
  const found = [];
  for (const organism of sequencesOf(site).organisms) {
    const currentVersion = await currentPipelineVersion(site, organism);
    const candidate = await findCandidate(site, organism, currentVersion);
    const external = organism.pipeline === "external";
    found.push({
      organism: organism.key,
      displayName: organism.displayName,
      currentVersion,
      builtInVersion: external ? null : organism.pipelineVersion,
      unprocessed: await countUnprocessed(site, organism),
      lastRefusal: (external && (await readRefusal(site, organism))) || null,
      switchOver: candidate ? await readSwitchOver(site, organism, candidate, from, limit) : null,
    });
  }
  return found;
}

export type HoldUps = Awaited<ReturnType<typeof readHoldUps>>[number];
