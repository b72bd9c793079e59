import { catalogues } from "#catalogues/index";
import { readSettings } from "#core/config/settings";
import { createSite } from "#core/create-site";
import type { Site } from "#core/site";

let site: Site | undefined;

/** Made on first use, because a build imports every route with no database at hand. */
export function getSite(): Site {
  site ??= createSite({
    databaseUrl: process.env.DATABASE_URL ?? "",
    settings: readSettings(process.env.ACCESSIO_CONFIG),
    catalogues,
    variables: process.env,
    servesRequests: true,
  });
  return site;
}
