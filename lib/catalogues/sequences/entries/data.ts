// The forms that an entry's data takes, and the states that it passes through.

import type { Properties } from "#base/json";
import type { Version } from "#core/types/version";
import type { Entry, EntryInput } from "./entry-shape";

export const RECEIVED = "RECEIVED";
export const IN_PROCESSING = "IN_PROCESSING";
export const PROCESSED = "PROCESSED";
export const APPROVED = "APPROVED_FOR_RELEASE";
export const STATUSES = [RECEIVED, IN_PROCESSING, PROCESSED, APPROVED] as const;

export const RELEASE = { action: "approve", from: [PROCESSED], to: APPROVED, releases: true };

export const OUTCOMES = ["NO_ISSUES", "HAS_WARNINGS", "HAS_ERRORS"] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** Stands for letters that are stored apart. `name` is a FASTA id, or once processed a segment. */
export type StoredSequence = { name: string; hash: string; length: number };

export type Submitted = { metadata: Record<string, string>; sequences: StoredSequence[] };

export type FieldReference = { type: "Metadata" | "NucleotideSequence" | "File"; name: string };

/** An error or a warning. */
export type Annotation = {
  message: string;
  unprocessedFields: FieldReference[];
  processedFields: FieldReference[];
};

export const SEQUENCE_MAPS = [
  "unalignedNucleotideSequences",
  "alignedNucleotideSequences",
  "alignedAminoAcidSequences",
] as const;

export type SequenceMap = (typeof SEQUENCE_MAPS)[number];

/** Whether a part of processed data goes by gene, and not by segment. */
export const isOfGenes = (map: string) => /amino/i.test(map);

/** What a pipeline makes of an entry. Its sequences are letters on the wire, and references in the database. */
export type Processed<Sequence> = Record<SequenceMap, Record<string, Sequence>> & {
  metadata: Properties;
  nucleotideInsertions: Record<string, string[]>;
  aminoAcidInsertions: Record<string, string[]>;
  sequenceNameToFastaId: Record<string, string>;
};

export const NOTHING_PROCESSED: Processed<never> = {
  metadata: {},
  unalignedNucleotideSequences: {},
  alignedNucleotideSequences: {},
  alignedAminoAcidSequences: {},
  nucleotideInsertions: {},
  aminoAcidInsertions: {},
  sequenceNameToFastaId: {},
};

const storedSequences = (held: Partial<StoredSequence>[] = []): StoredSequence[] =>
  held.map(({ name = "", hash = "", length = 0 }) => ({ name, hash, length }));

export const submittedOf = ({ properties }: Entry): Submitted => ({
  metadata: properties.submitted_metadata ?? {},
  sequences: storedSequences(properties.submitted_sequences),
});

export const toProperties = ({ metadata, sequences }: Submitted): EntryInput => ({
  submitted_metadata: metadata,
  submitted_sequences: sequences,
});

export const segmentsOf = ({ sheets }: Entry) => storedSequences(sheets.processing?.segments);

export const outcomeOf = ({ sheets }: Entry) => sheets.processing?.result;

export const isRevocation = ({ properties }: Entry) => properties.is_revocation === true;

export const accessionVersion = ({ accession, number }: Pick<Version, "accession" | "number">) =>
  `${accession}.${number}`;

/** How the protocol names a version that it has just made. */
export const mappingOf = (version: Entry) => ({
  accession: version.accession,
  version: version.number,
  submissionId: version.properties.submission_id ?? "",
});
