// Asks Europe PMC, Crossref and DataCite in turn what a PubMed ID or a DOI stands for.

import { FormatError } from "#base/errors";
import { asObjects, asText, type Json, type Properties, valuesAt } from "#base/json";
import { shortened } from "#base/text";
import type { Site } from "#core/site";
import { checkValues } from "#core/types/check";
import {
  addressOf,
  fetchOutside,
  OutsideError,
  type OutsideService,
  withOneDeadline,
} from "#features/outside/calls";
import { parseJson } from "#formats/json";
import { withoutMarkup } from "#formats/markup";
import type { Publication } from "./publication-shape";
import { MOST_AUTHORS, publicationShape } from "./publication-shape";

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

/** Crossref knows only its own DOIs. Those of Zenodo, arXiv, Dryad and figshare are DataCite's. */
const datacite: OutsideService = {
  name: "datacite",
  title: "DataCite",
  defaultAddress: "https://api.datacite.org",
};

export const publicationServices = [europePmc, crossref, datacite];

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

/** The record at `within` in the reply, or nothing if the service answers 404. */
async function askForRecord(site: Site, service: OutsideService, path: string, within: string) {
  const reply = await ask(site, service, path).catch((error) => {
    if (error instanceof OutsideError && error.status === 404) return undefined;
    throw error;
  });
  if (reply === undefined) return undefined;
  const [record] = asObjects(valuesAt(reply, within));
  if (!record) throw new OutsideError(`${service.title} gave an answer that cannot be read.`);
  return record;
}

/** What shows that markup came escaped. A lone `<T>` or `p < 0.05` does not. */
const STILL_MARKED_UP = /<\/[a-z][\w:-]{0,30}>|<br ?\/?>|&(?:amp|lt|gt);/i;
const MOST_ESCAPES = 2;

function plain(text: string, escapes = MOST_ESCAPES): string {
  const words = withoutMarkup(text);
  return escapes > 0 && STILL_MARKED_UP.test(words) ? plain(words, escapes - 1) : words;
}

/** The text at the first of the paths that has one. */
const first = (record: Json | undefined, ...paths: string[]) =>
  paths.map((path) => plain(asText(valuesAt(record, path).flat()[0]))).find(Boolean) ?? "";

/** Some publishers repeat the subtitle in the title. */
function withSubtitle(title: string, subtitle: string): string {
  if (!title || title.toLowerCase().endsWith(subtitle.toLowerCase())) return title || subtitle;
  return `${title}${/[:.?!]$/.test(title) ? "" : ":"} ${subtitle}`;
}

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
  const listed = valuesAt(record, "authorList.author").map((author) =>
    first(author, "fullName", "collectiveName"),
  );
  return {
    source: europePmc.title,
    pmid: first(record, "pmid"),
    doi: first(record, "doi"),
    title: first(record, "title"),
    authors:
      listed.length > 0 ? listed : first(record, "authorString").replace(/\.$/, "").split(", "),
    // A chapter has its book, and a preprint its server.
    journal: first(
      record,
      "journalInfo.journal.title",
      "bookOrReportDetails.comprisingTitle",
      "bookOrReportDetails.publisher",
    ),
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
  const record = await askForRecord(site, crossref, path, "message");
  if (!record) return undefined;
  return {
    source: crossref.title,
    doi,
    title: withSubtitle(first(record, "title"), first(record, "subtitle")),
    authors: valuesAt(record, "author").map(
      (author) =>
        `${first(author, "given")} ${first(author, "family")}`.trim() || first(author, "name"),
    ),
    journal: first(record, "container-title", "institution.name", "publisher"),
    year: first(record, "issued.date-parts"),
    volume: first(record, "volume"),
    issue: first(record, "issue"),
    pages: first(record, "page", "article-number"),
    affiliation: first(record, "author.affiliation.name"),
    abstract: first(record, "abstract"),
  };
}

async function askDatacite(site: Site, doi: string): Promise<Properties | undefined> {
  // An offline site that has its own Crossref takes that one's word.
  if (!addressOf(site, datacite)) return undefined;
  const path = `/dois/${encodeURIComponent(doi)}`;
  const record = await askForRecord(site, datacite, path, "data.attributes");
  if (!record) return undefined;
  const ofType = (list: string, key: string, type: string) =>
    valuesAt(record, list).find((entry) => first(entry, key) === type);
  return {
    source: datacite.title,
    doi,
    title: withSubtitle(
      first(ofType("titles", "titleType", ""), "title") || first(record, "titles.title"),
      first(ofType("titles", "titleType", "Subtitle"), "title"),
    ),
    authors: valuesAt(record, "creators").map((creator) => {
      const parts = [first(creator, "givenName"), first(creator, "familyName")];
      return parts.every(Boolean) ? parts.join(" ") : first(creator, "name", "familyName");
    }),
    journal: first(record, "container.title", "publisher.name", "publisher"),
    year: first(record, "publicationYear"),
    volume: first(record, "container.volume"),
    issue: first(record, "container.issue"),
    pages: [first(record, "container.firstPage"), first(record, "container.lastPage")]
      .filter(Boolean)
      .join("-"),
    affiliation: first(record, "creators.affiliation.name", "creators.affiliation"),
    abstract: first(ofType("descriptions", "descriptionType", "Abstract"), "description"),
  };
}

/** `unavailable` means that a service which might know could not be asked. */
export const lookUp = (site: Site, id: string) => withOneDeadline(site, () => askInTurn(site, id));

/** A long title or list of authors is cut short where it shows, rather than lost. */
function withinLimits(found: Properties): Properties {
  const fitted = { ...found };
  for (const name of ["title", "journal", "affiliation", "abstract"] as const) {
    const [value, { longest }] = [found[name], publicationShape.fields[name]];
    if (typeof value === "string") fitted[name] = shortened(value, longest);
  }
  if (Array.isArray(found.authors) && found.authors.length > MOST_AUTHORS)
    fitted.authors = [...found.authors.slice(0, MOST_AUTHORS - 1), "et al."];
  return fitted;
}

async function askInTurn(site: Site, id: string): Promise<Publication | "unknown" | "unavailable"> {
  let failed = false;
  for (const askOne of isDoi(id) ? [askEuropePmc, askCrossref, askDatacite] : [askEuropePmc]) {
    try {
      const found = await askOne(site, id);
      // A value that breaks a rule is left out; the rest is still of use.
      if (found) return checkValues(publicationShape.fields, withinLimits(found)).values;
    } catch (error) {
      if (!(error instanceof OutsideError)) throw error;
      failed = true;
    }
  }
  return failed ? "unavailable" : "unknown";
}
