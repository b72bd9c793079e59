// Fetches one entry from bio.tools.
import { z } from "zod";
import { cleanText, quoted } from "#base/text";
import type { Site } from "#core/site";
import { fetchOutside, OutsideError, type OutsideService } from "#features/outside/calls";

export const biotoolsService: OutsideService = {
  name: "biotools",
  title: "bio.tools",
  defaultAddress: "https://bio.tools",
};

const LIMITS = { seconds: 8, bytes: 2 * 1024 * 1024 };

// The API sends null for what is empty; archived copies leave it out.
const text = z
  .union([z.string(), z.number()])
  .nullish()
  .transform((value) => cleanText(String(value ?? "")));
const many = <T extends z.ZodType>(entry: T) =>
  z
    .array(entry)
    .nullish()
    .transform((entries) => entries ?? []);
/** Some `type` fields are a list, and were a single text in older entries. */
const texts = z.union([many(text), text.transform((value) => [value])]);
const concept = z.object({ uri: text, term: text });
const port = z
  .object({ data: concept.nullish(), format: many(concept) })
  .transform(({ data, format }) => ({ data: data ?? null, formats: format }));
const address = z.object({ url: text, type: texts });

const toolSchema = z.object({
  biotoolsID: text.refine(Boolean),
  name: text.refine(Boolean),
  description: text,
  homepage: text,
  version: texts,
  license: text,
  maturity: text,
  cost: text,
  toolType: texts,
  operatingSystem: texts,
  topic: many(concept),
  function: many(
    z.object({
      operation: many(concept),
      input: many(port),
      output: many(port),
      cmd: text,
      note: text,
    }),
  ),
  publication: many(z.object({ pmid: text, doi: text, pmcid: text, type: texts, note: text })),
  documentation: many(address),
  link: many(address),
  download: many(z.object({ url: text, type: text, version: text })),
});

export type Tool = z.infer<typeof toolSchema>;

function parseJson(raw: string): unknown {
  try {
    return JSON.parse(raw);
  } catch {
    return undefined;
  }
}

/** `id` has passed `readToolId`, so it cannot lead anywhere but to an entry. Throws an `OutsideError`. */
export async function fetchTool(site: Site, id: string): Promise<{ tool: Tool; raw: string }> {
  const bytes = await fetchOutside(
    site,
    biotoolsService,
    `/api/tool/${id}?format=json`,
    LIMITS,
  ).catch((error) => {
    const absent = error instanceof OutsideError && error.status === 404;
    throw absent ? new OutsideError(`bio.tools has no entry named ${quoted(id)}.`, 404) : error;
  });
  const raw = new TextDecoder().decode(bytes);
  const tool = toolSchema.safeParse(parseJson(raw)).data;
  if (!tool) throw new OutsideError("bio.tools answered with something that is not an entry.");
  return { tool, raw };
}
