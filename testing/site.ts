import { afterAll, inject } from "vitest";
import { configure, recallAll, siteSettings } from "#catalogues/index";
import { createSite, declareTypes, installCatalogues } from "#features/site/create-site";
import { createDatabase } from "./databases";

/** A site with a database of its own. Call it at the top of a test file. */
export async function testSite({ settings = {}, variables = {}, catalogues, connections } = {}) {
  const configuration = configure(siteSettings.parse(settings));
  const site = createSite({
    databaseUrl: await createDatabase(inject("serverUrl"), { template: "migrated" }),
    ...configuration,
    connections,
    ...(catalogues && { catalogues }),
    variables: { ACCESSIO_OFFLINE: "1", ACCESSIO_URL: "http://registry.test", ...variables },
  });
  afterAll(() => site.pool.end());
  await installCatalogues(site);
  return site;
}

/** The same site and database, configured otherwise. */
export function reconfigured(site, { limits = {}, settings = {}, env = {} }) {
  return {
    ...site,
    settings: { ...site.settings, ...settings, limits: { ...site.settings.limits, ...limits } },
    env: { ...site.env, ...env },
  };
}

/** The same database, as after a restart with other settings. */
export async function restarted(site, settings) {
  const given = siteSettings.parse(settings);
  const former = await recallAll({ ...site, ...declareTypes(configure(given)) });
  return { ...site, settings: given, ...declareTypes(configure(given, former)) };
}

/** The refusal that some work ends in. Fails if it succeeds. */
export async function refusalOf(work) {
  try {
    await (typeof work === "function" ? work() : work);
  } catch (error) {
    if (typeof error.code === "number") return error;
    throw error;
  }
  throw new Error("Expected a refusal");
}
