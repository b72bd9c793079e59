// Each organism's entries are a type. What was submitted is their content; what a pipeline or an
// archive says of them is in sheets, which can change after release.

import { anyOf, anyone, member, released, signedIn } from "#core/access/rules";
import type { Declaration } from "#core/types/item-type";
import { defineType } from "#core/types/item-type";
import { defineShape } from "#core/types/shape";
import type { Workflow } from "#core/types/workflow";
import { sequenceUrls } from "./addresses";
import { entryCalculations } from "./calculated";
import { sequenceAccession } from "./entries/accessions";
import { APPROVED, IN_PROCESSING, outcomeOf, PROCESSED, RECEIVED } from "./entries/data";
import {
  ENTRY_FIELDS,
  fieldsOf,
  MONTH_FACET,
  PROCESSING_FIELDS,
  YEAR_FACET,
} from "./entries/entry-shape";
import { groupShape } from "./entries/group-shape";
import { CITED_AUTHORS, heldParts, labelOf, type Organism, SEQUENCE } from "./organisms/organisms";
import type { MetadataField } from "./organisms/settings";
import { fastaOfEntry } from "./public/downloads";

export const groupType = defineType(groupShape, {
  naming: {
    titleOf: ({ group_name }) => group_name,
    summary: "institution",
    iri: "https://schema.org/Organization",
  },
  access: {
    policy: { create: signedIn, read: anyone, edit: member() },
    members: { creator: "administrator", equal: true },
  },
  lifecycle: { versioning: "live" },
  reading: { columns: { institution: "Institution", country: "Country" } },
});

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
      guard: async ({ types }, version) =>
        outcomeOf(types.narrow(version, SEQUENCE)) === "HAS_ERRORS"
          ? "This entry has errors. Edit it first."
          : undefined,
    },
  ],
});

export function entryType(organism: Organism, accessionPrefix: string): Declaration {
  const titled = (fields: MetadataField[]) =>
    Object.fromEntries(fields.map((field) => [`metadata.${field.name}`, labelOf(field)]));
  const held = heldParts(organism);
  const prominent = titled(
    organism.metadata.filter(({ name, facet }) => facet || name === organism.collectionDateField),
  );
  const shape = defineShape({
    name: organism.type,
    collection: `${organism.key}-sequences`,
    title: `Sequence of ${organism.displayName}`,
    plural: `Sequences of ${organism.displayName}`,
    description: `Consensus sequences of ${organism.displayName}, with where and when they were sampled.`,
    fields: ENTRY_FIELDS,
  });
  return defineType(shape, {
    naming: {
      bases: [SEQUENCE],
      titleOf: ({ submission_id }) => submission_id,
      accession: { letters: "SQ", write: (serial) => sequenceAccession(accessionPrefix, serial) },
      iri: "https://schema.org/BioChemEntity",
      cited: { as: "Dataset", authors: [`metadata.${CITED_AUTHORS}`, "group"] },
    },
    access: {
      policy: { create: member(), read: anyOf(released, member()), edit: member() },
      managed: true,
      scope: "group",
    },
    lifecycle: {
      versioning: "reviewed",
      workflow: workflowOf(organism),
      sheets: {
        metadata: { label: "Metadata", fields: fieldsOf(held.metadata) },
        external: { label: "From other archives", fields: fieldsOf(held.external) },
        processing: { label: "Processing", fields: PROCESSING_FIELDS },
      },
    },
    reading: {
      calculated: entryCalculations(organism),
      embedded: ["group", "biosample"],
      facets: {
        ...titled(organism.metadata.filter(({ facet }) => facet)),
        [YEAR_FACET]: "Collection year",
        [MONTH_FACET]: "Collection month",
        group: "Group",
        is_revocation: "Revoked",
      },
      unlisted: { is_revocation: "true" },
      columns: { ...prominent, group: "Group" },
      highlights: [...Object.keys(prominent), "group"],
      download: (site, version) =>
        fastaOfEntry(site, organism, site.types.narrow(version, SEQUENCE)),
    },
  });
}
