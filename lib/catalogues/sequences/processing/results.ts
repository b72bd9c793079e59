// Stores what a pipeline made of entries. An entry shows one version's result.

import { sql } from "kysely";
import { unique } from "#base/collections";
import { asText } from "#base/json";
import { SYSTEM } from "#core/access/caller";
import { recordEvents } from "#core/records/events";
import type { Tx } from "#core/site";
import { takeMachineStep } from "#core/write/machine-steps";
import { storeSheets } from "#core/write/persist";
import { insertRows, recordset } from "#db/bulk";
import {
  type Annotation,
  IN_PROCESSING,
  NOTHING_PROCESSED,
  type Outcome,
  PROCESSED,
  type Processed,
  RECEIVED,
  RELEASE,
  SEQUENCE_MAPS,
  type StoredSequence,
  submittedOf,
} from "../entries/data";
import type { Entry, Processing } from "../entries/entry-shape";
import { type NamedLetters, storeLetters, withHash, withoutLetters } from "../entries/letters";
import type { Organism } from "../organisms/organisms";
import { keepReleased } from "./keeping";
import { currentPipelineVersion } from "./pipelines";
import { loadResults } from "./shown-results";

export interface Result {
  version: Entry;
  data: Processed<string>;
  errors: Annotation[];
  warnings: Annotation[];
}

/** A result as it is stored. None means that the entry is to be processed again. */
export interface Shown {
  version: Entry;
  result?: { pipeline_version: number; outcome: Outcome; data: Processed<StoredSequence> };
}

/** Problems of one kind are those of one severity about the same fields. */
export const kindOf = (
  severity: "error" | "warning",
  { unprocessedFields, processedFields }: Annotation,
) =>
  `${severity}:${unique([...unprocessedFields, ...processedFields].map(({ name }) => name))
    .slice(0, 3)
    .join(",")}`;

/** Puts references in place of letters, and adds the letters to `found`. */
function setLettersAside(
  data: Processed<string>,
  found: NamedLetters[],
): Processed<StoredSequence> {
  const maps = SEQUENCE_MAPS.map((map) => {
    const hashed = Object.entries(data[map]).map(([name, letters]) => withHash(name, letters));
    found.push(...hashed);
    return [
      map,
      Object.fromEntries(hashed.map((sequence) => [sequence.name, withoutLetters(sequence)])),
    ];
  });
  return { ...data, ...Object.fromEntries(maps) };
}

function sheetsOf(
  organism: Organism,
  version: Entry,
  { pipeline_version, outcome, data }: NonNullable<Shown["result"]>,
): Entry["sheets"] {
  const [, year, month] =
    /^(\d{4})(-\d\d)?/.exec(asText(data.metadata[organism.collectionDateField])) ?? [];
  const kept = version.released_at ? version.sheets.processing : undefined;
  const collected: Processing = {
    collection_year: year ?? kept?.collection_year,
    collection_month: year ? month && year + month : kept?.collection_month,
  };
  const sequences = data.unalignedNucleotideSequences;
  const segments = unique([
    ...organism.segments.map(({ name }) => name),
    ...Object.keys(outcome === "HAS_ERRORS" ? {} : sequences),
  ]).flatMap((name) => sequences[name] ?? []);
  return {
    metadata: data.metadata,
    processing: { result: outcome, pipeline_version, segments, ...collected },
  };
}

/** A released entry never comes to show errors, and its new result is stored with all that it keeps. */
async function sparingReleased(tx: Tx, organism: Organism, given: Shown[]): Promise<Shown[]> {
  const released = given.filter(({ version }) => version.released_at);
  if (released.length === 0) return given;
  const before = await loadResults(
    tx,
    released.map(({ version }) => version.id),
  );
  const kept = released.flatMap(({ version, result }) => {
    if (!result || result.outcome === "HAS_ERRORS") return [];
    const held = {
      ...(before.get(version.id)?.data ?? NOTHING_PROCESSED),
      metadata: version.sheets.metadata ?? {},
    };
    return { version, result: { ...result, data: keepReleased(organism, held, result.data) } };
  });
  const rows = kept.map(({ version, result: { pipeline_version, data } }) => ({
    version_id: version.id,
    pipeline_version,
    data,
  }));
  await sql`
    update sequence_results r set data = given.data from ${recordset("sequence_results", rows)} given
    where (r.version_id, r.pipeline_version) = (given.version_id, given.pipeline_version)
      and r.version_id = any(${rows.map(({ version_id }) => version_id)}) and r.data <> given.data`.execute(
    tx.db,
  );
  return [...given.filter(({ version }) => !version.released_at), ...kept];
}

