import { z } from "zod";
import { FormatError } from "#base/errors";
import { SLICE, weightOf } from "#base/slices";
import { apart } from "./apart/readers";
import { withoutMarkup } from "./markup";

const ENTRY_START = /^[ \t]*@[a-z]+[ \t]*[{(]/gim;

const text = z.coerce.string().transform(withoutMarkup).optional();

const nameSchema = z
  .object({ given: text, "non-dropping-particle": text, family: text, literal: text })
  .transform((name) =>
    [name.given, name["non-dropping-particle"], name.family, name.literal]
      .filter(Boolean)
      .join(" "),
  );

/** The Citation Style Language, which is what the parser gives. */
const entrySchema = z.object({
  "citation-key": text,
  title: text,
  author: z.array(nameSchema).optional(),
  editor: z.array(nameSchema).optional(),
  "container-title": text,
  publisher: text,
  issued: z.object({ "date-parts": z.array(z.array(z.coerce.number())).optional() }).optional(),
  volume: text,
  issue: text,
  page: text,
  DOI: text,
  PMID: text,
  URL: text,
  abstract: text,
});

export const looksLikeBibtex = (start: string) =>
  /^[ \t]*@[a-z]+\s*[{(]\s*[^\s,=]+\s*[,=]/im.test(start);

/** Each entry's own text, after any abbreviations that it uses. */
export function splitBibtex(whole: string): { line: number; text: string }[] {
  const source = whole.replace(/\r\n?/g, "\n");
  const starts = [...source.matchAll(ENTRY_START)].map(({ index }) => index);
  let line = source.slice(0, starts[0]).split("\n").length;
  const blocks = starts.map((start, place) => {
    const block = { line, text: source.slice(start, starts[place + 1]) };
    line += block.text.split("\n").length - 1;
    return { ...block, text: block.text.replace(/^[ \t]*%.*/gm, "").trim() };
  });
  const abbreviations = new Map<string, string>();
  for (const { text } of blocks.slice(0, 1000)) {
    const name = /^@string\s*[{(]\s*([\w-]+)/i.exec(text)?.[1];
    if (name) abbreviations.set(name.toLowerCase(), text);
  }
  return blocks
    .filter((block) => !/^@(string|comment|preamble)\b/i.test(block.text))
    .map((block) => {
      const words = [...block.text.toLowerCase().matchAll(/[=#]\s*([\w-]+)/g)];
      const used = new Set(words.flatMap(([, name = ""]) => abbreviations.get(name) ?? []));
      return { ...block, text: [...used, block.text].join("\n") };
    });
}

export async function parseBibtexEntry(bytes: Buffer) {
  const source = bytes.toString();
  // An abbreviation made of others could double in length at each step.
  if (/@string[^@]*#/i.test(source))
    throw new FormatError("An abbreviation that is joined from others cannot be read");
  const { Cite } = await import("@citation-js/core");
  await import("@citation-js/plugin-bibtex");
  let entries: z.output<typeof entrySchema>[];
  try {
    // With the type forced, the library never takes the text for an address to fetch.
    entries = z
      .array(entrySchema)
      .parse(new Cite(source, { forceType: "@biblatex/text", generateGraph: false }).data);
  } catch (error) {
    const line = /at line (\d+)/.exec(String(error))?.[1];
    throw new FormatError(
      `The BibTeX cannot be read${line ? ` at line ${line} of the entry` : ""}. Check its braces and commas`,
    );
  }
  const [entry, second] = entries;
  if (!entry || second)
    throw new FormatError("Give exactly one BibTeX entry, starting like @article{key,");
  if (weightOf(entry) > SLICE)
    throw new FormatError("The entry's abbreviations stand for too much text");
  return {
    bibtex_key: entry["citation-key"],
    title: entry.title,
    authors: entry.author ?? entry.editor,
    journal: entry["container-title"] ?? entry.publisher,
    year: entry.issued?.["date-parts"]?.[0]?.[0],
    volume: entry.volume,
    issue: entry.issue,
    pages: entry.page,
    doi: entry.DOI,
    pmid: entry.PMID,
    url: entry.URL,
    abstract: entry.abstract,
  };
}

const parseApart = apart<typeof parseBibtexEntry>("#formats/bibtex", "parseBibtexEntry");

/** A short entry with no abbreviations to expand is not worth another process. */
export const readBibtexEntry = (source: string) =>
  (source.length > 2000 || /@\s*string/i.test(source) ? parseApart : parseBibtexEntry)(
    Buffer.from(source),
  );

const SPECIAL: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "{": "\\textbraceleft{}",
  "}": "\\textbraceright{}",
};

const escaped = (value: string) =>
  value.replace(/[\\~^{}&%$#_]/g, (mark) => SPECIAL[mark] ?? `\\${mark}`);

/** A name is braced unless a comma shows which part of it is the family name. */
const bibtexName = (name: string) =>
  /^[^,]+,[^,]+$/.test(name) && !/\sand\s/i.test(name) ? escaped(name) : `{${escaped(name)}}`;

export function writeBibtex(
  kind: string,
  key: string,
  fields: Record<string, string | string[] | undefined>,
): string {
  const lines = Object.entries(fields).flatMap(([name, value]) => {
    if (!value?.length) return [];
    if (Array.isArray(value)) return [`  ${name} = {${value.map(bibtexName).join(" and ")}}`];
    return [
      `  ${name} = {${name === "url" || name === "doi" ? value.replace(/[{}\\]/g, encodeURIComponent) : escaped(value)}}`,
    ];
  });
  return `@${kind}{${key.replace(/[^\w.:-]/g, "_")},\n${lines.join(",\n")}\n}\n`;
}
