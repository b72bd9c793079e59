import { writeBibtex } from "#formats/bibtex";
import { publicationUrl } from "#formats/publications";
import { asText, asTexts, type Properties } from "../types/json";

const MOST_AUTHORS = 6;

export function authorsInBrief(names: string[]): string {
  return names.length > MOST_AUTHORS ? `${names.slice(0, 3).join(", ")} et al.` : names.join(", ");
}

/** Authors, year and place, to stand beneath the title. */
export function bylineOf({ authors, year, journal, volume, issue, pages }: Properties): string {
  const who = [authorsInBrief(asTexts(authors)), year && `(${asText(year)})`];
  const where = [journal, asText(volume) + (issue ? `(${asText(issue)})` : "")];
  const joined = (parts: Properties[string][], mark: string) =>
    parts.map(asText).filter(Boolean).join(mark);
  const place = joined(
    [
      joined(
        where.map((part) => part ?? ""),
        " ",
      ),
      pages ?? "",
    ],
    ": ",
  );
  return joined(
    [
      joined(
        who.map((part) => part ?? ""),
        " ",
      ),
      place,
    ],
    ". ",
  );
}

/** Where the publication itself can be read. */
export function outsideAddressOf({ doi, pmid, url }: Properties): string | undefined {
  const id = asText(doi ?? pmid);
  return id ? publicationUrl(id) : asText(url) || undefined;
}

export const citationOf = (values: Properties) =>
  [asText(values.title).replace(/\.$/, ""), bylineOf(values), outsideAddressOf(values)]
    .filter(Boolean)
    .join(". ");

export function bibtexOf(values: Properties): string {
  const text = (name: string) => asText(values[name]);
  if (values.bibtex) return `${text("bibtex")}\n`;
  return writeBibtex("article", text("doi") || text("pmid") || text("title").slice(0, 30), {
    title: text("title"),
    author: asTexts(values.authors),
    journal: text("journal"),
    year: text("year"),
    volume: text("volume"),
    number: text("issue"),
    pages: text("pages"),
    doi: text("doi"),
    url: text("url"),
  });
}
