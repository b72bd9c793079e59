// Reads the result that an entry shows.

import { sql } from "kysely";
import { own } from "#base/collections";
import type { Site } from "#core/site";
import {
  type Annotation,
  isOfGenes,
  NOTHING_PROCESSED,
  type Processed,
  SEQUENCE_MAPS,
  type StoredSequence,
} from "../entries/data";
import type { Unpack } from "../entries/letters";
import { heldParts, type Organism } from "../organisms/organisms";

export interface StoredResult {
  version_id: number;
  pipeline_version: number;
  data: Processed<StoredSequence>;
  errors: Annotation[];
  warnings: Annotation[];
}

/** The results that entries show, by version id. */
export async function loadResults(
  { db }: Site,
  versionIds: number[],
): Promise<Map<number, StoredResult>> {
  const { rows } = await sql<StoredResult>`
    select r.version_id, r.pipeline_version, r.data, r.errors, r.warnings from versions v ${CURRENT_RESULT}
    where v.id = any(${versionIds}) and r.finished_at is not null`.execute(db);
  return new Map(rows.map((row) => [row.version_id, row]));
}

export const sequencesIn = (data: Processed<StoredSequence> = NOTHING_PROCESSED) =>
  SEQUENCE_MAPS.flatMap((map) => Object.values(data[map]));

/** Processed data with its letters. Every field, segment and gene is there, if only as null. */
export function inFullForm(organism: Organism, data: Processed<StoredSequence>, unpack: Unpack) {
  const { metadata, segments, genes } = heldParts(organism);
  const each = <T>(map: string, value: (name: string) => T) =>
    Object.fromEntries((isOfGenes(map) ? genes : segments).map((name) => [name, value(name)]));
  const letters = (map: (typeof SEQUENCE_MAPS)[number]) =>
    each(map, (name) => {
      const sequence = own(data[map], name);
      return sequence ? unpack(sequence) : null;
    });
  const insertions = (map: "nucleotideInsertions" | "aminoAcidInsertions") =>
    each(map, (name) => own(data[map], name) ?? []);
  return {
    metadata: Object.fromEntries(
      metadata.map(({ name }) => [name, own(data.metadata, name) ?? null]),
    ),
    unalignedNucleotideSequences: letters("unalignedNucleotideSequences"),
    alignedNucleotideSequences: letters("alignedNucleotideSequences"),
    alignedAminoAcidSequences: letters("alignedAminoAcidSequences"),
    nucleotideInsertions: insertions("nucleotideInsertions"),
    aminoAcidInsertions: insertions("aminoAcidInsertions"),
  };
}

/** The pipeline version whose result the entry `v` shows, if it shows any. */
export const SHOWN_VERSION = sql<number | null>`(
  select (sheets #>> '{processing,pipeline_version}')::int from contents where version_id = v.id)`;

/** Joins to `versions v` the result `r` that it shows, or else the current version's claim. Each organism starts at 1. */
export const CURRENT_RESULT = sql`
  left join sequence_results r on r.version_id = v.id
    and r.pipeline_version = coalesce(${SHOWN_VERSION}, (select version from sequence_pipelines where type = v.type), 1)`;
