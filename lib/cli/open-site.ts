import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { messageOf } from "#base/errors";
import { readConfiguration, recallAll } from "#catalogues/index";
import { readState } from "#core/settings/state";
import type { Site } from "#core/site";
import { adviceOnConnecting, checkDatabase } from "#db/advice";
import { type EmbeddedServer, openEmbeddedServer } from "#db/embedded/server";
import { migrate } from "#db/migrate";
import {
  checkStoredTypes,
  createSite,
  declareTypes,
  installCatalogues,
} from "#features/site/create-site";
import { checkHealth } from "#features/site/health";

/** Where the site was last served, for commands that write links while it is not. */
export const LAST_URL = "last-url";

const PARENT_CHECK_MS = 500;

export interface CommonOptions {
  data?: string;
  config?: string;
  connections?: number;
}

export interface OpenSite {
  site: Site;
  databaseUrl: string;
  /** The migrations that were run just now. */
  migrated: string[];
}

export const dataFolder = ({ data }: CommonOptions) => resolve(data ?? ".accessio/site");

const configurationOf = ({ config }: CommonOptions) =>
  readConfiguration(config ?? process.env.ACCESSIO_CONFIG);

async function prepare(site: Site, options: CommonOptions): Promise<string[]> {
  const migrated = await migrate(site);
  if (!process.env.ACCESSIO_URL) site.env.url = (await readState(site, LAST_URL)) ?? site.env.url;
  await checkStoredTypes(site);
  process.env.ACCESSIO_RECALLED = JSON.stringify(await recallAll(site));
  Object.assign(site, declareTypes(configurationOf(options)));
  await installCatalogues(site);
  return migrated;
}

async function checkExternal(site: Site, url: string): Promise<void> {
  await checkHealth(site).catch((error) => {
    const reason = `The database at DATABASE_URL cannot be reached: ${messageOf(error) || error.code}`;
    throw new Error([reason, adviceOnConnecting(url, error)].filter(Boolean).join("\n"));
  });
  const warning = await checkDatabase(site);
  if (warning) console.error(warning);
}

type OnEmbedded = (server: EmbeddedServer) => Promise<void>;

const isNewSite = (options: CommonOptions) =>
  !process.env.DATABASE_URL && !existsSync(dataFolder(options));

/** For a command that must not take a mistyped folder for a new site. */
export function requireSite(options: CommonOptions): void {
  if (isNewSite(options))
    throw new Error(`There is no site in ${dataFolder(options)}. Check --data.`);
}

/** Runs a command against the database as it is, whether or not the server is running. */
export async function withDatabase<T>(
  options: CommonOptions,
  work: (opened: Omit<OpenSite, "migrated">) => Promise<T>,
  onEmbedded?: OnEmbedded,
): Promise<T> {
  const configuration = configurationOf(options);
  const external = process.env.DATABASE_URL;
  // A mistyped folder must not pass for the site that was meant.
  if (!onEmbedded && isNewSite(options))
    console.error(`Making a new site in ${dataFolder(options)}.`);
  const embedded = external ? undefined : await openEmbeddedServer(dataFolder(options));
  let site: Site | undefined;
  try {
    if (embedded) await onEmbedded?.(embedded);
    const databaseUrl = embedded?.url ?? external ?? "";
    site = createSite({
      databaseUrl,
      ...configuration,
      variables: process.env,
      connections: options.connections,
    });
    await (external ? checkExternal(site, external) : checkHealth(site));
    return await work({ site, databaseUrl });
  } finally {
    await site?.pool.end();
    await embedded?.leave();
  }
}

/** The same, once the database has been brought up to date. */
export const withSite = <T>(
  options: CommonOptions,
  work: (opened: OpenSite) => Promise<T>,
  onEmbedded?: OnEmbedded,
) =>
  withDatabase(
    options,
    async (opened) => work({ ...opened, migrated: await prepare(opened.site, options) }),
    onEmbedded,
  );

/** The application and the worker read their configuration from the environment. */
export function handDown({ databaseUrl }: OpenSite, { config }: CommonOptions): void {
  process.env.DATABASE_URL = databaseUrl;
  if (config) process.env.ACCESSIO_CONFIG = resolve(config);
}

/** Resolves on Ctrl-C or SIGTERM, or when the process that started this one is gone. */
export function stopRequested(): Promise<void> {
  return new Promise((stop) => {
    for (const event of ["SIGINT", "SIGTERM", "SIGHUP", "disconnect"])
      process.on(event, () => stop());
    if (process.send && !process.connected) stop();
    // npm and npx pass a signal only to their shell, which dies without handing it on.
    const parent = process.ppid;
    if (
      /^(["']?accessio["']?$|node bin\/accessio\.js )/.test(process.env.npm_lifecycle_script ?? "")
    )
      setInterval(() => process.ppid !== parent && stop(), PARENT_CHECK_MS).unref();
  });
}
