// Judges data that another program sends about an entry.
import { z } from "zod";
import { own } from "#base/collections";
import type { Json, Properties } from "#base/json";
import { cleanText, quoted } from "#base/text";
import { isOfGenes, type Processed, SEQUENCE_MAPS, type SequenceMap } from "../entries/data";
import { heldParts, type Organism } from "../organisms/organisms";
import type { MetadataField, Region } from "../organisms/settings";
import { isInt32 } from "./metadata-checks";
import { NOT_A_NUCLEOTIDE } from "./sequence-checks";

export const text = z.string().overwrite(cleanText);
export const versionName = z.object({ accession: text, version: z.int().positive() });

/** A null entry says the same as none. */
const mapOf = <T>(entry: z.ZodType<T>) =>
  z
    .record(text, entry.nullable())
    .nullish()
    .transform((map) =>
      Object.fromEntries(
        Object.entries(map ?? {}).filter((pair): pair is [string, T] => pair[1] !== null),
      ),
    );

/** Nulls are kept until their keys have been checked. */
export const wireMetadata = z.record(
  text,
  z.union([text, z.number(), z.boolean(), z.null(), z.unknown().transform(() => [])]),
);

const letters = mapOf(z.string().transform((sequence) => cleanText(sequence).toUpperCase()));
const fields = z
  .array(z.object({ type: z.enum(["Metadata", "NucleotideSequence", "File"]), name: text }))
  .nullish()
  .transform((list) => list ?? []);
const annotations = z
  .array(z.object({ message: text, unprocessedFields: fields, processedFields: fields }))
  .nullish()
  .transform((list) => list ?? []);

export const processedLine = versionName.extend({
  errors: annotations,
  warnings: annotations,
  data: z.object({
    metadata: wireMetadata,
    unalignedNucleotideSequences: letters,
    alignedNucleotideSequences: letters,
    alignedAminoAcidSequences: letters,
    nucleotideInsertions: mapOf(z.array(text)),
    aminoAcidInsertions: mapOf(z.array(text)),
    sequenceNameToFastaId: mapOf(text),
  }),
});

function fits({ type, partial }: MetadataField, value: Json): boolean {
  if (type === "date")
    return z.iso
      .date()
      .safeParse(
        partial && typeof value === "string" && /^\d{4}(-\d\d)?$/.test(value)
          ? `${value}-01-01`.slice(0, 10)
          : value,
      ).success;
  if (type === "int") return typeof value === "number" && isInt32(value);
  return (
    typeof value ===
    { string: "string", authors: "string", float: "number", number: "number", boolean: "boolean" }[
      type
    ]
  );
}

export function* metadataFaults(allowed: MetadataField[], metadata: Properties): Generator<string> {
  for (const [name, value] of Object.entries(metadata)) {
    const field = allowed.find((each) => each.name === name);
    if (!field) yield `${quoted(name)} is not a field that can be set here`;
    else if (value !== null && !fits(field, value))
      yield `${name} must be of the type ${field.type}, which ${quoted(JSON.stringify(value))} is not`;
  }
}

/** Only what is known, typed and filled. It is all that is kept of an entry with errors. */
export function soundValues(allowed: MetadataField[], metadata: Properties): Properties {
  return Object.fromEntries(
    allowed.flatMap((field) => {
      const value = own(metadata, field.name);
      return value !== undefined && value !== null && fits(field, value)
        ? [[field.name, value]]
        : [];
    }),
  );
}

const NOT_AN_AMINO_ACID = /[^ACDEFGHIKLMNPQRSTVWYBZX*-]/;

const ALPHABETS: Record<SequenceMap, RegExp> = {
  unalignedNucleotideSequences: NOT_A_NUCLEOTIDE,
  alignedNucleotideSequences: /[^ACGTMRWSYKVHDBN-]/,
  alignedAminoAcidSequences: NOT_AN_AMINO_ACID,
};

const regionsOf = ({ segments, genes }: Organism, map: string): Region[] =>
  isOfGenes(map) ? genes : segments;

function* sequenceFaults(organism: Organism, data: Processed<string>): Generator<string> {
  for (const map of [
    ...SEQUENCE_MAPS,
    "nucleotideInsertions",
    "aminoAcidInsertions",
    "sequenceNameToFastaId",
  ] as const) {
    const unknown = Object.keys(data[map]).find(
      (name) => !regionsOf(organism, map).some((region) => region.name === name),
    );
    if (unknown !== undefined)
      yield `${map} names ${quoted(unknown)}, which the organism does not have`;
  }
  for (const map of SEQUENCE_MAPS) {
    for (const { name, length } of regionsOf(organism, map)) {
      const sequence = own(data[map], name);
      const [letter] = ALPHABETS[map].exec(sequence ?? "") ?? [];
      if (letter) yield `${map}.${name} has the letter ${JSON.stringify(letter)}`;
      if (
        map.startsWith("aligned") &&
        sequence !== undefined &&
        length &&
        sequence.length !== length
      ) {
        yield `${map}.${name} has ${sequence.length} letters, but its reference has ${length}`;
      }
    }
  }
  for (const [map, alphabet] of [
    ["nucleotideInsertions", NOT_A_NUCLEOTIDE],
    ["aminoAcidInsertions", NOT_AN_AMINO_ACID],
  ] as const) {
    const odd = Object.values(data[map])
      .flat()
      .find(
        (insertion) =>
          !/^\d+:./.test(insertion) || alphabet.test(insertion.replace(/^\d+:/, "").toUpperCase()),
      );
    if (odd !== undefined) yield `${map} has ${quoted(odd)}, which is not like 248:GA`;
  }
  const mapped = Object.keys(data.sequenceNameToFastaId);
  const unmapped = Object.keys(data.unalignedNucleotideSequences).find(
    (name) => !mapped.includes(name),
  );
  if (mapped.length > 0 && unmapped) yield `sequenceNameToFastaId does not name ${unmapped}`;
}

export const missingFields = ({ metadata }: Organism, data: Processed<string>) =>
  metadata.filter(({ name, required }) => required && (own(data.metadata, name) ?? null) === null);

/** A pipeline may go on sending a field that has left the settings. */
export function* processedFaults(organism: Organism, data: Processed<string>): Generator<string> {
  yield* metadataFaults(heldParts(organism).metadata, data.metadata);
  yield* sequenceFaults(organism, data);
}

/** The first thing that zod found wrong, with its place. */
export function firstIssue({ issues: [issue] }: z.ZodError): string {
  return [issue?.path.join("."), issue?.message].filter(Boolean).join(": ");
}
