// What other programs send back: a pipeline's results, and an archive's metadata.

import type { z } from "zod";
import { inBatches } from "#base/collections";
import { FormatError, Refusal } from "#base/errors";
import { pick } from "#base/json";
import { quoted } from "#base/text";
import type { Caller } from "#core/access/caller";
import { recordEvents } from "#core/records/events";
import { inTransaction, type Site, type Tx } from "#core/site";
import { enqueue } from "#core/tasks/enqueue";
import { storeSheets } from "#core/write/persist";
import { sheetChanges } from "#core/write/sheets";
import { oneOf } from "#db/conditions";
import { readNdjson } from "#formats/ndjson";
import { type Annotation, accessionVersion, outcomeOf, type Processed } from "../entries/data";
import type { Entry } from "../entries/entry-shape";
import { findVersions, requireOfAll, type VersionName } from "../entries/find-entries";
import { labelOf, type Organism } from "../organisms/organisms";
import { asPipeline, requireRole } from "./claims";
import { annotation } from "./metadata-checks";
import { currentPipelineVersion, jobFor, noteRefusal, SWITCH_TASK } from "./pipelines";
import { type Result, storeResults } from "./results";
import {
  firstIssue,
  metadataFaults,
  missingFields,
  processedFaults,
  processedLine,
  soundValues,
  versionName,
  wireMetadata,
} from "./wire-checks";

type Body = AsyncIterable<Uint8Array>;

/** Gives the lines of a body a few hundred at a time, each with its locked entry. */
async function* readLines<T extends VersionName>(
  tx: Tx,
  organism: Organism,
  body: Body,
  schema: z.ZodType<T>,
): AsyncGenerator<{ line: T; version: Entry }[]> {
  try {
    for await (const batch of inBatches(
      readNdjson(body, tx.settings.limits.jsonDepth),
      500,
      ({ size }) => size,
    )) {
      const lines = batch.map(({ line, value }) => {
        const { data, error } = schema.safeParse(value);
        if (error) throw new FormatError(`Line ${line} cannot be read. ${firstIssue(error)}`);
        return data;
      });
      const versions = await findVersions(tx, organism, lines);
      if (versions.length < lines.length)
        throw new Refusal(422, "An entry is named on more than one line.");
      yield lines.flatMap((line, index) =>
        versions[index] ? [{ line, version: versions[index] }] : [],
      );
    }
  } catch (error) {
    throw error instanceof FormatError ? new Refusal(400, `${error.message}.`) : error;
  }
}

function refuseFaults(version: Entry, faults: Iterable<string>): void {
  const found = [...faults].slice(0, 10);
  if (found.length > 0)
    throw new Refusal(422, `${accessionVersion(version)}: ${found.join("; ")}.`);
}

async function requireClaims(
  { db }: Tx,
  versions: Entry[],
  pipelineVersion: number,
): Promise<void> {
  const rows = await db
    .selectFrom("sequence_results")
    .select("version_id")
    .where("version_id", "=", oneOf(versions.map(({ id }) => id)))
    .where("pipeline_version", "=", pipelineVersion)
    .where("finished_at", "is", null)
    .execute();
  const claimed = new Set(rows.map(({ version_id }) => version_id));
  requireOfAll(
    versions,
    ({ id }) => claimed.has(id),
    `Pipeline version ${pipelineVersion} has no open claim on these; it may have expired`,
  );
}

/** What a result without errors lacks. Refusing these would have the batch come back for ever. */
function errorsIn(organism: Organism, version: Entry, data: Processed<string>): Annotation[] {
  const missing = missingFields(organism, data);
  // An entry that was processed before may be older than the field.
  const isNew = outcomeOf(version) === undefined;
  refuseFaults(version, [
    ...processedFaults(organism, data),
    ...(isNew ? missing.map(({ name }) => `${name} is required`) : []),
  ]);
  const errors = missing.map((field) =>
    annotation("Metadata", field.name, `${labelOf(field)} is required`),
  );
  if (
    organism.segments.length > 0 &&
    !Object.values(data.unalignedNucleotideSequences).some(Boolean)
  )
    errors.push(annotation("NucleotideSequence", "segment", "The pipeline returned no sequence"));
  return errors;
}

function resultOf(
  organism: Organism,
  version: Entry,
  { data, errors, warnings }: z.output<typeof processedLine>,
): Result {
  return {
    version,
    errors: errors.length > 0 ? errors : errorsIn(organism, version, data),
    warnings,
    data: { ...data, metadata: soundValues(organism.processedFields, data.metadata) },
  };
}

/** One bad line undoes the whole batch. */
export async function submitProcessed(
  site: Site,
  caller: Caller,
  organism: Organism,
  pipelineVersion: number,
  body: Body,
): Promise<void> {
  await asPipeline(site, caller, organism, async (tx) => {
    for await (const batch of readLines(tx, organism, body, processedLine)) {
      await requireClaims(
        tx,
        batch.map(({ version }) => version),
        pipelineVersion,
      );
      const results = batch.map(({ version, line }) => resultOf(organism, version, line));
      await storeResults(tx, organism, pipelineVersion, results);
    }
    if (pipelineVersion > (await currentPipelineVersion(tx, organism)))
      await enqueue(tx, SWITCH_TASK, [jobFor(organism)]);
  });
  await noteRefusal(site, organism, "");
}

/** Each line replaces that updater's earlier values for one released version, and makes no new version. */
export function submitExternalMetadata(
  site: Site,
  caller: Caller,
  organism: Organism,
  updater: string,
  body: Body,
): Promise<void> {
  requireRole(caller, "external_metadata_updater");
  const assigned = organism.externalMetadata.filter((field) => field.updater === updater);
  if (assigned.length === 0)
    throw new Refusal(
      422,
      `No field of ${organism.key} is assigned to the updater ${quoted(updater)}.`,
    );
  const schema = versionName.extend({ externalMetadata: wireMetadata });
  return inTransaction(site, async (tx) => {
    for await (const batch of readLines(tx, organism, body, schema)) {
      requireOfAll(
        batch.map(({ version }) => version),
        ({ released_at }) => released_at !== null,
        "Only released entries take external metadata",
      );
      const updates = batch.map(({ version, line }) => {
        refuseFaults(version, metadataFaults(assigned, line.externalMetadata));
        const others = pick(
          version.sheets.external ?? {},
          (name) => !assigned.some((field) => field.name === name),
        );
        const external = { ...others, ...soundValues(assigned, line.externalMetadata) };
        return {
          version: { ...version, updated_at: new Date(), sheets: { ...version.sheets, external } },
          changes: sheetChanges(tx, version, "external", external),
        };
      });
      const changed = updates.filter(({ changes }) => changes.length > 0);
      await storeSheets(
        tx,
        changed.map(({ version }) => version),
      );
      await recordEvents(
        tx,
        caller,
        changed.map((update) => ({ ...update, action: "edit-sheet" })),
      );
    }
  });
}
