// Refuses a value that is far too large, before any work is spent on its parts.
import { own } from "#base/collections";
import type { Problem } from "#base/errors";
import { isObject, type JsonObject } from "#base/json";
import { count } from "#base/text";
import type { Field } from "./shape";

export const MOST_ENTRIES_OF_A_MAP = 2000;
const LONGEST_MAP = 2_000_000;
const LONGEST_NAME = 1000;
/** For a value that is not text, such as a number, a choice or a link. */
const LONGEST_OTHER = 1000;
/** Tidying takes out spaces, repeats and empty entries, so a value may come in this much too large. */
const SPARE = 100;

export const isMap = ({ kind, fields }: Field) => kind === "object" && !fields;

export const tooLong = (label: string, max: number, length: number) =>
  `${label} must be at most ${count(max, "character")} (now ${length.toLocaleString("en")})`;

export const tooMany = (label: string, max: number) =>
  `${label} can have at most ${count(max, "entry", "entries")}`;

function excessOfText({ kind, label, longest = LONGEST_OTHER }: Field, { length }: string) {
  // A file is held to the limit of its kind.
  return kind !== "file" && length > 2 * longest + 20 * SPARE
    ? tooLong(label, longest, length)
    : undefined;
}

function excessOfObject(field: Field, value: JsonObject): string | undefined {
  const names = Object.keys(value);
  const most = isMap(field)
    ? MOST_ENTRIES_OF_A_MAP
    : Object.keys(field.fields ?? {}).length + SPARE;
  if (names.length > most) return tooMany(field.label, most);
  if (names.some(({ length }) => length > LONGEST_NAME))
    return `${field.label} has a name of more than ${count(LONGEST_NAME, "character")}`;
  if (!isMap(field)) return undefined;
  const length = Object.values(value).reduce<number>(
    (sum, text) => sum + (typeof text === "string" ? text.length : 0),
    0,
  );
  return length > LONGEST_MAP ? tooLong(field.label, LONGEST_MAP, length) : undefined;
}

function excessOf(field: Field, value: unknown): string | undefined {
  if (typeof value === "string") return excessOfText(field, value);
  if (isObject(value)) return excessOfObject(field, value);
  if (!Array.isArray(value)) return undefined;
  const most = field.many ? (field.max ?? 0) : 0;
  if (value.length <= 2 * most + SPARE) return undefined;
  return field.many ? tooMany(field.label, most) : `${field.label} cannot be a list`;
}

/** The first part of a value that is too large. */
export function findExcess(field: Field, value: unknown): Problem | undefined {
  const message = excessOf(field, value);
  if (message) return { path: [], message };
  if (typeof value !== "object" || value === null || isMap(field)) return undefined;
  for (const [name, member] of Object.entries(value)) {
    const found = findExcess(own(field.fields, name) ?? field, member);
    if (found)
      return { ...found, path: [Array.isArray(value) ? Number(name) : name, ...found.path] };
  }
  return undefined;
}
