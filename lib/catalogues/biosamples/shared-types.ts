// The lists that all labs share. They are public as soon as they exist.

import { capitalised } from "#base/text";
import { anyOf, anyone, curators, member, owner } from "#core/access/rules";
import { defineType } from "#core/types/item-type";
import { refuseOthersPrefixes, refuseTakingPrefix } from "./aliases";
import { anyLabSubmitter, labSubmitter, soleLabAndAward, userFromMembership } from "./lab-members";
import { organismShape } from "./shapes/donors";
import { awardShape, labShape, sourceShape } from "./shapes/people";
import { targetShape, treatmentShape } from "./shapes/reagents";
import { SCHEMA } from "./shapes/shared-fields";

const curated = {
  access: { shared: true, policy: { create: curators, read: anyone, edit: curators } },
  lifecycle: { versioning: "live" },
} as const;

/** A submitter who misses an entry can add it, and correct their own. */
const contributed = {
  ...curated,
  access: {
    ...curated.access,
    policy: {
      create: anyOf(anyLabSubmitter, curators),
      read: anyone,
      edit: anyOf(owner, curators),
    },
  },
  writing: { prepare: refuseOthersPrefixes },
};

const nameKey = "name";

const quantity = (amount: number | undefined, unit = "") =>
  amount === undefined ? "" : `${amount} ${unit}`;

export const sharedTypes = [
  defineType(labShape, {
    ...curated,
    naming: {
      nameKey,
      iri: `${SCHEMA}Organization`,
      titleOf: ({ title }) => title,
      summary: "institute_name",
    },
    access: {
      // It is its members' own.
      shared: false,
      members: { afterChange: userFromMembership },
      policy: {
        ...curated.access.policy,
        edit: anyOf(member("administrator"), curators),
        insiders: anyOf(member(), curators),
      },
    },
    writing: { prepare: refuseTakingPrefix },
    reading: {
      embedded: ["pi", "awards"],
      facets: { country: "Country" },
      columns: { institute_name: "Institute", pi: "Principal investigator" },
    },
  }),
  defineType(awardShape, {
    ...curated,
    naming: { nameKey, iri: `${SCHEMA}Grant`, titleOf: ({ name }) => name, summary: "title" },
    reading: {
      embedded: ["pi"],
      facets: { project: "Project", rfa: "Funding call" },
      columns: { project: "Project", start_date: "Start date", end_date: "End date" },
      highlights: ["project"],
    },
  }),
  defineType(organismShape, {
    ...curated,
    naming: {
      nameKey,
      otherNames: ["taxon_id"],
      iri: `${SCHEMA}Taxon`,
      titleOf: ({ name, scientific_name }) => scientific_name ?? name,
      summary: "name",
    },
    reading: { columns: { name: "Short name", taxon_id: "NCBI taxon id" } },
  }),
  defineType(sourceShape, {
    ...contributed,
    naming: {
      nameKey,
      iri: `${SCHEMA}Organization`,
      titleOf: ({ title }) => title,
      summary: "description",
    },
    reading: { columns: { url: "Web page" } },
  }),
  defineType(targetShape, {
    ...contributed,
    naming: { nameKey, titleOf: ({ name }) => name },
    reading: {
      embedded: ["organism"],
      facets: { "organism.scientific_name": "Organism", investigated_as: "Investigated as" },
      columns: { gene_name: "Gene name", "organism.scientific_name": "Organism" },
      highlights: ["investigated_as"],
    },
  }),
  defineType(treatmentShape, {
    ...curated,
    naming: {
      titleOf: (values) =>
        capitalised(
          [
            values.treatment_term_name,
            quantity(values.amount, values.amount_units),
            quantity(values.duration, values.duration_units),
          ]
            .filter(Boolean)
            .join(", "),
        ),
    },
    access: {
      shared: true,
      scope: "lab",
      policy: {
        create: anyOf(labSubmitter, curators),
        read: anyone,
        edit: anyOf(labSubmitter, curators),
      },
    },
    writing: {
      prepare: refuseOthersPrefixes,
      async defaults(site, caller) {
        const { lab } = await soleLabAndAward(site, caller);
        return lab ? { lab } : {};
      },
    },
    reading: {
      embedded: ["lab", "submitted_by", "protocols", "documents"],
      facets: { treatment_type: "Kind of treatment" },
      columns: { treatment_type: "Kind of treatment", "lab.title": "Lab" },
      highlights: ["treatment_type", "lab"],
    },
  }),
];
