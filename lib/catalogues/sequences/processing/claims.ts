// Hands entries out to pipelines, each to one at a time.
import { sql } from "kysely";
import { type Caller, SYSTEM } from "#core/access/caller";
import { inBatches } from "#core/collections";
import { forbidden, Refusal } from "#core/errors";
import { inTransaction, type Site, type Tx } from "#core/site";
import { asText } from "#core/types/json";
import { takeMachineStep } from "#core/workflow/machine-steps";
import { IN_PROCESSING, mappingOf, RECEIVED, type Submitted, submittedOf } from "../data";
import { streamVersions } from "../entries";
import { loadLetters, totalLength, type Unpack } from "../letters";
import { type Organism, sequencesOf } from "../organisms";
import { holdPipelineVersion } from "./pipelines";

export const MOST_CLAIMED = 100_000;

/** An administrator does not inherit this role. */
export function requireRole(
  { user }: Caller,
  role: "preprocessing_pipeline" | "external_metadata_updater",
): void {
  if (!user?.roles.includes(role)) throw forbidden(`This needs the role ${role}.`);
}

/**
 * Locks the next entries that a pipeline version has neither claimed nor processed, passing over
 * those that someone else is just taking. For the current version these are the received ones.
 */
export async function lockUnprocessed(
  { db }: Tx,
  { type }: Organism,
  pipelineVersion: number,
  isCurrent: boolean,
  limit: number,
): Promise<number[]> {
  const candidate = isCurrent
    ? sql`v.status = ${sql.lit(RECEIVED)}`
    : sql`not exists (select from contents where version_id = v.id and properties @> '{"is_revocation": true}')`;
  const { rows } = await sql<{ id: number }>`
    select v.id from versions v join items i on i.id = v.item_id
    where v.type = ${type} and not v.deleted and ${candidate}
      and not exists (select from sequence_results where version_id = v.id and pipeline_version = ${pipelineVersion})
    order by v.item_id limit ${limit} for no key update of i skip locked`.execute(db);
  return rows.map(({ id }) => id);
}

/** Offers again what a pipeline took and did not return in time. */
export async function expireClaims(tx: Tx, organism: Organism, current: number): Promise<void> {
  const { rows } = await sql<{ version_id: number; pipeline_version: number }>`
    delete from sequence_results where finished_at is null and (version_id, pipeline_version) in (
      select r.version_id, r.pipeline_version from sequence_results r
      join versions v on v.id = r.version_id join items i on i.id = v.item_id
      where r.finished_at is null and v.type = ${organism.type}
        and r.claimed_at < now() - make_interval(secs => ${sequencesOf(tx).settings.claimSeconds})
      for no key update of i skip locked
    ) returning version_id, pipeline_version`.execute(tx.db);
  const ids = rows
    .filter(({ pipeline_version }) => pipeline_version === current)
    .map(({ version_id }) => version_id);
  await takeMachineStep(tx, SYSTEM, ids, {
    action: "claim-expired",
    from: [IN_PROCESSING],
    to: RECEIVED,
  });
}

/** Returns the ids of the versions that are now this caller's to process. */
export function claimEntries(
  site: Site,
  caller: Caller,
  organism: Organism,
  pipelineVersion: number,
  limit: number,
): Promise<number[]> {
  requireRole(caller, "preprocessing_pipeline");
  return inTransaction(site, async (tx) => {
    const current = await holdPipelineVersion(tx, organism);
    if (pipelineVersion < current)
      throw new Refusal(
        422,
        `Pipeline version ${pipelineVersion} is outdated; the current one is ${current}.`,
      );
    await expireClaims(tx, organism, current);
    const locked = await lockUnprocessed(
      tx,
      organism,
      pipelineVersion,
      pipelineVersion === current,
      limit,
    );
    // Another claim may have been committed between finding an entry and locking it.
    const { rows } = await sql<{ version_id: number }>`
      insert into sequence_results (version_id, pipeline_version) select unnest(${locked}::int[]), ${pipelineVersion}
      on conflict do nothing returning version_id`.execute(tx.db);
    const ids = rows.map(({ version_id }) => version_id);
    if (pipelineVersion === current)
      await takeMachineStep(tx, SYSTEM, ids, {
        action: "taken-up",
        from: [RECEIVED],
        to: IN_PROCESSING,
      });
    return ids;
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
      submittedAt: unixSeconds(asText(version.properties.submitted_at)),
    }));
  }
}
