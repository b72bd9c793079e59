// Stores what a pipeline made of entries. The current version's results also show on the entries.

import { SYSTEM } from "#core/access/caller";
import { unique } from "#core/collections";
import type { Tx } from "#core/site";
import { recordEvents } from "#core/store/events";
import { storeSheets } from "#core/store/persist";
import type { Version } from "#core/store/versions";
import { asText, type Properties } from "#core/types/json";
import { takeMachineStep } from "#core/workflow/machine-steps";
import { insertRows } from "#db/bulk";
import {
  type Annotation,
  type Outcome,
  PROCESSED,
  type Processed,
  RECEIVED,
  RELEASE,
  SEQUENCE_MAPS,
  type StoredSequence,
  submittedOf,
} from "../data";
import { type NamedLetters, storeLetters, withHash, withoutLetters } from "../letters";
import type { Organism } from "../organisms";

export interface Result {
  version: Version;
  data: Processed<string>;
  errors: Annotation[];
  warnings: Annotation[];
}

/** A result as it is stored. None means that the entry has not been processed by that version. */
export interface Shown {
  version: Version;
  result?: { outcome: Outcome; data: Processed<StoredSequence> };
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
  pipeline_version: number,
  { outcome, data }: NonNullable<Shown["result"]>,
): Properties {
  const [, year, month] =
    /^(\d{4})(-\d\d)?/.exec(asText(data.metadata[organism.collectionDateField])) ?? [];
  const segments = organism.segments.flatMap(
    ({ name }) => data.unalignedNucleotideSequences[name] ?? [],
  );
  return {
    metadata: data.metadata,
    processing: {
      result: outcome,
      pipeline_version,
      segments,
      ...(year && { collection_year: year }),
      ...(month && { collection_month: year + month }),
    },
  };
}

/** Makes locked entries show these results: their metadata, and for unreleased ones their status. */
export async function showResults(
  tx: Tx,
  organism: Organism,
  pipelineVersion: number,
  shown: Shown[],
): Promise<void> {
  const updated_at = new Date();
  const changes = shown.map(({ version, result }) => {
    const { metadata: _metadata, processing: _processing, ...others } = version.sheets;
    const sheets = { ...others, ...(result && sheetsOf(organism, pipelineVersion, result)) };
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

/** The entries must be locked. */
export async function storeResults(
  tx: Tx,
  organism: Organism,
  pipelineVersion: number,
  isCurrent: boolean,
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
  if (isCurrent)
    await showResults(
      tx,
      organism,
      pipelineVersion,
      rows.map(({ version, row }) => ({ version, result: row })),
    );
}
