import { readBibtexEntry } from "#formats/bibtex";
import { FormatError } from "#formats/errors";
import type { Caller } from "../access/caller";
import { anyOf, anyone, curators, owner } from "../access/rules";
import type { Tx } from "../site";
import type { Plan } from "../store/plan";
import { checkValues } from "../types/check";
import type { Declaration } from "../types/item-type";
import { asText, pick } from "../types/json";
import { citationOf } from "./cite";
import { inWords, obtainPublication, offerPublication } from "./obtain";
import { publicationShape } from "./publication-shape";

/** What was typed beside the entry wins over it. */
async function fillFromBibtex(_tx: Tx, _caller: Caller, plans: Plan[]): Promise<void> {
  for (const { after, problems } of plans.filter(({ after }) => after.properties.bibtex)) {
    try {
      const { values } = checkValues(
        publicationShape.fields,
        await readBibtexEntry(asText(after.properties.bibtex)),
      );
      after.properties = {
        ...values,
        ...after.properties,
        ...pick(values, (name) => name === "bibtex_key"),
      };
      if (!after.properties.title) throw new FormatError("The BibTeX entry has no title");
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      problems.push({ path: ["bibtex"], message: error.message });
    }
  }
}

/** One list for every catalogue. Visitors may add to it, as they may submit what cites it. */
export const publicationType: Declaration = {
  ...publicationShape,
  versioning: "live",
  iri: "https://schema.org/ScholarlyArticle",
  titleOf: ({ title, doi, pmid }) => asText(title) || inWords(asText(doi ?? pmid)),
  summary: "journal",
  policy: { create: anyone, read: anyone, edit: anyOf(owner, curators) },
  outside: { offer: offerPublication, obtain: obtainPublication },
  shared: true,
  keptWhileUsed: true,
  prepare: fillFromBibtex,
  calculated: { citation: { label: "Citation", own: citationOf } },
  facets: { year: "Year", journal: "Journal" },
  columns: { year: "Year", journal: "Journal", doi: "DOI" },
  highlights: ["year"],
};
