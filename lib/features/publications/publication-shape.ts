import { integer, list, prose, text, url } from "#core/types/fields";
import { defineShape } from "#core/types/shape";
import type { DraftOf } from "#core/types/values";
import { readPublications } from "#formats/publications";

export const PUBLICATION = "Publication";

export const MOST_AUTHORS = 5000;

const bare = (pasted: string) => readPublications(pasted)[0] ?? pasted;

export const publicationShape = defineShape({
  name: PUBLICATION,
  collection: "publications",
  title: "Publication",
  plural: "Publications",
  description: "A paper or a book that records cite.",
  fields: {
    bibtex: prose({
      label: "BibTeX",
      hint: "Paste one entry, or fill in the details yourself.",
      max: 50_000,
      unsearched: true,
    }),
    title: text({
      label: "Title",
      max: 1000,
      required: true,
      when: ({ bibtex, title }) => !bibtex || Boolean(title),
      iri: "https://schema.org/name",
    }),
    authors: list(text({ label: "Authors" }), MOST_AUTHORS),
    journal: text({ label: "Journal or publisher", max: 500 }),
    year: integer({ label: "Year", min: 1000, max: () => new Date().getFullYear() + 2 }),
    volume: text({ label: "Volume", max: 50 }),
    issue: text({ label: "Issue", max: 50 }),
    pages: text({ label: "Pages", max: 50 }),
    doi: text({
      label: "DOI",
      unique: true,
      // DOIs ignore letter case.
      tidy: (pasted) => bare(pasted).toLowerCase(),
      pattern: { test: /^10\.\d{4,9}\/\S+$/, expected: "like 10.1000/abc123" },
    }),
    pmid: text({
      label: "PubMed ID",
      unique: true,
      tidy: bare,
      pattern: { test: /^[1-9]\d{0,8}$/, expected: "a number, like 12345678" },
    }),
    url: url({ label: "Web address", iri: "https://schema.org/url" }),
    affiliation: text({ label: "Affiliation", max: 2000 }),
    abstract: prose({ label: "Abstract", max: 20_000, iri: "https://schema.org/abstract" }),
    bibtex_key: text({ label: "BibTeX key", unique: true, computed: true }),
    source: text({ label: "Details from", guarded: true, unsearched: true }),
  },
});

declare module "#core/types/values" {
  interface KnownTypes {
    Publication: typeof publicationShape & { calculated: { citation: string } };
  }
}

export type Publication = DraftOf<"Publication">;
