import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { z } from "zod";
import { messageOf } from "#base/errors";
import type { Json } from "#base/json";
import { asObjects, valuesAt } from "#base/json";
import { didYouMean } from "#base/suggest";

export const MEGABYTE = 1024 * 1024;
export const limit = (value: number) => z.int().positive().default(value);
const prefix = z.string().regex(/^[A-Z]{2,8}$/, "must be 2 to 8 capital letters");
const webAddress = z.url({ protocol: /^https?$/ });

/** Each is explained in docs/operations.md. */
export const settingsSchema = z.strictObject({
  siteName: z.string().trim().min(1).max(60).optional(),
  logo: z.string().optional(),
  catalogues: z.array(z.string()).min(1).optional(),
  accessionPrefix: prefix.default("ACC"),
  accessionPrefixes: z.record(z.string(), prefix).default({}),
  signIn: z
    .record(
      z
        .string()
        .regex(
          /^(?!credentials$|newcomer$)[a-z][a-z0-9]*$/,
          "must be lower-case letters and digits",
        ),
      z.strictObject({
        title: z.string().min(1),
        issuer: webAddress,
        clientId: z.string().min(1),
        scope: z.string().default("openid profile email"),
      }),
    )
    .default({}),
  officeEmails: z.array(z.email()).default([]),
  mailFrom: z.email().optional(),
  trustedProxies: z.int().min(0).default(0),
  outside: z.record(z.string(), webAddress).default({}),
  limits: z
    .strictObject({
      imageBytes: limit(10 * MEGABYTE),
      documentBytes: limit(20 * MEGABYTE),
      mediaBytes: limit(50 * MEGABYTE),
      bodyBytes: limit(32 * MEGABYTE),
      importBytes: limit(100 * MEGABYTE),
      importRecords: limit(200_000),
      jsonDepth: limit(32),
      jsonValues: limit(200_000),
      filters: limit(50),
      pathDepth: limit(6),
      querySeconds: limit(20),
      requestsPerMinute: limit(6000),
      keyedRequestsPerMinute: limit(60_000),
      failedSignInsPerAccount: limit(5),
      failedSignInsPerAddress: limit(50),
      accountMailsPerHour: limit(20),
      anonymousWritesPerHour: limit(120),
      lookupsPerHour: limit(300),
      lookupSeconds: limit(20),
    })
    .prefault({}),
});

export type Settings = z.infer<typeof settingsSchema>;

function describeIssue(issue: z.core.$ZodIssue, schema: z.ZodType): string[] {
  if (issue.code !== "unrecognized_keys")
    return [[issue.path.join("."), issue.message].filter(Boolean).join(": ")];
  const described = z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }) as Json;
  const [known] = asObjects(
    valuesAt(
      described,
      [...issue.path.map((key) => `properties.${String(key)}`), "properties"].join("."),
    ),
  );
  return issue.keys.map(
    (key) =>
      `There is no setting ${[...issue.path, key].join(".")}.${didYouMean(key, Object.keys(known ?? {}))}`,
  );
}

/** `schema` is `settingsSchema`, extended with the catalogues' own sections. */
export function readSettings<T extends Settings>(
  path: string | undefined,
  schema: z.ZodType<T>,
): T {
  if (!path) return schema.parse({});
  let json: unknown;
  try {
    // Decoding drops the byte-order mark that Windows editors add.
    json = JSON.parse(new TextDecoder().decode(readFileSync(path)));
  } catch (error) {
    throw new Error(`The settings in ${path} cannot be read: ${messageOf(error)}`);
  }
  const result = schema.safeParse(json);
  if (result.success) {
    const { logo } = result.data;
    return { ...result.data, logo: logo && resolve(dirname(path), logo) };
  }
  const mistakes = result.error.issues.flatMap((issue) => describeIssue(issue, schema));
  throw new Error([`The settings in ${path} are wrong.`, ...mistakes].join("\n  "));
}
