import { VISITOR } from "../access/caller";
import { type Catalogue, mainTypeOf, openCatalogues } from "../catalogue";
import { parseQuery } from "../search/query";
import { search } from "../search/search";
import type { Site } from "../site";
import { loadHits, shownPaths } from "./hits";

/** From each catalogue, so that one large upload does not crowd the others out. */
const RECENT = 2;

async function readCatalogue(site: Site, catalogue: Catalogue) {
  const type = mainTypeOf(site, catalogue);
  const parameters = new URLSearchParams({ sort: "-date_modified", limit: String(RECENT) });
  const query = parseQuery(site, VISITOR, parameters, type.name);
  const { ids, total } = await search(site, VISITOR, query, { facets: false });
  return {
    catalogue,
    type,
    total,
    recent: await loadHits(site, VISITOR, query, ids, "embedded", shownPaths([])),
  };
}

/** The public's view of the catalogues, whoever is looking. */
export async function readOverview(site: Site) {
  const catalogues = await Promise.all(
    openCatalogues(site).map((catalogue) => readCatalogue(site, catalogue)),
  );
  return { catalogues, recent: catalogues.flatMap(({ recent }) => recent) };
}
