import type { Fields, Shape } from "#core/types/shape";
import { emailField, nameFields } from "./fields";

export const USER = "User";

const ownFields = {
  ...nameFields,
  email: {
    ...emailField,
    missing: undefined,
    unique: true,
    guarded: true,
    visibility: "insiders",
    iri: "https://schema.org/email",
  },
} satisfies Fields;

/** A catalogue that adds fields to users adds them here too, with `declare module`. */
export interface UserFields extends Readonly<typeof ownFields> {}

declare module "#core/types/values" {
  interface KnownTypes {
    User: { fields: { [Name in keyof UserFields]: UserFields[Name] } };
  }
}

export function userShape(additions: Fields[]) {
  const fields: typeof ownFields = Object.assign({ ...ownFields }, ...additions);
  return {
    name: USER,
    collection: "users",
    title: "User",
    plural: "Users",
    description: "A person who submits, curates or is named on records.",
    fields,
    steps: [{ id: "details", title: "Details", fields: Object.keys(fields) }],
  } satisfies Shape;
}
