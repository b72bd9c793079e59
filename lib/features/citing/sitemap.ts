// Every public item, for search engines.
import { sql } from "kysely";
import { VISITOR } from "#core/access/caller";
import { mayList, newestReadable } from "#core/access/policy";
import { pathOf } from "#core/records/versions";
import type { Site } from "#core/site";
import { escapeXml } from "#formats/xml";

/** A part covers a range of ids, so it keeps its items as the site grows. The protocol allows 50,000. */
const IDS_IN_A_PART = 20_000;

const document = (root: string, entries: string[]) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n${entries.join("\n")}\n</${root}>\n`;

const location = ({ env }: Site, path: string) => `<loc>${escapeXml(env.url + path)}</loc>`;

export async function sitemapIndex(site: Site): Promise<string> {
  const { last } = await site.db
    .selectFrom("items")
    .select(({ fn }) => fn.max<number | null>("id").as("last"))
    .executeTakeFirstOrThrow();
  const parts = Array.from(
    { length: Math.floor((last ?? 0) / IDS_IN_A_PART) + 1 },
    (_, index) => index + 1,
  );
  return document(
    "sitemapindex",
    parts.map((part) => `<sitemap>${location(site, `/sitemap.xml?part=${part}`)}</sitemap>`),
  );
}

export async function sitemapPart(site: Site, part: number): Promise<string> {
  const types = site.types.all.filter((type) => mayList(type, VISITOR));
  // A part's number may be beyond any id.
  const bound = (parts: number) => sql<number>`${parts * IDS_IN_A_PART}::bigint`;
  const rows = await site.db
    .selectFrom("items as i")
    .innerJoin("versions as v", "v.item_id", "i.id")
    .select(["i.type", "i.name", "v.updated_at"])
    .where("i.id", ">=", bound(part - 1))
    .where("i.id", "<", bound(part))
    .where(newestReadable(types, VISITOR, "v"))
    .orderBy("i.id")
    .execute();
  const entries = rows.map(
    (row) =>
      `${location(site, pathOf(site, row))}<lastmod>${row.updated_at.toISOString()}</lastmod>`,
  );
  // A part may not be empty.
  return document(
    "urlset",
    [location(site, "/"), ...entries].map((entry) => `<url>${entry}</url>`),
  );
}

/** Searches have no end of addresses, and the sitemap leads to every record without them. */
export const robotsText = ({ env }: Site) =>
  `User-agent: *\nAllow: /sitemap.xml\nAllow: /*?version=\nDisallow: /*?\nDisallow: /*@@\n\nSitemap: ${env.url}/sitemap.xml\n`;
