// The built-in pipeline's reading of an entry's metadata.
import { z } from "zod";
import { own } from "#base/collections";
import type { Json, Properties } from "#base/json";
import { didYouMean } from "#base/suggest";
import { quoted } from "#base/text";
import { readBoolean } from "#core/types/fields";
import type { Annotation, FieldReference } from "../entries/data";
import { labelOf, type Organism } from "../organisms/organisms";
import type { MetadataField } from "../organisms/settings";

/** A check gives a value or an error; a warning comes with a value. Both complete "Label …". */
interface Verdict {
  value?: Json;
  error?: string;
  warning?: string;
}

export interface Findings {
  errors: Annotation[];
  warnings: Annotation[];
}

export function annotation(
  type: FieldReference["type"],
  name: string,
  message: string,
): Annotation {
  return { message, unprocessedFields: [{ type, name }], processedFields: [{ type, name }] };
}

export const isInt32 = (value: number) => value === (value | 0);

/** It is tomorrow somewhere until this long after it is today in UTC. */
const AHEAD_OF_UTC_MS = 14 * 3_600_000;

function checkDate(text: string, { partial }: MetadataField): Verdict {
  const known = text.replace(/(-(XX|\?\?)){1,2}$/i, "");
  const first = `${known}-01-01`.slice(0, 10);
  if (!/^[12]\d{3}(-\d\d){0,2}$/.test(known) || !z.iso.date().safeParse(first).success) {
    const ambiguous = /^\d\d?[-/]\d\d?[-/]\d{2,4}$/.test(text)
      ? ", whose day and month could be either way round"
      : "";
    return { error: `must be a date like 2024-03-27, not ${quoted(text)}${ambiguous}` };
  }
  if (Date.parse(first) > Date.now() + AHEAD_OF_UTC_MS)
    return { error: `is in the future: ${known}` };
  if (known === first) return { value: known };
  const lacking = known.length === 4 ? "month and day" : "day";
  return partial
    ? { value: known, warning: `has no ${lacking}: ${known}` }
    : { value: first, warning: `has no ${lacking}, and is taken as ${first}` };
}

function checkAuthors(text: string): Verdict {
  const authors = text
    .split(";")
    .map((author) => author.trim())
    .filter(Boolean);
  const sound =
    authors.every((author) => /^[^,\d]+,[^,\d]*$/.test(author)) &&
    !/\bet al\b|\s(and|&)\s/i.test(text);
  return {
    value: text,
    warning: sound
      ? undefined
      : "should be written like Surname, Given; Surname, Given, with nobody left out",
  };
}

function checkNumber(text: string, whole: boolean): Verdict {
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
  if (whole ? isInt32(value) : Number.isFinite(value)) return { value };
  return {
    error: `must be ${whole ? "a whole number" : "a number"}${whole && Number.isInteger(value) ? " below two thousand million" : ""}, not ${quoted(text)}`,
  };
}

function checkOption(text: string, options: string[]): Verdict {
  const plain = (option: string) => option.toLowerCase().replace(/\s+/g, " ");
  const value = options.find((option) => plain(option) === plain(text));
  if (value) return { value };
  return {
    error:
      options.length <= 10
        ? `must be one of ${options.join(", ")}, not ${quoted(text)}`
        : `cannot be ${quoted(text)}.${didYouMean(text, options)}`,
  };
}

function checkValue(text: string, field: MetadataField): Verdict {
  if (field.options && field.type === "string") return checkOption(text, field.options);
  switch (field.type) {
    case "date":
      return checkDate(text, field);
    case "authors":
      return checkAuthors(text);
    case "boolean": {
      const value = readBoolean(text);
      return value === undefined
        ? { error: `must be true or false, not ${quoted(text)}` }
        : { value };
    }
    case "string":
      return { value: text };
    default:
      return checkNumber(text, field.type === "int");
  }
}

export function processMetadata(
  organism: Organism,
  submitted: Record<string, string>,
  { errors, warnings }: Findings,
): Properties {
  const metadata: Properties = {};
  for (const field of organism.metadata) {
    const text = own(submitted, field.name);
    if (!text && !field.required) continue;
    const { value, error, warning }: Verdict = text
      ? checkValue(text, field)
      : { error: "is required" };
    if (value !== undefined) metadata[field.name] = value;
    if (error) errors.push(annotation("Metadata", field.name, `${labelOf(field)} ${error}`));
    if (warning) warnings.push(annotation("Metadata", field.name, `${labelOf(field)} ${warning}`));
  }
  for (const [name, text] of Object.entries(submitted)) {
    if (!text || organism.metadata.some((field) => field.name === name)) continue;
    const suggestion = didYouMean(
      name,
      organism.metadata.map((field) => field.name),
    );
    warnings.push(
      annotation(
        "Metadata",
        name,
        `The column ${quoted(name)} is not a field of ${organism.displayName}, and will not be released.${suggestion}`,
      ),
    );
  }
  return metadata;
}
