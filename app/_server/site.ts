import { readConfiguration } from "#catalogues/index";
import type { Site } from "#core/site";
import { createSite } from "#features/site/create-site";

let site: Site | undefined;

/** Made on first use, because a build imports every route with no database at hand. */
export function getSite(): Site {
  site ??= createSite({
    databaseUrl: process.env.DATABASE_URL ?? "",
    ...readConfiguration(process.env.ACCESSIO_CONFIG),
    variables: process.env,
    servesRequests: true,
  });
  return site;
}
