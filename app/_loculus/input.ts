// Reads a request's parameters and JSON body. What does not fit is a 400 that names the parameter.
import { z } from "zod";
import { Refusal } from "#base/errors";
import type { Organism } from "#catalogues/sequences/organisms/organisms";
import { firstIssue } from "#catalogues/sequences/processing/wire-checks";
import { type Call, readBody } from "#features/api/call";
import { withForm } from "./form";

/** `names` are the parts of the path that a route leaves open. */
export type Handler = (call: Call, ...names: string[]) => Promise<Response>;
export type OrganismHandler = (
  call: Call,
  organism: Organism,
  ...names: string[]
) => Promise<Response>;

export function parse<T>(schema: z.ZodType<T>, value: unknown): T {
  const { data, error } = schema.safeParse(value);
  if (error) throw new Refusal(400, `${firstIssue(error)}.`);
  return data;
}

export const identifier = z
  .int()
  .min(1)
  .max(2 ** 31 - 1);

export const whole = (least: number, most = 2 ** 31 - 1) =>
  z
    .string()
    .regex(/^-?\d+$/, "must be a whole number")
    .transform(Number)
    .pipe(z.number().min(least).max(most));

export const one = <T>(schema: z.ZodType<T>) =>
  z.preprocess((values?: string[]) => values?.at(-1), schema);

/** Stops at the first entry that does not fit, as only that one is reported. */
export const listOf = <T>(schema: z.ZodType<T>) =>
  z.array(z.unknown()).transform((entries, context) => {
    const list: T[] = [];
    for (const entry of entries) {
      const { data, error } = schema.safeParse(entry);
      if (error) {
        const [{ path = [], message = "" } = {}] = error.issues;
        context.addIssue({ code: "custom", path: [list.length, ...path], message });
        break;
      }
      list.push(data);
    }
    return list;
  });

/** A list is comma-separated, repeated, or both. */
export const many = <T>(schema: z.ZodType<T>) =>
  z
    .preprocess(
      (values: string[]) =>
        values
          .flatMap((value) => value.split(","))
          .map((value) => value.trim())
          .filter(Boolean),
      listOf(schema),
    )
    .optional();

/** A blank parameter counts as a missing one. */
export function parseParameters<S extends z.ZodRawShape>(shape: S, given: URLSearchParams) {
  const lists = Object.keys(shape).map(
    (name) => [name, given.getAll(name).filter(Boolean)] as const,
  );
  return parse(
    z.object(shape),
    Object.fromEntries(lists.filter(([, values]) => values.length > 0)),
  );
}

/** From the query string and, if there is one, the form in the body. */
export const readParameters = <S extends z.ZodRawShape>(call: Call, shape: S) =>
  withForm(call, [], async ({ fields }) => parseParameters(shape, fields));

export async function readJson<T>(call: Call, schema: z.ZodType<T>): Promise<T> {
  const body = await readBody(call).catch((error) => {
    throw error instanceof Refusal && error.code === 422 ? new Refusal(400, error.message) : error;
  });
  return parse(schema, body);
}

export async function* streamBody({ request }: Call): AsyncGenerator<Uint8Array> {
  try {
    yield* request.body ?? [];
  } catch {
    throw new Refusal(400, "The body broke off.");
  }
}
