// Reads the result that an entry shows.

import { sql } from "kysely";
import { own } from "#base/collections";
import type { Site } from "#core/site";
import { oneOf } from "#db/conditions";
import {
  type Annotation,
  isOfGenes,
  NOTHING_PROCESSED,
  type Outcome,
  type Processed,
  SEQUENCE_MAPS,
  type StoredSequence,
} from "../entries/data";
import { processingText, row } from "../entries/entry-rows";
import type { Unpack } from "../entries/letters";
import { heldParts, type Organism } from "../organisms/organisms";

/** The pipeline version whose result the entry `v` shows, if it shows any. */
export const SHOWN_VERSION = row
  .selectFrom("contents as c")
  .select(row.cast<number | null>(processingText("pipeline_version"), "integer").as("shown"))
  .whereRef("c.version_id", "=", "v.id")
  .$asScalar();

const CURRENT_VERSION = row
  .selectFrom("sequence_pipelines as p")
  .select("p.version")
  .whereRef("p.type", "=", "v.type")
  .$asScalar();

/** Of the entry `v`, `r` is the result that it shows, or else the current version's claim. Each organism starts at 1. */
export const IS_SHOWN = sql<boolean>`r.version_id = v.id and r.pipeline_version = coalesce(${SHOWN_VERSION}, ${CURRENT_VERSION}, 1)`;

export const shownResults = ({ db }: Site) =>
  db.selectFrom("versions as v").innerJoin("sequence_results as r", (join) => join.on(IS_SHOWN));

/** What a row of `sequence_results` holds once it is finished. */
export type Finished = {
  outcome: Outcome;
  data: Processed<StoredSequence>;
  errors: Annotation[];
  warnings: Annotation[];
};

/** The results that entries show, by version id. */
export async function loadResults(site: Site, versionIds: number[]) {
  const rows = await shownResults(site)
    .select(["r.version_id", "r.pipeline_version", "r.data", "r.errors", "r.warnings"])
    .where("v.id", "=", oneOf(versionIds))
    .where("r.finished_at", "is not", null)
    .$narrowType<Omit<Finished, "outcome">>()
    .execute();
  return new Map(rows.map((result) => [result.version_id, result]));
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
