import { sql } from "kysely";
import type { Caller } from "#core/access/caller";
import { parseQuery } from "#core/search/query";
import { search } from "#core/search/search";
import type { Site } from "#core/site";

/** Throws while the database is away. */
export async function checkHealth({ db }: Site): Promise<void> {
  await sql`select 1`.execute(db);
}

/** How many items of each type the caller may read. */
export async function countItems(site: Site, caller: Caller): Promise<Record<string, number>> {
  const { facets } = await search(
    site,
    caller,
    parseQuery(site, caller, new URLSearchParams({ limit: "0" })),
  );
  return Object.fromEntries(
    facets
      .find(({ field }) => field === "type")
      ?.terms.map(({ key, doc_count }) => [key, doc_count]) ?? [],
  );
}
