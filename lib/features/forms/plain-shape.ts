// A shape as data, which can travel from server to browser. It lets the wizard serve a type whose
// module the browser does not have, such as one built from the settings.
import { z } from "zod";
import type { Json } from "#base/json";
import { defaultOf } from "#core/types/check";
import { type Field, type Fields, type Shape, stepsOf } from "#core/types/shape";

type PlainFields = Record<
  string,
  Omit<Field, "schema" | "when" | "adapt" | "computed" | "fields" | "default"> & {
    default?: Json;
    fields?: PlainFields;
  }
>;

export type PlainShape = Omit<Shape, "fields"> & { fields: PlainFields };

/** Chosen one by one, so that nothing reaches the browser by being forgotten. */
const FOR_THE_FORM = new Set(
  "kind label question hint missing visibility autocomplete suggestions many max options vocabulary linkTo accept partial".split(
    " ",
  ),
);

function toPlainFields(fields: Fields): PlainFields {
  const entries = Object.entries(fields).map(([name, field]) => {
    const plain = Object.fromEntries(
      Object.entries(field).filter(([key]) => FOR_THE_FORM.has(key)),
    );
    // A condition cannot travel, so the server alone decides whether such a field is needed.
    const required = field.required && !field.when;
    return [
      name,
      {
        ...plain,
        required,
        default: defaultOf(field),
        fields: field.fields && toPlainFields(field.fields),
      },
    ];
  });
  return Object.fromEntries(entries);
}

export function toPlainShape(shape: Shape): PlainShape {
  const { name, collection, title, plural, description } = shape;
  return {
    name,
    collection,
    title,
    plural,
    description,
    fields: toPlainFields(shape.fields),
    steps: stepsOf(shape),
  };
}

function fromPlainFields(fields: PlainFields, declared: Fields | undefined): Fields {
  const entries = Object.entries(fields).map(([name, field]) => [
    name,
    declared?.[name] ?? {
      ...field,
      schema: z.custom<Json>(),
      fields: field.fields && fromPlainFields(field.fields, undefined),
    },
  ]);
  return Object.fromEntries(entries);
}

/** Fields that the browser has the declaration of get their own schemas and conditions back. */
export function fromPlainShape(plain: PlainShape, declared: Shape | undefined): Shape {
  return { ...plain, fields: fromPlainFields(plain.fields, declared?.fields) };
}
