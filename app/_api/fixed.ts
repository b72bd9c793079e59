// The addresses of the framed API that name no item and no collection.
import { readSiteName } from "#core/config/state";
import { CONTEXT } from "#core/frames/page";
import { checkHealth } from "#core/health";
import { urls } from "#core/urls";
import type { Call } from "./call";
import { showSearch } from "./reads";
import { json } from "./replies";

/** By first segment. `rest` holds the segments after it. */
export const FIXED: Record<string, (call: Call, rest: string[]) => Promise<Response>> = {
  "": async ({ site }) =>
    json({
      "@context": CONTEXT,
      "@id": "/",
      "@type": ["Portal"],
      title: await readSiteName(site),
      collections: site.types.all.map(urls.collection),
    }),

  search: (call) => showSearch(call),

  async health({ site }) {
    await checkHealth(site);
    return json({ "@id": "/health", "@type": ["Health"], status: "ok" });
  },
};
