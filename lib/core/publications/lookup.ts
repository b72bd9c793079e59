// Asks Europe PMC, then Crossref, what a PubMed ID or a DOI stands for.
import { FormatError } from "#formats/errors";
import { parseJson } from "#formats/json";
import { withoutMarkup } from "#formats/markup";
import { fetchOutside, OutsideError, type OutsideService } from "../config/outside";
import type { Site } from "../site";
import { checkValues } from "../types/check";
import { asObjects, asText, type Json, type Properties, valuesAt } from "../types/json";
import { publicationShape } from "./publication-shape";

export const europePmc: OutsideService = {
  name: "europepmc",
  title: "Europe PMC",
  defaultAddress: "https://www.ebi.ac.uk/europepmc/webservices/rest",
};

export const crossref: OutsideService = {
  name: "crossref",
  title: "Crossref",
  defaultAddress: "https://api.crossref.org",
};

const LIMITS = { seconds: 6, bytes: 8 * 1024 * 1024 };

export const isDoi = (id: string) => id.startsWith("10.");

async function ask(site: Site, service: OutsideService, path: string): Promise<Json> {
  const bytes = await fetchOutside(site, service, path, LIMITS);
  try {
    return parseJson(bytes, 64) as Json;
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new OutsideError(`${service.title} gave an answer that cannot be read.`);
  }
}

const first = (record: Json, path: string) =>
  withoutMarkup(asText(valuesAt(record, path).flat()[0]));

async function askEuropePmc(site: Site, id: string): Promise<Properties | undefined> {
  const query = isDoi(id) ? `DOI:${JSON.stringify(id)}` : `EXT_ID:${id} SRC:MED`;
  const reply = await ask(
    site,
    europePmc,
    `/search?format=json&resultType=core&query=${encodeURIComponent(query)}`,
  );
  // Its failures, too, come with status 200.
  if (valuesAt(reply, "hitCount").length === 0)
    throw new OutsideError("Europe PMC reported an error.");
  const record = valuesAt(reply, "resultList.result").find(
    (result) => first(result, isDoi(id) ? "doi" : "pmid").toLowerCase() === id,
  );
  if (!record) return undefined;
  const listed = valuesAt(record, "authorList.author").map(
    (author) => first(author, "fullName") || first(author, "collectiveName"),
  );
  return {
    source: europePmc.title,
    pmid: first(record, "pmid"),
    doi: first(record, "doi"),
    title: first(record, "title"),
    authors:
      listed.length > 0 ? listed : first(record, "authorString").replace(/\.$/, "").split(", "),
    journal: first(record, "journalInfo.journal.title"),
    year: first(record, "pubYear"),
    volume: first(record, "journalInfo.volume"),
    issue: first(record, "journalInfo.issue"),
    pages: first(record, "pageInfo"),
    affiliation: first(record, "affiliation"),
    abstract: first(record, "abstractText"),
  };
}

async function askCrossref(site: Site, doi: string): Promise<Properties | undefined> {
  const [contact] = site.settings.officeEmails;
  const path = `/works/${encodeURIComponent(doi)}${contact ? `?mailto=${encodeURIComponent(contact)}` : ""}`;
  const reply = await ask(site, crossref, path).catch((error) => {
    if (error instanceof OutsideError && error.status === 404) return undefined;
    throw error;
  });
  if (reply === undefined) return undefined;
  const [record] = asObjects(valuesAt(reply, "message"));
  if (!record) throw new OutsideError("Crossref gave an answer that cannot be read.");
  return {
    source: crossref.title,
    doi,
    title: first(record, "title"),
    authors: valuesAt(record, "author").map(
      (author) =>
        `${first(author, "given")} ${first(author, "family")}`.trim() || first(author, "name"),
    ),
    journal: first(record, "container-title") || first(record, "publisher"),
    year: first(record, "issued.date-parts"),
    volume: first(record, "volume"),
    issue: first(record, "issue"),
    pages: first(record, "page"),
    affiliation: first(record, "author.affiliation.name"),
    abstract: first(record, "abstract"),
  };
}

/** `unavailable` means that a service which might know could not be asked. */
export async function lookUp(
  site: Site,
  id: string,
): Promise<Properties | "unknown" | "unavailable"> {
  let failed = false;
  for (const askOne of isDoi(id) ? [askEuropePmc, askCrossref] : [askEuropePmc]) {
    try {
      const found = await askOne(site, id);
      // A value that breaks a rule is left out; the rest is still of use.
      if (found) return checkValues(publicationShape.fields, found).values;
    } catch (error) {
      if (!(error instanceof OutsideError)) throw error;
      failed = true;
    }
  }
  return failed ? "unavailable" : "unknown";
}
