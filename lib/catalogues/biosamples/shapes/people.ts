// Who does the work, who pays for it, and who supplies the material.

import { date, integer, link, list, object, text } from "#core/types/fields";
import type { Fields } from "#core/types/shape";
import { defineShape } from "#core/types/shape";
import {
  aliases,
  description,
  inSteps,
  lab,
  links,
  nameField,
  SCHEMA,
  webAddress,
} from "./shared-fields";

const pi = link({ label: "Principal investigator", linkTo: "User" });

export const labShape = defineShape({
  name: "Lab",
  collection: "labs",
  title: "Lab",
  plural: "Labs",
  description: "A group whose members submit and edit its records.",
  ...inSteps([
    [
      "The lab",
      {
        title: text({ label: "Full name", required: true, unique: "lab" }),
        name: nameField("lab"),
        pi,
        awards: links("Awards", "Award"),
        institute_name: text({ label: "Institute" }),
        institute_label: text({ label: "Institute's short name" }),
        url: webAddress,
      },
    ],
    [
      "Address",
      {
        address1: text({ label: "Address, first line" }),
        address2: text({ label: "Address, second line" }),
        city: text({ label: "City" }),
        state: text({ label: "State or region" }),
        postal_code: text({ label: "Postal code" }),
        country: text({ label: "Country" }),
        phone1: text({ label: "Phone", iri: `${SCHEMA}telephone` }),
        phone2: text({ label: "Second phone" }),
        fax: text({ label: "Fax", iri: `${SCHEMA}faxNumber` }),
      },
    ],
  ]),
});

export const awardShape = defineShape({
  name: "Award",
  collection: "awards",
  title: "Award",
  plural: "Awards",
  description: "A grant that pays for samples.",
  fields: {
    name: { ...nameField(), label: "Grant number" },
    title: text({ label: "Title" }),
    project: text({ label: "Project", required: true }),
    rfa: text({ label: "Funding call", required: true }),
    description,
    pi,
    start_date: date({ label: "Start date", iri: `${SCHEMA}startDate` }),
    end_date: date({ label: "End date", iri: `${SCHEMA}endDate` }),
    url: webAddress,
    viewing_group: text({ label: "Viewing group", hint: "A label only; it gives nobody access." }),
    milestones: list(
      object({
        label: "Milestones",
        fields: {
          assay_term_name: text({ label: "Assay", required: true }),
          proposed_count: integer({ label: "Proposed count", min: 0 }),
          deliverable_unit: text({ label: "Unit" }),
          contract_date: date({ label: "Contract date" }),
        },
      }),
    ),
  },
});

export const sourceShape = defineShape({
  name: "Source",
  collection: "sources",
  title: "Source",
  plural: "Sources",
  description: "A company, bank or lab that supplies material.",
  fields: {
    title: text({ label: "Full name", required: true }),
    name: nameField(),
    description,
    url: webAddress,
    aliases,
  },
});

export const userFields = {
  job_title: text({ label: "Job title", iri: `${SCHEMA}jobTitle` }),
  lab: {
    ...lab,
    hint: "They can read its unreleased records.",
    guarded: true,
    iri: `${SCHEMA}memberOf`,
  },
  submits_for: {
    ...links("Submits for", "Lab", "They can create and edit these labs' records."),
    guarded: true,
    visibility: "insiders",
  },
  groups: list(
    text({
      label: "Groups",
      hint: "Labels only; rights are set on the users page.",
      guarded: true,
      visibility: "insiders",
    }),
  ),
  viewing_groups: list(
    text({
      label: "Viewing groups",
      hint: "Labels only; they give no access.",
      guarded: true,
      visibility: "insiders",
    }),
  ),
} satisfies Fields;

declare module "#core/types/values" {
  interface KnownTypes {
    Lab: typeof labShape;
    Award: typeof awardShape;
    Source: typeof sourceShape;
  }
}

declare module "#features/accounts/user-shape" {
  interface UserFields extends Readonly<typeof userFields> {}
}
