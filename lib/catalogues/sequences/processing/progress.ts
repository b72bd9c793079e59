// What administrators are told of each organism's pipeline: how far it is, and what holds it up.

import { type Caller, requireAdministrator } from "#core/access/caller";
import { pathOf } from "#core/records/versions";
import type { Site } from "#core/site";
import { oneOf } from "#db/conditions";
import { IN_PROCESSING, RECEIVED } from "../entries/data";
import { ofOrganism } from "../entries/entry-rows";
import { type Organism, sequencesOf } from "../organisms/organisms";
import { currentPipelineVersion, readRefusal } from "./pipelines";
import type { Finished } from "./shown-results";
import { allResults, lackingIn } from "./switch-over";

export const HOLD_UPS_PAGE = 100;

/** For each organism, its current pipeline version, and how many entries each version has processed. */
export async function readPipelineState(site: Site, caller: Caller) {
  requireAdministrator(caller);
  const rows = await allResults(site)
    .select(({ fn }) => ["v.type", "r.pipeline_version", fn.countAll<number>().as("count")])
    .where("r.finished_at", "is not", null)
    .groupBy(["v.type", "r.pipeline_version"])
    .execute();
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
async function findCandidate(site: Site, organism: Organism, current: number) {
  if (organism.pipeline === "built-in")
    return organism.pipelineVersion > current ? organism.pipelineVersion : undefined;
  const { version } = await allResults(site)
    .select(({ fn }) => fn.max<number | null>("r.pipeline_version").as("version"))
    .where("v.type", "=", organism.type)
    .where("r.pipeline_version", ">", current)
    .executeTakeFirstOrThrow();
  return version ?? undefined;
}

async function readSwitchOver(
  site: Site,
  { type }: Organism,
  version: number,
  from: number,
  limit: number,
) {
  const lacking = site.db
    .selectFrom("versions as v")
    .innerJoin("items as i", "i.id", "v.item_id")
    .leftJoin("sequence_results as fresh", (join) =>
      join.onRef("fresh.version_id", "=", "v.id").on("fresh.pipeline_version", "=", version),
    )
    .where(lackingIn(type, version));
  const { all, withErrors } = await lacking
    .select(({ fn }) => [
      fn.countAll<number>().as("all"),
      fn.count<number>("fresh.outcome").as("withErrors"),
    ])
    .executeTakeFirstOrThrow();
  const rows = await lacking
    .select(["i.name", "v.number", "v.released_at", "fresh.errors"])
    .where("fresh.outcome", "is not", null)
    .orderBy("v.item_id")
    .orderBy("v.number")
    .offset(from)
    .limit(limit)
    .$narrowType<Pick<Finished, "errors">>()
    .execute();
  return {
    version,
    withErrors,
    notYetProcessed: all - withErrors,
    entries: rows.map(({ name, number, released_at, errors }) => ({
      "@id": `${pathOf(site, { type, name })}?version=${number}`,
      accession: name,
      version: number,
      released: released_at !== null,
      errors: errors.map(({ message }) => message),
    })),
  };
}

async function countUnprocessed({ db }: Site, { type }: Organism): Promise<number> {
  const { count } = await db
    .selectFrom("versions as v")
    .select(({ fn }) => fn.countAll<number>().as("count"))
    .where(ofOrganism(type))
    .where("v.released_at", "is", null)
    .where("v.status", "=", oneOf([RECEIVED, IN_PROCESSING]))
    .executeTakeFirstOrThrow();
  return count;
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
