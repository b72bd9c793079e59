// Turns a bio.tools entry into answers for the form. What does not fit is said, never dropped in silence.

import { own } from "#base/collections";
import { invalidField, Refusal } from "#base/errors";
import { type Json, type Properties, pick } from "#base/json";
import { quoted } from "#base/text";
import type { Caller } from "#core/access/caller";
import { rateLimit } from "#core/access/rate-limits";
import { loadLabels } from "#core/records/labels";
import type { Site } from "#core/site";
import { checkValues, cleanValue } from "#core/types/check";
import type { Option } from "#core/types/display";
import type { Field } from "#core/types/shape";
import type { DraftOf } from "#core/types/values";
import { obsoleteMessage } from "#core/write/resolve-terms";
import type { Note, Prefill } from "#features/forms/prefill";
import { OutsideError } from "#features/outside/calls";
import { readToolId, toolAddress } from "./biotools/address";
import { fetchTool, type Tool } from "./biotools/client";
import { licences } from "./licences";
import { serviceShape } from "./service-shape";

const { fields } = serviceShape;

/** Terms are matched by URI, since labels change between releases. */
async function matchTerms(
  site: Site,
  field: "edam_topics" | "edam_operations",
  concepts: Tool["topic"],
  notes: Note[],
): Promise<string[]> {
  const vocabulary = site.types.vocabulary(fields[field].vocabulary);
  const labels = new Map(concepts.map(({ uri, term }) => [vocabulary.normalise(uri), term || uri]));
  const known = await vocabulary.lookup(site.db, [...labels.keys()]);
  return [...labels].flatMap(([uri, label]) => {
    const term = known.find(({ value }) => value === uri);
    if (term && !term.obsolete) return [uri];
    const text = term
      ? `${obsoleteMessage({ ...term, successors: [] })}, so it was left out.`
      : `${quoted(label)} is not in this site's EDAM release, so it was left out.`;
    notes.push({ field, text, offers: term?.successors });
    return [];
  });
}

async function matchLicence(site: Site, given: string, notes: Note[]): Promise<string> {
  const [term] = await licences.lookup(site.db, [licences.normalise(given)]);
  if (term || !given) return term?.value ?? "";
  notes.push({
    field: "license",
    text: `bio.tools gives the licence as ${quoted(given)}, which has no SPDX id, so “Other” was chosen.`,
  });
  return "other";
}

function publicationIds({ publication }: Tool, notes: Note[]): string {
  for (const { pmid, doi, pmcid } of publication) {
    if (pmid || doi || !pmcid) continue;
    notes.push({
      field: "publications_pmids",
      text: `bio.tools lists ${pmcid} with no PubMed id or DOI. Look one up and add it.`,
    });
  }
  return publication
    .map(({ pmid, doi }) => pmid || doi)
    .filter(Boolean)
    .join(", ");
}

/** The likeliest to be the tool's own come first: other links may lead to what it depends on. */
function githubAddress({ link, homepage, download }: Tool): string {
  const typed = (wanted: string) => link.filter(({ type }) => type.includes(wanted));
  const others = [...typed("Repository"), ...typed("Issue tracker"), ...link, ...download];
  const addresses = [homepage, ...others.map(({ url }) => url)];
  const [repository] = addresses.flatMap(
    (url) => /^https?:\/\/(?:www\.)?github\.com\/([^/?#\s]+\/[^/?#\s]+)/i.exec(url)?.[1] ?? [],
  );
  return repository ? `https://github.com/${repository.replace(/\.git$/, "")}` : "";
}

/** Only offered, as nothing says that the site answers there. */
function secureForm(field: Field | undefined, value: Json | undefined): Option[] | undefined {
  if (field?.kind !== "url" || typeof value !== "string") return undefined;
  const secure = value.replace(/^http:\/\//i, "https://");
  const fits = secure !== value && field.schema.safeParse(secure).success;
  return fits ? [{ value: secure, label: "https://" }] : undefined;
}

async function prefillFrom(site: Site, caller: Caller, tool: Tool): Promise<Prefill> {
  const notes: Note[] = [];
  const found: Properties = {
    service_name: tool.name,
    service_description: tool.description,
    edam_topics: await matchTerms(site, "edam_topics", tool.topic, notes),
    edam_operations: await matchTerms(
      site,
      "edam_operations",
      tool.function.flatMap(({ operation }) => operation),
      notes,
    ),
    publications_pmids: publicationIds(tool, notes),
    website_url: tool.homepage,
    terms_of_use_url:
      tool.documentation.find(({ type }) => type.includes("Terms of use"))?.url ?? "",
    license: await matchLicence(site, tool.license, notes),
    github_url: githubAddress(tool),
    biotools_url: toolAddress(tool.biotoolsID),
  } satisfies DraftOf<"Service">;
  const values = pick(found, (name) => cleanValue(found[name]) !== undefined);
  for (const { path, message } of checkValues(fields, values).problems) {
    const field = String(path[0]);
    const offers = secureForm(own<Field>(fields, field), values[field]);
    notes.push({ field, text: `${message.replace(/\.$/, "")}.`, mends: true, offers });
  }
  return {
    source: "bio.tools",
    title: tool.name,
    values,
    notes,
    labels: await loadLabels(site, caller, [{ fields, values }]),
  };
}

/** `given` is an address or an id. Only the id is taken from it; the address itself is never fetched. */
export async function prefillFromBiotools(
  site: Site,
  caller: Caller,
  given: string,
): Promise<Prefill> {
  const id = readToolId(given);
  if (!id) throw invalidField("id", `Enter a bio.tools address, like ${toolAddress("my_tool")}`);
  await rateLimit(site, "lookupsPerHour", caller.user?.uuid ?? caller.address).spend();
  const { tool } = await fetchTool(site, id).catch((error) => {
    throw error instanceof OutsideError
      ? new Refusal(error.status === 404 ? 404 : 503, error.message)
      : error;
  });
  return prefillFrom(site, caller, tool);
}
