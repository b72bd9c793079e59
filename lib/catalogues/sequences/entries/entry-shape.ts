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
import { labelOf } from "../organisms/organisms";
import type { MetadataField } from "../organisms/settings";
import { GROUP } from "./group-shape";

const KINDS = { string: text, authors: text, int: integer, float: number, number, boolean, date };

/** These describe values for pages, search and schemas; the pipeline is what judges them. */
export function fieldsOf(fields: MetadataField[]): Fields {
  const describe = (field: MetadataField): Field => {
    const options = { label: labelOf(field), hint: field.definition };
    if (field.partial) return { ...text(options), kind: "date" };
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
        hash: { ...text({ label: "SHA-256" }), unsearched: true },
        length: integer({ label: "Length" }),
      },
    }),
  );

export const FIELDS: Fields = {
  submission_id: text({ label: "Submitter's id", required: true }),
  group: link({
    label: "Group",
    linkTo: GROUP,
    required: true,
    iri: "https://schema.org/sourceOrganization",
  }),
  submitter: text({ label: "Submitter" }),
  submitted_at: { ...text({ label: "Submitted" }), kind: "date" },
  biosample: link({ label: "Biosample", linkTo: "Biosample" }),
  is_revocation: boolean({ label: "Is a revocation", default: false }),
  release_directly: boolean({
    label: "Released as soon as it has no errors",
    visibility: "insiders",
  }),
  submitted_metadata: textMap({ label: "Metadata, as submitted", visibility: "insiders" }),
  submitted_sequences: storedSequences("Sequences, as submitted", "FASTA id", "insiders"),
};

export const PROCESSING: Fields = {
  result: {
    ...choice({
      label: "Result",
      options: { NO_ISSUES: "No issues", HAS_WARNINGS: "Warnings", HAS_ERRORS: "Errors" },
    }),
    unsearched: true,
  },
  pipeline_version: integer({ label: "Pipeline version" }),
  collection_year: { ...text({ label: "Collection year" }), kind: "date" },
  collection_month: { ...text({ label: "Collection month" }), kind: "date" },
  segments: storedSequences("Segments", "Segment"),
};

export const YEAR_FACET = "processing.collection_year";

export const MONTH_FACET = "processing.collection_month";