/** Makes locked entries show these results: their metadata, and for unreleased ones their status. */
export async function showResults(tx: Tx, organism: Organism, given: Shown[]): Promise<void> {
  const shown = await sparingReleased(tx, organism, given);
  const updated_at = new Date();
  const changes = shown.map(({ version, result }) => {
    const { metadata: _metadata, processing: _processing, ...others } = version.sheets;
    const sheets = { ...others, ...(result && sheetsOf(organism, version, result)) };
    const status = version.released_at ? version.status : result ? PROCESSED : RECEIVED;
    return {
      before: version,
      result,
      after: { ...version, sheets, status, updated_at, revision: version.revision + 1 },
    };
  });
  await storeSheets(
    tx,
    changes.map(({ after }) => after),
  );
  const moved = changes.filter(({ before, after }) => before.status !== after.status);
  await recordEvents(
    tx,
    SYSTEM,
    moved.map(({ before, after, result }) => ({
      version: after,
      action: result ? "processed" : "queued-again",
      from: before.status,
      to: after.status,
    })),
  );
  const due = changes.filter(
    ({ after, result }) =>
      after.properties.release_directly &&
      after.status === PROCESSED &&
      !after.deleted &&
      result?.outcome !== "HAS_ERRORS",
  );
  await takeMachineStep(
    tx,
    SYSTEM,
    due.map(({ after }) => after.id),
    RELEASE,
  );
}

/** So that no upload waits for a switch-over, any version may stand in where the current one has no result or claim. */
function shows(version: Entry, pipelineVersion: number, current: number): boolean {
  if (pipelineVersion === current) return true;
  if (version.released_at || version.sheets.processing?.pipeline_version === current) return false;
  return version.status !== IN_PROCESSING || pipelineVersion < current;
}

/** The entries must be locked. */
export async function storeResults(
  tx: Tx,
  organism: Organism,
  pipelineVersion: number,
  results: Result[],
): Promise<void> {
  const letters: NamedLetters[] = [];
  const finished_at = new Date();
  const rows = results.map(({ version, data, errors, warnings }) => {
    const outcome: Outcome =
      errors.length > 0 ? "HAS_ERRORS" : warnings.length > 0 ? "HAS_WARNINGS" : "NO_ISSUES";
    const kinds = unique([
      ...errors.map((error) => kindOf("error", error)),
      ...warnings.map((warning) => kindOf("warning", warning)),
    ]);
    return {
      version,
      row: {
        version_id: version.id,
        pipeline_version: pipelineVersion,
        finished_at,
        outcome,
        kinds,
        errors,
        warnings,
        data: setLettersAside(data, letters),
      },
    };
  });
  const stored = new Set(
    results.flatMap(({ version }) => submittedOf(version).sequences.map(({ hash }) => hash)),
  );
  await storeLetters(
    tx,
    letters.filter(({ hash }) => !stored.has(hash)),
  );
  await insertRows(
    tx.db,
    "sequence_results",
    rows.map(({ row }) => row),
    ["version_id", "pipeline_version"],
  );
  // Read under the entries' locks, so that a switch-over either shows here or finds these results.
  const current = await currentPipelineVersion(tx, organism);
  await showResults(
    tx,
    organism,
    rows
      .filter(({ version }) => shows(version, pipelineVersion, current))
      .map(({ version, row }) => ({ version, result: row })),
  );
}
