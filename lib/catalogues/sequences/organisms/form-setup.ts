// What the browser's forms need to know of an organism.
import { labelOf, type Organism } from "./organisms";

const YES_OR_NO = ["true", "false"];

export const toOrganismForm = ({ key, displayName, metadata, segments }: Organism) => ({
  key,
  displayName,
  segments: segments.map(({ name }) => name),
  fields: metadata.map((field) => ({
    name: field.name,
    label: labelOf(field),
    hint: field.definition ?? (field.type === "date" ? "Like 2024-03-27." : undefined),
    required: field.required,
    options: field.options ?? (field.type === "boolean" ? YES_OR_NO : undefined),
  })),
});

export type OrganismForm = ReturnType<typeof toOrganismForm>;
