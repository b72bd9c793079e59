import { VISITOR } from "../access/caller";
import { mainTypeOf } from "../catalogue";
import { parseQuery } from "../search/query";
import { search } from "../search/search";
import type { Site } from "../site";
import { loadHits, shownPaths } from "./hits";

const RECENT = 4;

/** The public's view of the catalogues, whoever is looking. */
export async function readOverview(site: Site) {
  const main = site.catalogues.map((catalogue) => ({
    catalogue,
    type: mainTypeOf(site, catalogue),
  }));
  const parameters = new URLSearchParams([
    ...main.map(({ type }) => ["type", type.name]),
    ["sort", "-date_modified"],
    ["limit", String(RECENT)],
  ]);
  const query = parseQuery(site, VISITOR, parameters);
  const { ids, facets } = await search(site, VISITOR, query);
  const counts = facets.find(({ field }) => field === "type")?.terms ?? [];
  return {
    catalogues: main.map((entry) => ({
      ...entry,
      total: counts
        .filter(({ key }) => site.types.get(key).lineage.includes(entry.type.name))
        .reduce((sum, { doc_count }) => sum + doc_count, 0),
    })),
    recent: await loadHits(site, VISITOR, query, ids, "embedded", shownPaths([])),
  };
}
