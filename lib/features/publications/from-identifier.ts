// Turns a PubMed ID or a DOI into a publication, once for the whole site.

import { sql } from "kysely";
import { invalidField, notFound, Refusal } from "#base/errors";
import { type Properties, pick } from "#base/json";
import { quoted } from "#base/text";
import { type Caller, isCurator, SYSTEM } from "#core/access/caller";
import { rateLimit } from "#core/access/rate-limits";
import { optionOf } from "#core/records/labels";
import { findMatches } from "#core/records/references";
import { loadLatest, loadOfType, tagOf } from "#core/records/versions";
import type { Tx } from "#core/site";
import { inTransaction, type Site } from "#core/site";
import { enqueue, type Task } from "#core/tasks/enqueue";
import type { Option } from "#core/types/display";
import type { Version } from "#core/types/version";
import { write } from "#core/write/write";
import { addressOf } from "#features/outside/calls";
import { isPublicationId, readPublications } from "#formats/publications";
import { isDoi, lookUp, publicationServices } from "./lookup";
import type { Publication } from "./publication-shape";
import { PUBLICATION } from "./publication-shape";
import { findDisagreement } from "./same-work";
import { bylineOf } from "./wording";

/** Without these, an entry that has no title yet could not be stored. */
const LENIENT = { skipRules: true };

function identifierIn(text: string): string | undefined {
  const [id = "", second] = readPublications(text);
  return isPublicationId(id) && !second ? id.toLowerCase() : undefined;
}

const keyOf = (id: string): Publication => (isDoi(id) ? { doi: id } : { pmid: id });

export const inWords = (id: string) => `${isDoi(id) ? "DOI" : "PubMed ID"} ${id}`;

async function findStored(site: Site, { doi, pmid }: Publication) {
  const ids = [doi, pmid].filter((id) => id !== undefined);
  const matchesOf = await findMatches(site, SYSTEM, ids);
  return site.types.only(
    ids.flatMap(matchesOf).map(({ version }) => version),
    PUBLICATION,
  )[0];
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
  const stored = await findConfirmed(site, caller, id);
  if (stored) return optionOf(site, stored);
  const found = await askOutside(site, caller, id);
  if (found === "unknown") return undefined;
  return found === "unavailable"
    ? {
        value: id,
        label: inWords(id),
        detail: "It cannot be looked up now. Choose it anyway, or create it by hand.",
      }
    : { value: id, label: found.title ?? inWords(id), detail: bylineOf(found) };
}

const IDENTIFIERS = ["doi", "pmid"] as const;

/** What the services say takes the place of all that was typed of another work. Of the same work, it only fills the gaps. */
function reconciled(typed: Publication, found: Publication): Properties {
  const details = (values: Properties) =>
    pick(values, (name) => ![...IDENTIFIERS, "bibtex_key"].includes(name));
  if (!findDisagreement(typed, found)) return pick(details(found), (name) => !(name in typed));
  const cleared = Object.keys(details(typed)).map((name) => [name, null]);
  return { ...Object.fromEntries(cleared), ...details(found) };
}

/** The first identifier that is known decides which work an entry is. Says whether all could be looked up. */
async function reconcile(
  site: Site,
  entry: Version<Publication>,
  ask: (id: string) => ReturnType<typeof lookUp>,
): Promise<boolean> {
  let input: Properties = {};
  let work: Publication | undefined;
  for (const name of IDENTIFIERS) {
    const id = entry.properties[name];
    if (!id) continue;
    const found: Awaited<ReturnType<typeof lookUp>> = work?.[name] === id ? work : await ask(id);
    if (found === "unavailable") return false;
    if (found === "unknown") continue;
    if (!work) [input, work] = [reconciled(entry.properties, found), found];
    else if (findDisagreement(work, found)) input[name] = null;
  }
  const reason = work && `As registered with ${work.source}`;
  if (work)
    await write(
      site,
      SYSTEM,
      { itemId: entry.item_id, input, reason, expect: tagOf(entry) },
      LENIENT,
    );
  return true;
}

/** For an entry that was typed, or made while the services could not be reached. */
export const completePublication: Task = {
  name: "complete-publication",
  attempts: 12,
  queue: "publications",
  async run(site, { id }) {
    const [entry] = await loadOfType(
      site,
      PUBLICATION,
      sql`v.item_id = ${Number(id)} and not v.deleted`,
    );
    if (entry && !(await reconcile(site, entry, (each) => lookUp(site, each))))
      throw new Error("The publication could not be looked up");
  },
};

const canAsk = (site: Site) => publicationServices.some((service) => addressOf(site, service));

export async function completeLater(tx: Tx, entries: Version[]): Promise<void> {
  if (!canAsk(tx)) return;
  await enqueue(
    tx,
    completePublication,
    entries.map(({ item_id }) => ({ payload: { id: item_id } })),
  );
}

/** Whoever cites an identifier gets the work that it stands for, whatever was typed first. */
async function findConfirmed(site: Site, caller: Caller, id: string): Promise<Version | undefined> {
  const stored = await findStored(site, keyOf(id));
  if (!stored || stored.deleted) return undefined;
  if (stored.properties.source || !canAsk(site)) return stored;
  await reconcile(site, stored, (each) => askOutside(site, caller, each)).catch((error) => {
    // Someone else has just done it.
    if (!(error instanceof Refusal) || error.code !== 412) throw error;
  });
  return loadLatest(site, stored.item_id);
}

/** Refuses typed details whose identifier is known to stand for another work. */
export async function refuseOtherWork(
  site: Site,
  caller: Caller,
  typed: Publication,
  own?: Version,
): Promise<void> {
  if (isCurator(caller) || !canAsk(site)) return;
  for (const name of IDENTIFIERS) {
    const id = typed[name];
    if (!id) continue;
    const holder = await findStored(site, keyOf(id));
    // The write path says that it is taken.
    if (holder && !holder.deleted && holder.uuid !== own?.uuid)
      return void (await findConfirmed(site, caller, id));
    const found = await askOutside(site, caller, id);
    const field = typeof found === "object" && findDisagreement(typed, found);
    if (field)
      throw invalidField(
        name,
        `${inWords(id)} stands for ${quoted(found.title ?? "")} (${bylineOf(found)}). Check it, or give that work's ${field}`,
      );
  }
}

function store(
  site: Site,
  caller: Caller,
  id: string,
  found: Publication | "unavailable",
): Promise<Version> {
  return inTransaction(site, async (tx) => {
    // Whoever brought a bare identifier may complete it by hand.
    const change =
      found === "unavailable" ? { input: keyOf(id), ownerId: caller.user?.id } : { input: found };
    const { after } = await write(tx, SYSTEM, { type: PUBLICATION, ...change }, LENIENT);
    if (found === "unavailable") await completeLater(tx, [after]);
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
  const stored = await findConfirmed(site, caller, id);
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
