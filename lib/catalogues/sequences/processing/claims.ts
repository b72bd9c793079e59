// Hands entries out to pipelines, each to one at a time.

import { sql } from "kysely";
import { inBatches } from "#base/collections";
import { forbidden, Refusal } from "#base/errors";
import { type Caller, SYSTEM } from "#core/access/caller";
import { inTransaction, type Site, type Tx } from "#core/site";
import { takeMachineStep } from "#core/write/machine-steps";
import { oneOf } from "#db/conditions";
import { IN_PROCESSING, mappingOf, RECEIVED, type Submitted, submittedOf } from "../entries/data";
import { row } from "../entries/entry-rows";
import { selectIds, streamVersions } from "../entries/find-entries";
import { loadLetters, totalLength, type Unpack } from "../entries/letters";
import { type Organism, sequencesOf } from "../organisms/organisms";
import { currentPipelineVersion, noteRefusal } from "./pipelines";
import { lockUnprocessed } from "./unprocessed";

export const MOST_CLAIMED = 100_000;

/** An administrator does not inherit this role. */
export function requireRole(
  { user }: Caller,
  role: "preprocessing_pipeline" | "external_metadata_updater",
): void {
  if (!user?.roles.includes(role)) throw forbidden(`This needs the role ${role}.`);
}

/** Offers again what a pipeline took and did not return in time. */
export async function expireClaims(tx: Tx, organism: Organism): Promise<void> {
  const { claimSeconds } = sequencesOf(tx).settings;
  const overdue = tx.db
    .selectFrom("sequence_results as r")
    .innerJoin("versions as v", "v.id", "r.version_id")
    .innerJoin("items as i", "i.id", "v.item_id")
    .select(["r.version_id", "r.pipeline_version"])
    .where("r.finished_at", "is", null)
    .where("v.type", "=", organism.type)
    .where("r.claimed_at", "<", sql<Date>`now() - make_interval(secs => ${claimSeconds})`)
    .forNoKeyUpdate("i")
    .skipLocked()
    .$asTuple("version_id", "pipeline_version");
  const rows = await tx.db
    .deleteFrom("sequence_results")
    .where("finished_at", "is", null)
    .where((eb) => eb(eb.refTuple("version_id", "pipeline_version"), "in", overdue))
    .returning(["version_id", "pipeline_version"])
    .execute();
  const current = await currentPipelineVersion(tx, organism);
  const ids = rows
    .filter(({ pipeline_version }) => pipeline_version <= current)
    .map(({ version_id }) => version_id);
  await takeMachineStep(tx, SYSTEM, ids, {
    action: "claim-expired",
    from: [IN_PROCESSING],
    to: RECEIVED,
  });
}

/** Does a pipeline's request in a transaction, and tells administrators if it is refused. */
export async function asPipeline<T>(
  site: Site,
  caller: Caller,
  organism: Organism,
  work: (tx: Tx) => Promise<T>,
): Promise<T> {
  requireRole(caller, "preprocessing_pipeline");
  try {
    return await inTransaction(site, work);
  } catch (error) {
    if (error instanceof Refusal) await noteRefusal(site, organism, error.message);
    throw error;
  }
}

/** Returns the ids of the versions that are now this caller's to process, in the order of their accessions. */
export function claimEntries(
  site: Site,
  caller: Caller,
  organism: Organism,
  pipelineVersion: number,
  limit: number,
): Promise<number[]> {
  return asPipeline(site, caller, organism, async (tx) => {
    const current = await currentPipelineVersion(tx, organism);
    if (pipelineVersion < current)
      throw new Refusal(
        422,
        `Pipeline version ${pipelineVersion} is outdated; the current one is ${current}.`,
      );
    await expireClaims(tx, organism);
    const ids = await lockUnprocessed(tx, organism, pipelineVersion, current, limit);
    // A received entry may have a result that never came to show.
    await tx.db
      .deleteFrom("sequence_results")
      .where("version_id", "=", oneOf(ids))
      .where("pipeline_version", "=", pipelineVersion)
      .execute();
    await sql`insert into sequence_results (version_id, pipeline_version) select unnest(${ids}::int[]), ${pipelineVersion}`.execute(
      tx.db,
    );
    if (pipelineVersion === current)
      await takeMachineStep(tx, SYSTEM, ids, {
        action: "taken-up",
        from: [RECEIVED],
        to: IN_PROCESSING,
      });
    return selectIds(tx, row("v.id", "=", oneOf(ids)));
  });
}

/** Submitted data as the protocol has it, letters and all. */
export function withLetters({ metadata, sequences }: Submitted, unpack: Unpack) {
  return {
    metadata,
    unalignedNucleotideSequences: Object.fromEntries(
      sequences.map((sequence) => [sequence.name, unpack(sequence)]),
    ),
    files: null,
  };
}

export const unixSeconds = (moment: Date | string) => Math.floor(new Date(moment).getTime() / 1000);

/** Groups versions so that the letters of one group fit in memory. */
export const bySubmittedSize = (site: Site, ids: number[]) =>
  inBatches(streamVersions(site, ids), 1000, (version) =>
    totalLength(submittedOf(version).sequences),
  );

export async function* streamClaimed(site: Site, ids: number[]) {
  for await (const versions of bySubmittedSize(site, ids)) {
    const unpack = await loadLetters(
      site,
      versions.flatMap((version) => submittedOf(version).sequences),
    );
    yield versions.map((version) => ({
      ...mappingOf(version),
      data: withLetters(submittedOf(version), unpack),
      submitter: version.properties.submitter,
      groupId: version.scope_id,
      submittedAt: unixSeconds(version.properties.submitted_at ?? ""),
    }));
  }
}
