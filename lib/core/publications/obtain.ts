// Turns a PubMed ID or a DOI into a publication, once for the whole site.
import { isPublicationId, readPublications } from "#formats/publications";
import { type Caller, SYSTEM } from "../access/caller";
import { rateLimit } from "../access/rate-limits";
import { addressOf } from "../config/outside";
import { notFound, Refusal } from "../errors";
import { enqueue, type Task } from "../jobs/queue";
import { inTransaction, type Site } from "../site";
import { optionOf } from "../store/labels";
import { findMatches } from "../store/references";
import { loadLatest, tagOf, type Version } from "../store/versions";
import { write } from "../store/write";
import type { Option } from "../types/display";
import { asText, type Properties, pick } from "../types/json";
import { bylineOf } from "./cite";
import { crossref, europePmc, isDoi, lookUp } from "./lookup";
import { PUBLICATION } from "./publication-shape";

/** Without these, an entry that has no title yet could not be stored. */
const LENIENT = { skipRules: true };

function identifierIn(text: string): string | undefined {
  const [id = "", second] = readPublications(text);
  return isPublicationId(id) && !second ? id.toLowerCase() : undefined;
}

const keyOf = (id: string): Properties => (isDoi(id) ? { doi: id } : { pmid: id });

export const inWords = (id: string) => `${isDoi(id) ? "DOI" : "PubMed ID"} ${id}`;

async function findStored(site: Site, { doi, pmid }: Properties): Promise<Version | undefined> {
  const ids = [doi, pmid].map(asText).filter(Boolean);
  const matchesOf = await findMatches(site, SYSTEM, ids);
  return ids.flatMap(matchesOf).find(({ item }) => item.type === PUBLICATION)?.version;
}

async function askOutside(site: Site, caller: Caller, id: string) {
  if (!caller.system)
    await rateLimit(site, "lookupsPerHour", caller.user?.uuid ?? caller.address).spend();
  return lookUp(site, id);
}

/** What a picker offers for an identifier. Nothing is stored until it is chosen. */
export async function offerPublication(
  site: Site,
  caller: Caller,
  text: string,
): Promise<Option | undefined> {
  const id = identifierIn(text);
  // A number of four digits or fewer is more likely a year, or still being typed.
  if (!id || id.length <= 4) return undefined;
  const stored = await findStored(site, keyOf(id));
  if (stored) return stored.deleted ? undefined : optionOf(site, stored);
  const found = await askOutside(site, caller, id);
  if (found === "unknown") return undefined;
  return found === "unavailable"
    ? {
        value: id,
        label: inWords(id),
        detail: "It cannot be looked up now. Choose it anyway, or create it by hand.",
      }
    : { value: id, label: asText(found.title) || inWords(id), detail: bylineOf(found) };
}

/** Fills in an entry that was made while its services could not be reached. What was typed since stays. */
export const completePublication: Task = {
  name: "complete-publication",
  attempts: 12,
  queue: "publications",
  async run(site, { id }) {
    const entry = await loadLatest(site, Number(id));
    const found = await lookUp(site, asText(entry.properties.doi ?? entry.properties.pmid));
    if (found === "unavailable") throw new Error("The publication could not be looked up");
    if (found === "unknown") return;
    const input = pick(
      found,
      (name) => !(name in entry.properties) && name !== "doi" && name !== "pmid",
    );
    await write(site, SYSTEM, { itemId: entry.item_id, input, expect: tagOf(entry) }, LENIENT);
  },
};

function store(
  site: Site,
  caller: Caller,
  id: string,
  found: Properties | "unavailable",
): Promise<Version> {
  return inTransaction(site, async (tx) => {
    // Whoever brought a bare identifier may complete it by hand.
    const change =
      found === "unavailable" ? { input: keyOf(id), ownerId: caller.user?.id } : { input: found };
    const { after } = await write(tx, SYSTEM, { type: PUBLICATION, ...change }, LENIENT);
    if (found === "unavailable" && [europePmc, crossref].some((service) => addressOf(tx, service)))
      await enqueue(tx, completePublication, [{ payload: { id: after.item_id } }]);
    return after;
  });
}

/** The uuid of the publication that the text identifies, if it is an identifier. */
export async function obtainPublication(
  site: Site,
  caller: Caller,
  text: string,
): Promise<string | undefined> {
  const id = identifierIn(text);
  if (!id) return undefined;
  const stored = await findStored(site, keyOf(id));
  if (stored) return stored.uuid;
  const found = await askOutside(site, caller, id);
  if (found === "unknown")
    throw notFound(
      `No publication was found for ${inWords(id)}. Check it, or create the publication by hand`,
    );
  try {
    return (await store(site, caller, id, found)).uuid;
  } catch (error) {
    // It is here under its other identifier, or someone else has just added it.
    const clash = error instanceof Refusal && error.code === 409;
    const twin = clash && (await findStored(site, found === "unavailable" ? keyOf(id) : found));
    if (!twin) throw error;
    return twin.uuid;
  }
}
