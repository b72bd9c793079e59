import { resolve } from "node:path";
import { readConfiguration } from "#catalogues/index";
import { readState } from "#core/config/state";
import { checkStoredTypes, createSite, installCatalogues } from "#core/create-site";
import { messageOf } from "#core/errors";
import { checkHealth } from "#core/health";
import type { Site } from "#core/site";
import { type EmbeddedServer, openEmbeddedServer } from "#db/embedded/server";
import { migrate } from "#db/migrate";

/** Where the site was last served, for commands that write links while it is not. */
export const LAST_URL = "last-url";

const PARENT_CHECK_MS = 500;

export interface CommonOptions {
  data?: string;
  config?: string;
}

export interface OpenSite {
  site: Site;
  databaseUrl: string;
  /** The migrations that were run just now. */
  migrated: string[];
}

export const dataFolder = ({ data }: CommonOptions) => resolve(data ?? ".accessio/site");

async function prepare(site: Site, external: boolean): Promise<string[]> {
  await checkHealth(site).catch((error) => {
    throw external
      ? new Error(
          `The database at DATABASE_URL cannot be reached: ${messageOf(error) || error.code}`,
        )
      : error;
  });
  const migrated = await migrate(site);
  if (!process.env.ACCESSIO_URL) site.env.url = (await readState(site, LAST_URL)) ?? site.env.url;
  await checkStoredTypes(site);
  await installCatalogues(site);
  return migrated;
}

/** Runs a command against an up-to-date database, whether or not the server is running. */
export async function withSite<T>(
  options: CommonOptions,
  work: (opened: OpenSite) => Promise<T>,
  onEmbedded?: (server: EmbeddedServer) => Promise<void>,
): Promise<T> {
  const configuration = readConfiguration(options.config ?? process.env.ACCESSIO_CONFIG);
  const external = process.env.DATABASE_URL;
  const embedded = external ? undefined : await openEmbeddedServer(dataFolder(options));
  let site: Site | undefined;
  try {
    if (embedded) await onEmbedded?.(embedded);
    const databaseUrl = embedded?.url ?? external ?? "";
    site = createSite({ databaseUrl, ...configuration, variables: process.env });
    return await work({ site, databaseUrl, migrated: await prepare(site, !embedded) });
  } finally {
    await site?.pool.end();
    await embedded?.leave();
  }
}

/** Resolves on Ctrl-C or SIGTERM, or when the process that started this one is gone. */
export function stopRequested(): Promise<void> {
  return new Promise((stop) => {
    for (const event of ["SIGINT", "SIGTERM", "SIGHUP", "disconnect"])
      process.on(event, () => stop());
    if (process.send && !process.connected) stop();
    // npm passes a signal only to its shell, which dies without handing it on.
    const { npm_package_name: project, npm_lifecycle_event: script } = process.env;
    const parent = process.ppid;
    if (project === "accessio" && (script === "start" || script === "dev"))
      setInterval(() => process.ppid !== parent && stop(), PARENT_CHECK_MS).unref();
  });
}
