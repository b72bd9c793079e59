// Validation, the same in the browser and on the server.

import { own } from "#base/collections";
import type { Problem } from "#base/errors";
import { invalid } from "#base/errors";
import { isObject, isSame, type Json, type Properties } from "#base/json";
import { didYouMean } from "#base/suggest";
import { cleanText, quoted, shortened } from "#base/text";
import { missingMessage } from "./fields";
import { type Field, type Fields, fieldList, type Linked } from "./shape";
import { findExcess, isMap } from "./sizes";
import type { Draft, Values } from "./values";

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
    path: [shortened(name, 200)],
    message: `There is no field ${quoted(name)}.${didYouMean(name, Object.keys(fields))}`,
  };
}

export interface Checked<F extends Fields = Fields> {
  /** The values that passed, tidied, with defaults filled in. */
  values: Draft<F>;
  problems: Problem[];
}

/** Of one record. Nobody reads more, and each costs time. */
const MOST_PROBLEMS = 100;

function checkValue(field: Field, value: unknown): { data?: Json; problems: Problem[] } {
  const excess = findExcess(field, value);
  if (excess) return { problems: [excess] };
  const given = (isMap(field) ? value : cleanValue(value)) ?? defaultOf(field);
  if (given === undefined) return { problems: [] };
  const { data, error } = field.schema.safeParse(given);
  const problems = (error?.issues ?? []).slice(0, MOST_PROBLEMS).map(({ path, message }) => ({
    path: path.filter((key) => typeof key !== "symbol"),
    message,
  }));
  return { data, problems };
}

/**
 * Judges each value by its own schema, so that one mistake does not hide another. A map that is
 * `stored` already stays, even if it is larger than a new one may be.
 */
export function checkValues<F extends Fields>(
  fields: F,
  input: Record<string, unknown>,
  stored: Properties = {},
): Checked<F> {
  const values: Properties = {};
  const problems = Object.keys(input)
    .filter((name) => !own(fields, name))
    .slice(0, MOST_PROBLEMS)
    .map((name) => unknownField(fields, name));
  for (const [name, field] of fieldList(fields)) {
    const kept = isMap(field) ? stored[name] : undefined;
    const checked =
      kept && isSame(kept, input[name] as Json)
        ? { data: kept, problems: [] }
        : checkValue(field, input[name]);
    if (checked.data !== undefined) values[name] = checked.data;
    for (const { path, message } of checked.problems)
      problems.push({ path: [name, ...path], message });
  }
  // Each has passed its own schema.
  return { values: values as Draft<F>, problems: problems.slice(0, MOST_PROBLEMS) };
}

export const applies = (field: Pick<Field, "when">, values: Properties, linked: Linked) =>
  field.when?.(values, linked) ?? true;

/** The required fields that have neither a value nor a problem already. */
export function findMissing(
  fields: Fields,
  { values, problems }: { values: Properties; problems: Problem[] },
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
export function checkAll<F extends Fields>(
  fields: F,
  input: Record<string, unknown>,
  linked: Linked = () => undefined,
): Checked<F> {
  const checked = checkValues(fields, input);
  const order = Object.keys(fields);
  const position = ({ path }: Problem) => order.indexOf(String(path[0]));
  const problems = [
    ...checked.problems,
    ...findMissing(fields, { ...checked, values: checked.values as Properties }, linked),
  ];
  return { values: checked.values, problems: problems.sort((a, b) => position(a) - position(b)) };
}

/** The tidied values, or a refusal that names each problem. */
export function requireValid<F extends Fields>(
  fields: F,
  input: Record<string, unknown>,
): Values<F> {
  const { values, problems } = checkAll(fields, input);
  if (problems.length > 0) throw invalid(problems);
  return values as Values<F>;
}
