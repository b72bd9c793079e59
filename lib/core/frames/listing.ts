// A search as a page shows it.

import { asRefusal } from "#base/errors";
import type { Caller } from "../access/caller";
import { sees } from "../access/policy";
import { parseQuery, type Query } from "../search/query";
import { search } from "../search/search";
import type { Site } from "../site";
import { locate, trace } from "../types/paths";
import { ITEM } from "../types/registry";
import { loadHits, shownPaths } from "./hits";
import { columnsOf } from "./search-reply";

const LARGEST_LISTING = 100;

/** What all of the searched types have, and this caller can see on at least some of them. */
function offeredColumns(site: Site, caller: Caller, { types }: Query): string[] {
  const [first] = types;
  const paths = first
    ? [...Object.keys(first.fields), ...Object.keys({ ...first.columns, ...first.facets })]
    : [];
  const shown = paths.filter((path) =>
    types.every((type) => {
      const hop = locate(site.types, type, path);
      return hop && sees(type, caller, hop.visibility) !== false;
    }),
  );
  // A link and its target's title would be the same column.
  const distinct = shown.filter((path) => path !== "title" && !shown.includes(`${path}.title`));
  return [
    "accession",
    "display_title",
    "@type",
    "status",
    "date_created",
    "date_modified",
    ...distinct,
  ];
}

async function runListing(
  site: Site,
  caller: Caller,
  given: URLSearchParams,
  typeName?: string,
  faceted = true,
) {
  const asked = parseQuery(site, caller, given, typeName);
  const query = { ...asked, limit: Math.min(asked.limit, LARGEST_LISTING) };
  const { ids, total, facets } = await search(site, caller, query, { facets: faceted });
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
  const unsortable = columns.filter(
    (path) => trace(site.types, query.types, path)?.at(-1)?.source === "unstored",
  );
  return {
    query,
    total,
    facets,
    columns,
    offeredColumns: offeredColumns(site, caller, query),
    unsortable,
    hits,
    noun,
  };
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
