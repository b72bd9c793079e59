// The kinds of field that a type is declared with. Each pairs a label with a zod schema whose
// messages are written for the person filling in the form.

import { type ZodType, z } from "zod";
import { isObject, type Json } from "#base/json";
import { count, DAY_MS, dayOf, inSentence, quoted } from "#base/text";
import type { Field, FieldKind, FieldOptions, Fields } from "./shape";
import { tooLong, tooMany } from "./sizes";
import type { Link, StoredFile, TermValue, Values } from "./values";

// In a browser zod would try to compile its checks, which the content security policy forbids.
z.config({ jitless: "document" in globalThis });

/** Catches what was said of `required` and `when`, as they decide whether a value can be counted on. */
type Asked<R, W> = { required?: R; when?: W };
type Built<Value extends Json, R extends boolean, W> = NoInfer<
  Field<Value, unknown extends W ? R : false>
>;

interface TextOptions extends FieldOptions {
  min?: number;
  max?: number;
  /** `expected` completes the sentence "… must be". */
  pattern?: { test: RegExp; expected: string };
  /** Tidies what was pasted before it is judged. */
  tidy?(text: string): string;
}

interface NumberOptions extends FieldOptions {
  min?: number;
  max?: number | (() => number);
}

export function missingMessage(
  field: Pick<Field, "kind" | "label" | "question" | "missing">,
): string {
  const chosen: FieldKind[] = ["boolean", "choice", "term", "link", "file"];
  return (
    field.missing ??
    `${chosen.includes(field.kind) ? "Choose" : "Enter"} ${inSentence(field.question ?? field.label)}`
  );
}

const LONGEST = { text: 300, prose: 5000, email: 254, url: 2000 };

function textSchema({ label, min = 0, max = LONGEST.text, pattern, tidy }: TextOptions) {
  const now = (input: unknown) => `(now ${String(input).length.toLocaleString("en")})`;
  let schema = z.string(`${label} must be text`);
  if (tidy) schema = schema.overwrite(tidy);
  if (min > 0) {
    schema = schema.min(min, {
      error: ({ input }) => `${label} must be at least ${count(min, "character")} ${now(input)}`,
    });
  }
  schema = schema.max(max, {
    abort: true,
    error: ({ input }) => tooLong(label, max, String(input).length),
  });
  return pattern ? schema.regex(pattern.test, `${label} must be ${pattern.expected}`) : schema;
}

export function text<R extends boolean = false, W = unknown>(
  options: TextOptions & Asked<R, W>,
): Built<string, R, W> {
  const tidy = (value: string) => {
    const line = value.replace(/[\n\r\t]+/g, " ");
    return options.tidy?.(line) ?? line;
  };
  return {
    ...options,
    kind: "text",
    longest: options.max ?? LONGEST.text,
    schema: textSchema({ ...options, tidy }),
  };
}

/** Text that may run to several lines. */
export function prose<R extends boolean = false, W = unknown>(
  options: TextOptions & Asked<R, W>,
): Built<string, R, W> {
  const limited = { max: LONGEST.prose, ...options };
  return { ...limited, kind: "prose", longest: limited.max, schema: textSchema(limited) };
}

export function email<R extends boolean = false, W = unknown>(
  options: TextOptions & Asked<R, W>,
): Built<string, R, W> {
  const schema = textSchema({
    max: LONGEST.email,
    tidy: (value) => value.replace(/^mailto:/i, ""),
    ...options,
  })
    .check(z.email(`${options.label} must be an email address, like name@example.org`))
    .meta({ format: "email" });
  return { ...options, kind: "email", longest: options.max ?? LONGEST.email, schema };
}

function isWebAddress(value: string): boolean {
  if (!/^https?:\/\/[^\s/\\]\S*$/.test(value) || !URL.canParse(value)) return false;
  const { username, password } = new URL(value);
  return !username && !password;
}

