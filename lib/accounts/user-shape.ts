import type { Fields, Shape } from "#core/types/shape";
import { emailField, nameFields } from "./fields";

export const USER = "User";

export function userShape(additions: Fields[]): Shape {
  const fields: Fields = Object.assign(
    {
      ...nameFields,
      email: {
        ...emailField,
        missing: undefined,
        unique: true,
        guarded: true,
        visibility: "insiders",
        iri: "https://schema.org/email",
      },
    } satisfies Fields,
    ...additions,
  );
  return {
    name: USER,
    collection: "users",
    title: "User",
    plural: "Users",
    description: "A person who submits, curates or is named on records.",
    fields,
    steps: [{ id: "details", title: "Details", fields: Object.keys(fields) }],
  };
}
