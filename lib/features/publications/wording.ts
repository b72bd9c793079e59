import { writeBibtex } from "#formats/bibtex";
import { publicationUrl } from "#formats/publications";
import type { Publication } from "./publication-shape";

const MOST_AUTHORS = 6;

export function authorsInBrief(names: string[]): string {
  return names.length > MOST_AUTHORS ? `${names.slice(0, 3).join(", ")} et al.` : names.join(", ");
}

const joined = (parts: (string | undefined)[], mark: string) => parts.filter(Boolean).join(mark);

/** Authors, year and place, to stand beneath the title. */
export function bylineOf({
  authors = [],
  year,
  journal,
  volume = "",
  issue,
  pages,
}: Publication): string {
  const who = joined([authorsInBrief(authors), year ? `(${year})` : undefined], " ");
  const where = joined([journal, volume + (issue ? `(${issue})` : "")], " ");
  return joined([who, joined([where, pages], ": ")], ". ");
}

/** Where the publication itself can be read. */
export function outsideAddressOf({ doi, pmid, url }: Publication): string | undefined {
  const id = doi ?? pmid;
  return id ? publicationUrl(id) : url;
}

export const citationOf = (values: Publication) =>
  joined([values.title?.replace(/\.$/, ""), bylineOf(values), outsideAddressOf(values)], ". ");

export function bibtexOf({
  bibtex,
  title = "",
  authors = [],
  year,
  issue,
  ...rest
}: Publication): string {
  if (bibtex) return `${bibtex}\n`;
  const { journal, volume, pages, doi, pmid, url } = rest;
  return writeBibtex("article", doi ?? pmid ?? title.slice(0, 30), {
    title,
    author: authors,
    journal,
    year: year?.toString(),
    volume,
    number: issue,
    pages,
    doi,
    url,
  });
}
