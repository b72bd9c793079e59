// A search as a page shows it.
import type { Caller } from "../access/caller";
import { asRefusal } from "../errors";
import { parseQuery } from "../search/query";
import { search } from "../search/search";
import type { Site } from "../site";
import { ITEM } from "../types/registry";
import { loadHits, shownPaths } from "./hits";
import { columnsOf } from "./results";

const LARGEST_LISTING = 100;

async function runListing(site: Site, caller: Caller, given: URLSearchParams, typeName?: string) {
  const asked = parseQuery(site, caller, given, typeName);
  const query = { ...asked, limit: Math.min(asked.limit, LARGEST_LISTING) };
  const { ids, total, facets } = await search(site, caller, query, { facets: true });
  const columns = columnsOf(query);
  const hits = await loadHits(
    site,
    caller,
    { ...query, fields: [] },
    ids,
    "embedded",
    shownPaths(columns),
  );
  const noun = (query.typeNames.length === 1 && site.types.find(query.typeNames[0] ?? "")) || ITEM;
  return { query, total, facets, columns, hits, noun };
}

export type Listing = Awaited<ReturnType<typeof runListing>>;

/** A mistake in the address is something to show on the page. */
export async function readListing(
  ...parameters: Parameters<typeof runListing>
): Promise<Listing | { mistake: string }> {
  try {
    return await runListing(...parameters);
  } catch (error) {
    const refusal = asRefusal(error);
    if (refusal?.code !== 400 && refusal?.code !== 422) throw error;
    return { mistake: refusal.message };
  }
}
