// Publication identifiers as people paste them.

import { percentDecoded } from "#base/percent";

const PMID = /^[1-9]\d{0,8}$/;
const DOI = /^10\.\d{4,9}\/\S+$/;

const DOI_PREFIX = /^(doi:?\s*)?((https?:\/\/)?(dx\.|www\.)?doi\.org\/)?/i;
const PMID_PREFIX =
  /^(pmid:?\s*|(https?:\/\/)?(pubmed\.ncbi\.nlm\.nih\.gov|(www\.)?ncbi\.nlm\.nih\.gov\/pubmed)\/)/i;

export const isPublicationId = (text: string) => PMID.test(text) || DOI.test(text);

export function publicationUrl(id: string): string {
  return PMID.test(id)
    ? `https://pubmed.ncbi.nlm.nih.gov/${id}/`
    : `https://doi.org/${encodeURIComponent(id).replaceAll("%2F", "/")}`;
}

/** Gives the bare identifier, or the entry unchanged if it holds none. */
function tidyEntry(entry: string): string {
  const pmid = entry
    .replace(PMID_PREFIX, "")
    .replace(/[./]$/, "")
    .replace(/^0+(?=\d)/, "");
  if (PMID.test(pmid)) return pmid;
  const rest = entry.replace(DOI_PREFIX, "");
  // What follows a DOI in a citation, such as "Epub 2011 May 17", is not part of it.
  const [first = ""] = (/doi\.org\//i.test(entry) ? percentDecoded(rest) : rest).split(/\s/);
  const doi = first.replace(/[.,;]{1,5}$/, "");
  return DOI.test(doi) ? doi : entry;
}

const NEXT_IDENTIFIER = String.raw`(?:10\.\d{4,9}/|doi\b|pmid\b|https?://)`;
/** Old DOIs hold semicolons, as in `…3.0.CO;2-X`, so one after `CO` separates nothing. */
const SEPARATOR = new RegExp(
  String.raw`[\n,]|(?<!\.CO);|(?<!doi:?|pmid:?) (?=${NEXT_IDENTIFIER})`,
  "i",
);

/** Splits a pasted list and tidies each entry. Repeats are dropped; entries that are no identifier stay. */
export function readPublications(text: string): string[] {
  const entries = text
    .replace(/[^\S\n]+/g, " ")
    .split(SEPARATOR)
    .flatMap((entry) => (/^[\d ]+$/.test(entry) ? entry.split(" ") : [entry.trim()]))
    .filter(Boolean)
    .map(tidyEntry);
  const seen = new Set<string>();
  return entries.filter((entry) => seen.size < seen.add(entry.toLowerCase()).size);
}
