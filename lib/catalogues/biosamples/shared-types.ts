// The lists that all labs share. They are public as soon as they exist.

import { asText, type Json, pick } from "#base/json";
import { capitalised } from "#base/text";
import { anyOf, anyone, curators, member, owner } from "#core/access/rules";
import type { Declaration } from "#core/types/item-type";
import { refuseOthersPrefixes, refuseTakingPrefix } from "./aliases";
import { anyLabSubmitter, labSubmitter, soleLabAndAward, userFromMembership } from "./lab-members";
import { organismShape } from "./shapes/donors";
import { awardShape, labShape, sourceShape } from "./shapes/people";
import { targetShape, treatmentShape } from "./shapes/reagents";
import { SCHEMA } from "./shapes/shared-fields";

const curated = {
  versioning: "live",
  nameKey: "name",
  shared: true,
  policy: { create: curators, read: anyone, edit: curators },
} satisfies Partial<Declaration>;

/** A submitter who misses an entry can add it, and correct their own. */
const contributed = {
  ...curated,
  prepare: refuseOthersPrefixes,
  policy: { create: anyOf(anyLabSubmitter, curators), read: anyone, edit: anyOf(owner, curators) },
};

const quantity = (amount: Json | undefined, unit: Json | undefined) =>
  amount === undefined ? "" : `${amount} ${asText(unit)}`;

export const sharedTypes: Declaration[] = [
  {
    ...labShape,
    ...curated,
    iri: `${SCHEMA}Organization`,
    titleOf: ({ title }) => asText(title),
    summary: "institute_name",
    // It is its members' own.
    shared: false,
    prepare: refuseTakingPrefix,
    members: { afterChange: userFromMembership },
    policy: {
      ...curated.policy,
      edit: anyOf(member("administrator"), curators),
      insiders: anyOf(member(), curators),
    },
    embedded: ["pi", "awards"],
    facets: { country: "Country" },
    columns: { institute_name: "Institute", pi: "Principal investigator" },
  },
  {
    ...awardShape,
    ...curated,
    iri: `${SCHEMA}Grant`,
    titleOf: ({ name }) => asText(name),
    summary: "title",
    embedded: ["pi"],
    facets: { project: "Project", rfa: "Funding call" },
    columns: { project: "Project", start_date: "Start date", end_date: "End date" },
    highlights: ["project"],
  },
  {
    ...organismShape,
    ...curated,
    iri: `${SCHEMA}Taxon`,
    titleOf: ({ name, scientific_name }) => asText(scientific_name ?? name),
    summary: "name",
    columns: { name: "Short name", taxon_id: "NCBI taxon id" },
  },
  {
    ...sourceShape,
    ...contributed,
    iri: `${SCHEMA}Organization`,
    titleOf: ({ title }) => asText(title),
    summary: "description",
    columns: { url: "Web page" },
  },
  {
    ...targetShape,
    ...contributed,
    titleOf: ({ name }) => asText(name),
    embedded: ["organism"],
    facets: { "organism.scientific_name": "Organism", investigated_as: "Investigated as" },
    columns: { gene_name: "Gene name", "organism.scientific_name": "Organism" },
    highlights: ["investigated_as"],
  },
  {
    ...treatmentShape,
    versioning: "live",
    shared: true,
    scope: "lab",
    prepare: refuseOthersPrefixes,
    policy: {
      create: anyOf(labSubmitter, curators),
      read: anyone,
      edit: anyOf(labSubmitter, curators),
    },
    defaults: async (site, caller) =>
      pick(await soleLabAndAward(site, caller), (name) => name === "lab"),
    titleOf: (values) =>
      capitalised(
        [
          asText(values.treatment_term_name),
          quantity(values.amount, values.amount_units),
          quantity(values.duration, values.duration_units),
        ]
          .filter(Boolean)
          .join(", "),
      ),
    embedded: ["lab", "submitted_by", "protocols", "documents"],
    facets: { treatment_type: "Kind of treatment" },
    columns: { treatment_type: "Kind of treatment", "lab.title": "Lab" },
    highlights: ["treatment_type", "lab"],
  },
];
