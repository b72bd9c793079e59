import {
  boolean,
  choice,
  date,
  integer,
  link,
  list,
  number,
  object,
  text,
  textMap,
} from "#core/types/fields";
import type { Field, Fields } from "#core/types/shape";
import type { Draft, VersionOf } from "#core/types/values";
import { labelOf } from "../organisms/organisms";
import type { MetadataField } from "../organisms/settings";
import type { Annotation } from "./data";
import { GROUP } from "./group-shape";

/** A moment, a month or a year, which is shown and searched as a date. */
const dateText = (options: { label: string; hint?: string }) => ({
  ...text(options),
  kind: "date" as const,
});

const KINDS = { string: text, authors: text, int: integer, float: number, number, boolean, date };

/** These describe values for pages, search and schemas; the pipeline is what judges them. */
export function fieldsOf(fields: MetadataField[]): Fields {
  const describe = (field: MetadataField): Field => {
    const options = { label: labelOf(field), hint: field.definition };
    if (field.partial) return dateText(options);
    return field.type === "string" || field.type === "authors"
      ? text({ ...options, max: 100_000 })
      : KINDS[field.type](options);
  };
  return Object.fromEntries(fields.map((field) => [field.name, describe(field)]));
}

const storedSequences = (label: string, name: string, visibility?: "insiders") =>
  list(
    object({
      label,
      visibility,
      fields: {
        name: text({ label: name }),
        hash: text({ label: "SHA-256", unsearched: true }),
        length: integer({ label: "Length" }),
      },
    }),
  );

export const ENTRY_FIELDS = {
  submission_id: text({ label: "Submitter's id", required: true }),
  group: link({
    label: "Group",
    linkTo: GROUP,
    required: true,
    iri: "https://schema.org/sourceOrganization",
  }),
  submitter: text({ label: "Submitter" }),
  submitted_at: dateText({ label: "Submitted" }),
  biosample: link({ label: "Biosample", linkTo: "Biosample" }),
  is_revocation: boolean({ label: "Is a revocation", default: false }),
  release_directly: boolean({
    label: "Released as soon as it has no errors",
    visibility: "insiders",
  }),
  submitted_metadata: textMap({ label: "Metadata, as submitted", visibility: "insiders" }),
  submitted_sequences: storedSequences("Sequences, as submitted", "FASTA id", "insiders"),
};

export const PROCESSING_FIELDS = {
  result: choice({
    label: "Result",
    options: { NO_ISSUES: "No issues", HAS_WARNINGS: "Warnings", HAS_ERRORS: "Errors" },
    unsearched: true,
  }),
  pipeline_version: integer({ label: "Pipeline version" }),
  collection_year: dateText({ label: "Collection year" }),
  collection_month: dateText({ label: "Collection month" }),
  segments: storedSequences("Segments", "Segment"),
};

declare module "#core/types/values" {
  interface KnownTypes {
    Sequence: {
      fields: typeof ENTRY_FIELDS;
      sheets: { metadata: Fields; external: Fields; processing: typeof PROCESSING_FIELDS };
      calculated: { errors: Annotation[]; warnings: Annotation[] };
    };
  }
}

/** A version of an entry, of any organism. */
export type Entry = VersionOf<"Sequence">;

/** What a write gives. Null clears a field. */
export type EntryInput = { [Name in keyof Entry["properties"]]: Entry["properties"][Name] | null };

export type Processing = Draft<typeof PROCESSING_FIELDS>;

export const YEAR_FACET = "processing.collection_year" satisfies `processing.${keyof Processing}`;
export const MONTH_FACET = "processing.collection_month" satisfies `processing.${keyof Processing}`;
