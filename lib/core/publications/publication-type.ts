import { anyOf, anyone, curators, owner } from "../access/rules";
import type { Declaration } from "../types/item-type";
import { asText } from "../types/json";
import { citationOf } from "./cite";
import { inWords, obtainPublication, offerPublication } from "./obtain";
import { publicationShape } from "./publication-shape";

/** One list for every catalogue. Visitors may add to it, as they may submit what cites it. */
export const publicationType: Declaration = {
  ...publicationShape,
  versioning: "live",
  iri: "https://schema.org/ScholarlyArticle",
  apart: true,
  titleOf: ({ title, doi, pmid }) => asText(title) || inWords(asText(doi ?? pmid)),
  summary: "journal",
  policy: { create: anyone, read: anyone, edit: anyOf(owner, curators) },
  outside: { offer: offerPublication, obtain: obtainPublication },
  calculated: { citation: { label: "Citation", own: citationOf } },
  facets: { year: "Year", journal: "Journal" },
  columns: { year: "Year", journal: "Journal", doi: "DOI" },
  highlights: ["year"],
};
