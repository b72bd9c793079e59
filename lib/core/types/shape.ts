// The half of a type's declaration that is safe to send to the browser.

import type { ZodType } from "zod";
import { remembered } from "#base/collections";
import type { Json, Properties } from "#base/json";

export type FieldKind =
  | "text"
  | "prose"
  | "email"
  | "url"
  | "date"
  | "integer"
  | "number"
  | "boolean"
  | "choice"
  | "term"
  | "link"
  | "file"
  | "object";

/**
 * Who sees a field, among those who may read the item. `users` are signed in; `insiders` are named by the type's policy.
 * A `sealed` field is written but never returned; only curators' pages and mail show it.
 */
export type Visibility = "public" | "users" | "insiders" | "curators" | "administrators" | "sealed";

/** The properties of an item that a link field points to, as far as they are known. */
export type Linked = (uuid: Json | undefined) => Properties | undefined;

export interface FieldOptions {
  label: string;
  /** How the form asks, where the label would sound odd there. */
  question?: string;
  hint?: string;
  required?: boolean;
  /** The message for a required field that was left empty. */
  missing?: string;
  /** The form asks for the field, and `required` applies, only while this holds. */
  when?(values: Properties, linked: Linked): boolean;
  /** Lets the form ask in a way that suits the other answers, such as with a list to choose from. */
  adapt?(values: Properties, linked: Linked): Partial<Field> | undefined;
  default?: Json | (() => Json);
  /** Filled in by the server at creation: `caller` is a link to whoever submits. */
  serverDefault?: "caller";
  /** Worked out by the server, stored, and refused on input. `true` leaves it to the type's `prepare`. */
  computed?: true | ((values: Properties, linked: Linked) => Json);
  visibility?: Visibility;
  /** `true`: unique within the type. A string: unique within that shared namespace. */
  unique?: true | string;
  /** Only an administrator may set or change it. */
  guarded?: boolean;
  /** The property's JSON-LD term, where a common one fits. */
  iri?: string;
  /** Text search passes over it, as it holds a code and not words. */
  unsearched?: boolean;
  /** Usual values, which the form offers without insisting on them. */
  suggestions?: string[];
  /** The form control's `autocomplete` token. */
  autocomplete?: string;
}

export interface Field<Value extends Json = Json, Always extends boolean = boolean>
  extends FieldOptions {
  /** For the compiler alone: its value, and whether it is always required. See `values.ts`. */
  readonly "~infer"?: { value: Value; always: Always };
  kind: FieldKind;
  /** Judges and tidies the whole value, list and all. */
  schema: ZodType<Json>;
  many?: boolean;
  /** The most entries of a list, or characters of a text. */
  max?: number;
  /** The most characters of a text, or of each text in a list. */
  longest?: number;
  /** For a date: a year, or a year and a month, will do. */
  partial?: boolean;
  /** For a choice: labels by stored value. */
  options?: Record<string, string>;
  /** For a term: the name of its vocabulary. */
  vocabulary?: string;
  /** For a link: the name of the target's type. */
  linkTo?: string;
  /** For a file: its kind, such as `image` or `document`. */
  accept?: string;
  /** For an object: its own fields. Without them it is a map of texts, kept exactly as given. */
  fields?: Fields;
}

export type Fields = Record<string, Field>;

export interface Step<FieldName = string> {
  /** Names the step in the address. */
  id: string;
  title: string;
  intro?: string;
  fields: FieldName[];
}

export interface Shape<F extends Fields = Fields, Name extends string = string> {
  /** In CamelCase, as in `@type`. */
  name: Name;
  /** The first segment of the items' addresses. */
  collection: string;
  title: string;
  plural: string;
  description: string;
  fields: F;
  /** The wizard's steps. Without them, it asks for everything on one. */
  steps?: Step[];
}

/** Keeps the name and the fields as they are written, so that the type's values can be inferred. */
export const defineShape = <F extends Fields, const Name extends string>(
  shape: Omit<Shape<F, Name>, "steps"> & { steps?: Step<NoInfer<keyof F> & string>[] },
): Shape<F, Name> => shape;

export function stepsOf(shape: Pick<Shape, "fields" | "steps">): Step[] {
  const asked = Object.entries(shape.fields).filter(
    ([, field]) => !field.guarded && !field.computed,
  );
  return shape.steps ?? [{ id: "details", title: "Details", fields: asked.map(([name]) => name) }];
}

/** A type can have many fields and an import many items, so the list is made once. */
export const fieldList = remembered((fields: Fields) => Object.entries(fields));

/** Every field with its dotted path, those inside objects included. */
export function allFields(fields: Fields, prefix = ""): [path: string, field: Field][] {
  return Object.entries(fields).flatMap(([name, field]): [string, Field][] => [
    [prefix + name, field],
    ...(field.fields ? allFields(field.fields, `${prefix}${name}.`) : []),
  ]);
}
