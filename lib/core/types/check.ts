// Validation, the same in the browser and on the server.

import { own } from "../collections";
import type { Problem } from "../errors";
import { invalid } from "../errors";
import { didYouMean } from "../suggest";
import { cleanText, quoted } from "../text";
import { missingMessage } from "./fields";
import { isObject, type Json, type Properties } from "./json";
import { type Field, type Fields, fieldList, type Linked } from "./shape";

/** Cleans text at any depth. An empty text, list or object counts as no value. */
export function cleanValue(value: unknown): Json | undefined {
  if (typeof value === "string") return cleanText(value) || undefined;
  if (Array.isArray(value)) {
    const entries = value.map(cleanValue).filter((entry) => entry !== undefined);
    return entries.length > 0 ? entries : undefined;
  }
  if (isObject(value)) {
    const entries = Object.keys(value)
      .map((key) => [key, cleanValue(value[key])])
      .filter(([, entry]) => entry !== undefined);
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }
  return typeof value === "number" || typeof value === "boolean" ? value : undefined;
}

export function defaultOf(field: Field): Json | undefined {
  return typeof field.default === "function" ? field.default() : field.default;
}

export function unknownField(fields: Fields, name: string): Problem {
  return {
    path: [name],
    message: `There is no field ${quoted(name)}.${didYouMean(name, Object.keys(fields))}`,
  };
}

export interface Checked {
  /** The values that passed, tidied, with defaults filled in. */
  values: Properties;
  problems: Problem[];
}

/** Judges each value by its own schema, so that one mistake does not hide another. */
export function checkValues(fields: Fields, input: Record<string, unknown>): Checked {
  const values: Properties = {};
  const problems = Object.keys(input)
    .filter((name) => !own(fields, name))
    .map((name) => unknownField(fields, name));
  for (const [name, field] of fieldList(fields)) {
    const verbatim = field.kind === "object" && !field.fields;
    const given = (verbatim ? input[name] : cleanValue(input[name])) ?? defaultOf(field);
    if (given === undefined) continue;
    const result = field.schema.safeParse(given);
    if (result.success) values[name] = result.data;
    for (const { path, message } of result.error?.issues ?? []) {
      problems.push({ path: [name, ...path.filter((key) => typeof key !== "symbol")], message });
    }
  }
  return { values, problems };
}

export const applies = (field: Pick<Field, "when">, values: Properties, linked: Linked) =>
  field.when?.(values, linked) ?? true;

/** The required fields that have neither a value nor a problem already. */
export function findMissing(
  fields: Fields,
  { values, problems }: Checked,
  linked: Linked,
): Problem[] {
  return fieldList(fields)
    .filter(
      ([name, field]) =>
        field.required && values[name] === undefined && applies(field, values, linked),
    )
    .filter(([name]) => !problems.some(({ path }) => path[0] === name))
    .map(([name, field]) => ({ path: [name], message: missingMessage(field) }));
}

/** Both checks at once, for input that has no links to resolve. */
export function checkAll(
  fields: Fields,
  input: Record<string, unknown>,
  linked: Linked = () => undefined,
): Checked {
  const checked = checkValues(fields, input);
  const order = Object.keys(fields);
  const position = ({ path }: Problem) => order.indexOf(String(path[0]));
  const problems = [...checked.problems, ...findMissing(fields, checked, linked)];
  return { values: checked.values, problems: problems.sort((a, b) => position(a) - position(b)) };
}

/** The tidied values, or a refusal that names each problem. */
export function requireValid(fields: Fields, input: Record<string, unknown>): Properties {
  const { values, problems } = checkAll(fields, input);
  if (problems.length > 0) throw invalid(problems);
  return values;
}
