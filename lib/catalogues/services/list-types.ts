import { asText } from "#base/json";
import { SYSTEM } from "#core/access/caller";
import { anyone, curators } from "#core/access/rules";
import type { Tx } from "#core/site";
import type { Declaration } from "#core/types/item-type";
import { writeAll } from "#core/write/write";
import { categoryShape, centerShape, investigatorShape } from "./list-shapes";

const curatedList = {
  versioning: "live",
  policy: { create: curators, read: anyone, edit: curators },
  shared: true,
  keptWhileUsed: true,
  offered: { is_active: true },
} satisfies Partial<Declaration>;

export const listTypes: Declaration[] = [
  {
    ...categoryShape,
    ...curatedList,
    iri: "https://schema.org/DefinedTerm",
    titleOf: ({ name }) => asText(name),
    columns: { is_active: "Offered in forms" },
  },
  {
    ...centerShape,
    ...curatedList,
    iri: "https://schema.org/Organization",
    titleOf: ({ short_name }) => asText(short_name),
    summary: "full_name",
    columns: { full_name: "Full name", website: "Website", is_active: "Offered in forms" },
  },
  {
    ...investigatorShape,
    ...curatedList,
    iri: "https://schema.org/Person",
    titleOf: ({ first_name, last_name }) => `${asText(first_name)} ${asText(last_name)}`.trim(),
    summary: "institute",
    columns: { institute: "Institute", orcid: "ORCID iD", is_active: "Offered in forms" },
  },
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
