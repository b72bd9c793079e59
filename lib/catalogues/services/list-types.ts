import { SYSTEM } from "#core/access/caller";
import { anyone, curators } from "#core/access/rules";
import type { Tx } from "#core/site";
import { defineType } from "#core/types/item-type";
import { writeAll } from "#core/write/write";
import { categoryShape, centerShape, investigatorShape } from "./list-shapes";

const curatedList = {
  access: { policy: { create: curators, read: anyone, edit: curators }, shared: true },
  lifecycle: { versioning: "live", keptWhileUsed: true, offered: { is_active: true } },
} as const;

export const listTypes = [
  defineType(categoryShape, {
    ...curatedList,
    naming: { iri: "https://schema.org/DefinedTerm", titleOf: ({ name }) => name },
    reading: { columns: { is_active: "Offered in forms" } },
  }),
  defineType(centerShape, {
    ...curatedList,
    naming: {
      iri: "https://schema.org/Organization",
      titleOf: ({ short_name }) => short_name,
      summary: "full_name",
    },
    reading: {
      columns: { full_name: "Full name", website: "Website", is_active: "Offered in forms" },
    },
  }),
  defineType(investigatorShape, {
    ...curatedList,
    naming: {
      iri: "https://schema.org/Person",
      titleOf: ({ first_name = "", last_name = "" }) => `${first_name} ${last_name}`.trim(),
      summary: "institute",
    },
    reading: {
      columns: { institute: "Institute", orcid: "ORCID iD", is_active: "Offered in forms" },
    },
  }),
];

const CATEGORIES = [
  "Database",
  "Tool or application",
  "Web application",
  "Workflow or pipeline",
  "Library or API",
  "Compute or storage",
  "Consulting or training",
];

/** Enough for the service form to be usable on a new site. */
export async function installLists(tx: Tx): Promise<void> {
  await writeAll(tx, SYSTEM, [
    ...CATEGORIES.map((name) => ({ type: categoryShape.name, input: { name } })),
    { type: centerShape.name, input: { short_name: "Main centre", full_name: "Main centre" } },
    {
      type: investigatorShape.name,
      input: { last_name: "Associated partner", is_associated_partner: true },
    },
  ]);
}
