import { FormatError } from "#base/errors";
import { isSame, pick } from "#base/json";
import type { Caller } from "#core/access/caller";
import { isCurator } from "#core/access/caller";
import { anyOf, anyone, curators, owner } from "#core/access/rules";
import type { Site, Tx } from "#core/site";
import type { Input, Plan, Written } from "#core/types/change";
import { checkValues } from "#core/types/check";
import { defineType } from "#core/types/item-type";
import type { Version } from "#core/types/version";
import { readBibtexEntry } from "#formats/bibtex";
import {
  completeLater,
  inWords,
  obtainPublication,
  offerPublication,
  refuseOtherWork,
} from "./from-identifier";
import type { Publication } from "./publication-shape";
import { publicationShape } from "./publication-shape";
import { citationOf } from "./wording";

const readEntry = async (bibtex: string) =>
  checkValues(publicationShape.fields, await readBibtexEntry(bibtex)).values;

/** The fields that say which work it is. */
const TELLING = ["doi", "pmid", "title", "authors", "year", "bibtex"] as const;

async function verify(
  site: Site,
  caller: Caller,
  input: Input,
  stored?: Version<Publication>,
): Promise<void> {
  const merged: Input = { ...stored?.properties, ...input };
  const given = Object.fromEntries(TELLING.map((name) => [name, merged[name]]));
  const { values } = checkValues(publicationShape.fields, given);
  if (TELLING.every((name) => isSame(values[name], stored?.properties[name]))) return;
  const entry = values.bibtex ? await readEntry(values.bibtex).catch(() => undefined) : undefined;
  await refuseOtherWork(site, caller, { ...entry, ...values }, stored);
}

/** An import asks nobody before it writes, and the services may have been down. */
async function verifyLater(tx: Tx, written: Written<Publication>[], caller: Caller): Promise<void> {
  const typed = written.filter(
    ({ before, after, changes }) =>
      (after.properties.doi || after.properties.pmid) &&
      (!before || changes.some(({ field }) => TELLING.some((name) => name === field))),
  );
  if (!isCurator(caller))
    await completeLater(
      tx,
      typed.map(({ after }) => after),
    );
}

/** What was typed beside the entry wins over it. */
async function fillFromBibtex(_tx: Tx, _caller: Caller, plans: Plan<Publication>[]): Promise<void> {
  for (const { after, problems } of plans) {
    if (!after.properties.bibtex) continue;
    try {
      const values = await readEntry(after.properties.bibtex);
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
export const publicationType = defineType(publicationShape, {
  naming: {
    titleOf: ({ title, doi, pmid = "" }) => title ?? inWords(doi ?? pmid),
    summary: "journal",
    iri: "https://schema.org/ScholarlyArticle",
  },
  access: { policy: { create: anyone, read: anyone, edit: anyOf(owner, curators) }, shared: true },
  lifecycle: { versioning: "live", keptWhileUsed: true },
  writing: {
    outside: { offer: offerPublication, obtain: obtainPublication, verify },
    prepare: fillFromBibtex,
    afterWrite: verifyLater,
  },
  reading: {
    calculated: { citation: { label: "Citation", own: citationOf } },
    facets: { year: "Year", journal: "Journal" },
    columns: { year: "Year", journal: "Journal", doi: "DOI" },
    highlights: ["year"],
  },
});
