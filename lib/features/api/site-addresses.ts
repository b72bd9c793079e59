// The addresses of the framed API that name no item and no collection.

import { urls } from "#base/urls";
import { CONTEXT } from "#core/frames/page-frame";
import { openReport } from "#core/frames/tsv-report";
import { readCount } from "#core/search/query";
import { readSiteName } from "#core/settings/state";
import { snakeCase } from "#core/types/registry";
import { robotsText, sitemapIndex, sitemapPart } from "#features/citing/sitemap";
import { readOpenApi } from "#features/schemas/openapi";
import { readProfile, readProfiles } from "#features/schemas/profile";
import { readTerms } from "#features/schemas/terms";
import { checkHealth, countItems } from "#features/site/health";
import type { Call } from "./call";
import { cacheable, showSearch } from "./reads";
import { downloadReply, json, streamOf } from "./replies";

const cached = (call: Call, body: object) => cacheable(call, JSON.stringify(body));

const forCrawlers = (type: string, text: string) =>
  new Response(text, {
    headers: { "content-type": `${type}; charset=utf-8`, "cache-control": "public, max-age=3600" },
  });

/** By first segment. `rest` holds the segments after it. */
export const FIXED: Record<string, (call: Call, rest: string[]) => Promise<Response>> = {
  "": async ({ site }) =>
    json({
      "@context": CONTEXT,
      "@id": "/",
      "@type": ["Portal"],
      title: await readSiteName(site),
      collections: site.types.all.filter(({ off }) => !off).map(urls.collection),
    }),

  search: (call) => showSearch(call),

  async "report.tsv"({ site, caller, url }) {
    const { typeName, lines } = await openReport(site, caller, url);
    return downloadReply(
      `${snakeCase(typeName)}_report.tsv`,
      "text/tsv; charset=utf-8",
      streamOf(lines),
    );
  },

  profiles: async (call, [name]) =>
    cached(
      call,
      name ? readProfile(call.site, call.caller, name) : readProfiles(call.site, call.caller),
    ),

  terms: async (call, [name]) => cached(call, readTerms(call.site, name)),

  "openapi.json": async (call) =>
    cached(call, readOpenApi(call.site, await readSiteName(call.site))),

  async "sitemap.xml"({ site, url }) {
    const part = readCount(url.searchParams, "part", 0);
    return forCrawlers(
      "application/xml",
      await (part ? sitemapPart(site, part) : sitemapIndex(site)),
    );
  },
  "robots.txt": async ({ site }) => forCrawlers("text/plain", robotsText(site)),
  async counts({ site, caller }) {
    const counts = await countItems(site, caller);
    return json({ total: Object.values(counts).reduce((sum, count) => sum + count, 0), counts });
  },

  // Clients wait on these for an index to catch up. A write is searchable as soon as it commits.
  indexing_status: async () =>
    json({
      status: "Success",
      primary_waiting: 0,
      primary_inflight: 0,
      secondary_waiting: 0,
      secondary_inflight: 0,
    }),
  _indexer: async () => json({ status: "waiting" }),

  async health({ site }) {
    await checkHealth(site);
    return json({ "@id": "/health", "@type": ["Health"], status: "ok" });
  },
};
