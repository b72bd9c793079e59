// The `sequences` section of the settings. Each key is explained in docs/sequences.md.
import { z } from "zod";
import { unique } from "#base/collections";

const GIGABYTE = 1024 ** 3;
const NAME = z
  .string()
  .regex(
    /^[A-Za-z][\w-]{0,99}$/,
    "must start with a letter, and have only letters, digits, - and _",
  );

const fieldSchema = z.strictObject({
  name: NAME,
  type: z
    .enum(["string", "authors", "int", "float", "number", "boolean", "date"])
    .default("string"),
  displayName: z.string().optional(),
  definition: z.string().optional(),
  required: z.boolean().default(false),
  options: z
    .array(z.union([z.string(), z.object({ name: z.string() }).transform(({ name }) => name)]))
    .min(1)
    .optional(),
  partial: z.boolean().default(false),
  facet: z.boolean().default(false),
});

const regionSchema = z
  .strictObject({
    name: NAME,
    length: z.int().positive().optional(),
    reference: z
      .string()
      .regex(/^[A-Za-z*]+$/)
      .optional(),
  })
  .transform((region) => ({
    ...region,
    reference: region.reference?.toUpperCase(),
    length: region.reference?.length ?? region.length,
  }));

/** Columns of an upload, and fields that released data adds, which no organism can define. */
const RESERVED =
  /^(id|submissionId|fastaIds|biosample|accession(Version)?|version(Status)?|isRevocation|submitter|group(Id|Name)|pipelineVersion|(submitted|released)(Date|AtTimestamp)|dataUseTerms\w*|dataBecameOpenAt)$/;

const distinct = (named: { name: string }[]) =>
  unique(named.map(({ name }) => name.toLowerCase())).length === named.length;

export const organismSchema = z
  .strictObject({
    displayName: z.string().min(1),
    pipeline: z.enum(["built-in", "external"]).default("built-in"),
    pipelineVersion: z.int().positive().max(1_000_000).default(1),
    metadata: z.array(fieldSchema).min(1),
    externalMetadata: z
      .array(fieldSchema.extend({ updater: z.string().default("ena") }))
      .default([]),
    collectionDateField: z.string().default("sampleCollectionDate"),
    segments: z
      .array(regionSchema)
      .prefault([{ name: "main" }])
      .refine(distinct, "must have different names"),
    genes: z.array(regionSchema).default([]).refine(distinct, "must have different names"),
  })
  .refine(
    ({ metadata, externalMetadata }) => distinct(metadata) && distinct(externalMetadata),
    "names a field twice",
  )
  .refine(
    ({ metadata, externalMetadata }) =>
      ![...metadata, ...externalMetadata].some(({ name }) => RESERVED.test(name)),
    "has a field with a reserved name, such as id or version",
  );

export const sequenceSettings = z.strictObject({
  accessionPrefix: z
    .string()
    .regex(/^[A-Z][A-Z_]{1,9}$/, "must be 2 to 10 capital letters or underscores")
    .default("LOC_"),
  claimSeconds: z.int().positive().default(60),
  uploadBytes: z
    .int()
    .positive()
    .default(5 * GIGABYTE),
  /** Added to the shipped ones. `null` takes one of those away. */
  organisms: z
    .record(z.string().regex(/^[a-z][a-z0-9-]{0,49}$/), organismSchema.nullable())
    .default({}),
});

export type SequenceSettings = z.output<typeof sequenceSettings>;
export type MetadataField = z.output<typeof fieldSchema>;
export type OrganismSettings = z.output<typeof organismSchema>;
export type Region = z.output<typeof regionSchema>;
export type OrganismInput = z.input<typeof organismSchema>;
