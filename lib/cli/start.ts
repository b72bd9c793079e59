import { createServer } from "node:http";
import { count } from "#base/text";
import { readLogo } from "#core/settings/logo";
import { writeState } from "#core/settings/state";
import { type EmbeddedServer, freePort } from "#db/embedded/server";
import { providersOf } from "#features/accounts/identities";
import { issueSetupLink, sessionSecret } from "#features/accounts/setup";
import { type Address, listen, startWebServer } from "#server/web-server";
import { buildIfNeeded } from "../../bin/build.js";
import {
  type CommonOptions,
  dataFolder,
  handDown,
  LAST_URL,
  type OpenSite,
  stopRequested,
  withSite,
} from "./open-site";
import { superviseWorker } from "./worker";

interface Options extends CommonOptions, Address {
  demo?: boolean;
  dev?: boolean;
}

/** Fails before anything slow is done. */
async function checkPort(address: Address): Promise<void> {
  const probe = createServer();
  await listen(probe, address);
  await new Promise((closed) => probe.close(closed));
}

function localUrl({ host, port }: Address): string {
  const name = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : host;
  return `http://${name.includes(":") ? `[${name}]` : name}:${port}`;
}

async function claim(folder: string, server: EmbeddedServer): Promise<void> {
  if (!(await server.claimFolder())) {
    throw new Error(
      `The data folder ${folder} is in use by another Accessio. Stop that one, or choose another with --data.`,
    );
  }
  console.log(`PostgreSQL is running, with its data in ${server.relocatedTo ?? folder}`);
  if (server.relocatedTo)
    console.log(
      `  (it cannot run as root, and its own user cannot enter ${folder}, which links there)`,
    );
}

/** What to tell the operator once the site is up. */
async function welcome({ site }: OpenSite, options: Options): Promise<string[]> {
  if (options.demo) return (await import("./demo")).loadDemo(site, dataFolder(options));
  const link = await issueSetupLink(site);
  return link
    ? ["Open this one-time link to create the administrator and name the site:", `  ${link}`]
    : [];
}

async function serve(opened: OpenSite, options: Options, stopping: Promise<void>): Promise<void> {
  const { site, migrated } = opened;
  console.log(
    migrated.length > 0
      ? `Ran ${count(migrated.length, "migration")}.`
      : "The database is up to date.",
  );
  await readLogo(site.settings);
  // A provider sends people back to the address that it has on record.
  if (providersOf(site).length > 0) process.env.AUTH_URL = site.env.url;
  await writeState(site, LAST_URL, site.env.url);
  if (!options.dev) buildIfNeeded();
  const notes = await welcome(opened, options);
  handDown(opened, options);
  process.env.AUTH_SECRET = await sessionSecret(site);
  console.log("Starting the web server and the worker…");
  const stopWorker = superviseWorker();
  try {
    const stopWeb = await startWebServer(site, options, options.dev === true);
    if (!site.env.smtpUrl)
      console.log(
        "No mail server is set, so mail waits in the outbox, where administrators can read it.",
      );
    console.log(
      ["", `Accessio is ready at ${site.env.url}/`, ...notes, "Ctrl-C stops it."].join("\n"),
    );
    await stopping;
    console.log("Stopping…");
    await stopWeb();
  } finally {
    await stopWorker();
  }
}

export async function start(given: Options): Promise<void> {
  const options = { ...given, port: given.port || (await freePort()) };
  if (options.demo) {
    options.data ??= ".accessio/demo";
    // Samples must never reach a real database or a real mailbox.
    delete process.env.DATABASE_URL;
    delete process.env.SMTP_URL;
  }
  await checkPort(options);
  process.env.ACCESSIO_URL ||= localUrl(options);
  const stopping = stopRequested();
  console.log(
    process.env.DATABASE_URL
      ? "Connecting to the database at DATABASE_URL…"
      : "Starting PostgreSQL…",
  );
  await withSite(
    options,
    (opened) => serve(opened, options, stopping),
    (server) => claim(dataFolder(options), server),
  );
}