/** A web address. It is shown as a link and never fetched. */
export function url<R extends boolean = false, W = unknown>(
  options: TextOptions & { prefix?: string } & Asked<R, W>,
): Built<string, R, W> {
  const { label, prefix = "" } = options;
  const tidy = (value: string) =>
    value.replace(/^https?:\/\/[^/@?#]*(?=[/?#]|$)/i, (origin) => origin.toLowerCase());
  const schema = textSchema({ max: LONGEST.url, tidy, ...options })
    .refine((value) => value.startsWith(prefix), {
      abort: true,
      error: `${label} must start with ${prefix}`,
    })
    .refine(isWebAddress, `${label} must be a full web address, like https://example.org/`)
    .meta({ format: "uri" });
  return { ...options, kind: "url", longest: options.max ?? LONGEST.url, schema };
}

export function date<R extends boolean = false, W = unknown>(
  options: FieldOptions & Asked<R, W>,
): Built<string, R, W> {
  const schema = z.iso.date(`${options.label} must be a real date, written like 2026-03-27`);
  return { ...options, kind: "date", schema };
}

const DAY = z.iso.date();

/** When something happened: a day, a month or a year, and never in the future. */
export function pastDate<R extends boolean = false, W = unknown>(
  options: FieldOptions & Asked<R, W>,
): Built<string, R, W> {
  const { label } = options;
  const wrong = `${label} must be a real date, written like 2026-03-27, 2026-03 or 2026`;
  const schema = z.preprocess(
    (value) => (typeof value === "number" ? String(value) : value),
    z
      .string(wrong)
      .refine(
        (value) =>
          /^\d{4}(-\d\d){0,2}$/.test(value) && DAY.safeParse(`${value}-01-01`.slice(0, 10)).success,
        { abort: true, error: wrong },
      )
      // It may be tomorrow where the submitter is.
      .refine(
        (value) => value <= dayOf(new Date(Date.now() + DAY_MS)),
        `${label} cannot be in the future`,
      ),
  );
  return {
    hint: "Like 2026-03-27. A month or a year alone will do.",
    ...options,
    kind: "date",
    partial: true,
    schema,
  };
}

/** Forms and tables hold numbers as text. */
const fromText = (value: unknown) =>
  typeof value === "string" && /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(value)
    ? Number(value)
    : value;

function numeric(
  kind: "integer" | "number",
  base: z.ZodNumber,
  options: NumberOptions,
): Field<number, never> {
  const { min, max, ...rest } = options;
  let schema = min === undefined ? base : base.min(min, `${rest.label} must be ${min} or more`);
  if (typeof max === "number") schema = schema.max(max, `${rest.label} must be ${max} or less`);
  if (typeof max === "function") {
    schema = schema.refine((value) => value <= max(), {
      error: () => `${rest.label} must be ${max()} or less`,
    });
  }
  return { ...rest, kind, schema: z.preprocess(fromText, schema) };
}

export const integer = <R extends boolean = false, W = unknown>(
  options: NumberOptions & Asked<R, W>,
): Built<number, R, W> =>
  numeric("integer", z.int(`${options.label} must be a whole number`), options);

export const number = <R extends boolean = false, W = unknown>(
  options: NumberOptions & Asked<R, W>,
): Built<number, R, W> => numeric("number", z.number(`${options.label} must be a number`), options);

export function readBoolean(value: unknown): boolean | undefined {
  if (/^(true|yes|1)$/i.test(String(value))) return true;
  return /^(false|no|0)$/i.test(String(value)) ? false : undefined;
}

/** A required one must be ticked, as a consent is. */
export function boolean<R extends boolean = false, W = unknown>(
  options: FieldOptions & Asked<R, W>,
): Built<boolean, R, W> {
  const field = { ...options, kind: "boolean" as const };
  const schema = z.preprocess(
    (value) => (typeof value === "string" ? (readBoolean(value) ?? value) : value),
    z
      .boolean(`${options.label} must be true or false`)
      .refine((value) => value || !options.required, missingMessage(field)),
  );
  return { ...field, schema };
}

export function choice<const Option extends string, R extends boolean = false, W = unknown>(
  options: FieldOptions & {
    options: Record<Option, string> | Option[];
    /** Other ways of writing an option, in lower case. */
    spellings?: Record<string, NoInfer<Option>>;
  } & Asked<R, W>,
): Built<Option, R, W> {
  const labels: Record<string, string> = Array.isArray(options.options)
    ? Object.fromEntries(options.options.map((value) => [value, value]))
    : options.options;
  const values = Object.keys(labels);
  // A table may hold a plural, or the label that a person saw.
  const spellings = new Map([
    ...values.map((value) => [`${value.toLowerCase()}s`, value] as const),
    ...Object.entries<string>(options.spellings ?? {}),
    ...values.map((value) => [labels[value]?.toLowerCase(), value] as const),
    ...values.map((value) => [value.toLowerCase(), value] as const),
  ]);
  const schema = z.preprocess(
    (given) => (typeof given === "string" && spellings.get(given.toLowerCase())) || given,
    z.enum(values, `${options.label} must be one of: ${values.join(", ")}`),
  );
  return { ...options, kind: "choice", options: labels, schema };
}

/** An entry of a vocabulary that is too large to list, such as an ontology. */
export function term<R extends boolean = false, W = unknown>(
  options: FieldOptions & { vocabulary: string } & Asked<R, W>,
): Built<TermValue, R, W> {
  return { ...options, kind: "term", schema: textSchema(options) };
}

/** Given as a uuid, a path, an accession, an alias or a unique key; stored as a uuid. */
export function link<const Name extends string, R extends boolean = false, W = unknown>(
  options: FieldOptions & { linkTo: Name } & Asked<R, W>,
): Built<Link<Name>, R, W> {
  const schema = z
    .string(`${options.label} must be the uuid, address or name of an item`)
    .max(500, `${options.label} is too long to name an item`);
  return { ...options, kind: "link", schema };
}

/** The server reads `href` and fills in the rest; see `files/attachments.ts`. */
export function file<R extends boolean = false, W = unknown>(
  options: FieldOptions & { accept: string } & Asked<R, W>,
): Built<StoredFile, R, W> {
  const error = `${options.label} must be an object whose href is a data: URI`;
  const schema = z.strictObject(
    {
      href: z.string(error),
      download: z.string().max(255).optional(),
      type: z.string().max(255).optional(),
      md5sum: z.string().optional(),
      sha256: z.string().optional(),
      size: z.number().optional(),
      width: z.number().optional(),
      height: z.number().optional(),
      remarks: z.array(z.string()).optional(),
    },
    error,
  );
  return { ...options, kind: "file", schema: schema as ZodType<Json> };
}

export function object<F extends Fields, R extends boolean = false, W = unknown>(
  options: FieldOptions & { fields: F } & Asked<R, W>,
): Built<Extract<Values<F>, Json>, R, W> {
  const members = Object.entries(options.fields).map(([name, field]) => [
    name,
    field.schema.optional(),
  ]);
  const schema = z
    .strictObject(Object.fromEntries(members), {
      error: ({ code }) =>
        code === "invalid_type" ? `${options.label} must be an object` : undefined,
    })
    .superRefine((value, context) => {
      for (const [name, field] of Object.entries(options.fields)) {
        if (!field.required || value[name] !== undefined) continue;
        context.addIssue({ code: "custom", path: [name], message: missingMessage(field) });
      }
    });
  return { ...options, kind: "object", schema: schema as ZodType<Json> };
}

/** PostgreSQL can hold neither NUL nor half of a surrogate pair. */
const isStorable = (text: string) => !text.includes("\0") && text.isWellFormed();

/** Texts under any names, such as a table's row. They are kept exactly as given, or refused. */
export function textMap<R extends boolean = false, W = unknown>(
  options: FieldOptions & Asked<R, W>,
): Built<Record<string, string>, R, W> {
  const { label } = options;
  const schema = z
    .record(z.string(), z.string(), `${label} must be an object of texts`)
    .superRefine((map, context) => {
      const [name] = Object.entries(map).find((pair) => !pair.every(isStorable)) ?? [];
      if (name !== undefined)
        context.addIssue(`${label} has a character that cannot be stored, in ${quoted(name)}`);
    });
  return { ...options, kind: "object", schema };
}

const inOrder = (_name: string, value: Json) =>
  isObject(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

export function withoutRepeats(values: Json[]): Json[] {
  const seen = new Set<string>();
  return [...new Set(values)].filter(
    (value) =>
      typeof value !== "object" || seen.size < seen.add(JSON.stringify(value, inOrder)).size,
  );
}

/** A list of another field's values, without repeats. The label and `required` apply to the list. */
export function list<Entry extends Json, A extends boolean>(
  { "~infer": _, ...field }: Field<Entry, A>,
  max = 500,
): NoInfer<Field<Entry[], A>> {
  const schema = z
    .array(field.schema, `${field.label} must be a list`)
    .max(max, {
      abort: true,
      error: tooMany(field.label, max),
    })
    .overwrite((values) => (values.length > max ? values : withoutRepeats(values)));
  return { ...field, many: true, max, schema };
}
