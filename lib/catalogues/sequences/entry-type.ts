// Each organism's entries are a type. What was submitted is their content; what a pipeline or an
// archive says of them is in sheets, which can change after release.

import { asText } from "#base/json";
import { anyOf, anyone, member, released, signedIn } from "#core/access/rules";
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
import type { Declaration } from "#core/types/item-type";
import type { Field, Fields } from "#core/types/shape";
import type { Workflow } from "#core/types/workflow";
import { sequenceAccession } from "./accessions";
import { sequenceUrls } from "./addresses";
import { entryCalculations } from "./calculated";
import { APPROVED, IN_PROCESSING, PROCESSED, RECEIVED, sheetOf } from "./data";
import { fastaOfEntry } from "./downloads";
import { GROUP, groupShape } from "./group-shape";
import { CITED_AUTHORS, heldParts, labelOf, type Organism, SEQUENCE } from "./organisms";
import type { MetadataField } from "./settings";

export const groupType: Declaration = {
  ...groupShape,
  versioning: "live",
  iri: "https://schema.org/Organization",
  titleOf: ({ group_name }) => asText(group_name),
  summary: "institution",
  members: { creator: "administrator", equal: true },
  policy: { create: signedIn, read: anyone, edit: member() },
  columns: { institution: "Institution", country: "Country" },
};

const workflowOf = ({ key }: Organism): Workflow => ({
  initial: RECEIVED,
  states: {
    [RECEIVED]: { label: "Received", tone: "progress", notice: "It is waiting to be checked." },
    [IN_PROCESSING]: {
      label: "In processing",
      tone: "progress",
      notice: "A pipeline is checking it.",
    },
    [PROCESSED]: {
      label: "Processed",
      tone: "attention",
      awaits: member(),
      settledAt: () => sequenceUrls.review({ organism: key }),
      notice: "Its group can edit, release or discard it.",
    },
    [APPROVED]: { label: "Released", released: true, notice: "It is public." },
  },
  transitions: [
    {
      name: "approve",
      label: "Release",
      done: "released",
      from: [PROCESSED],
      to: APPROVED,
      who: member(),
      warning: "It becomes public, and can afterwards only be revised or revoked.",
      guard: async (_, version) =>
        sheetOf(version, "processing").result === "HAS_ERRORS"
          ? "This entry has errors. Edit it first."
          : undefined,
    },
  ],
});

const KINDS = { string: text, authors: text, int: integer, float: number, number, boolean, date };

/** These describe values for pages, search and schemas; the pipeline is what judges them. */
function fieldsOf(fields: MetadataField[]): Fields {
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

const FIELDS: Fields = {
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

const PROCESSING: Fields = {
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

export function entryType(organism: Organism, accessionPrefix: string): Declaration {
  const titled = (fields: MetadataField[]) =>
    Object.fromEntries(fields.map((field) => [`metadata.${field.name}`, labelOf(field)]));
  const held = heldParts(organism);
  const prominent = titled(
    organism.metadata.filter(({ name, facet }) => facet || name === organism.collectionDateField),
  );
  return {
    name: organism.type,
    collection: `${organism.key}-sequences`,
    title: `Sequence of ${organism.displayName}`,
    plural: `Sequences of ${organism.displayName}`,
    description: `Consensus sequences of ${organism.displayName}, with where and when they were sampled.`,
    bases: [SEQUENCE],
    fields: FIELDS,
    versioning: "reviewed",
    managed: true,
    accessionLetters: "SQ",
    cited: { as: "Dataset", authors: [`metadata.${CITED_AUTHORS}`, "group"] },
    accessionOf: (serial) => sequenceAccession(accessionPrefix, serial),
    iri: "https://schema.org/BioChemEntity",
    titleOf: ({ submission_id }) => asText(submission_id),
    scope: "group",
    policy: { create: member(), read: anyOf(released, member()), edit: member() },
    workflow: workflowOf(organism),
    sheets: {
      metadata: { label: "Metadata", fields: fieldsOf(held.metadata) },
      external: { label: "From other archives", fields: fieldsOf(held.external) },
      processing: { label: "Processing", fields: PROCESSING },
    },
    calculated: entryCalculations(organism),
    embedded: ["group", "biosample"],
    facets: {
      ...titled(organism.metadata.filter(({ facet }) => facet)),
      [YEAR_FACET]: "Collection year",
      [MONTH_FACET]: "Collection month",
      group: "Group",
      is_revocation: "Revoked",
    },
    unlistedWhen: { is_revocation: "true" },
    columns: { ...prominent, group: "Group" },
    highlights: [...Object.keys(prominent), "group"],
    download: (site, version) => fastaOfEntry(site, organism, version),
  };
}
