// One site for all the stories, started as an operator would start it.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openEmbeddedServer } from "#db/embedded/server";
import { joinSite, startAccessio } from "#testing/command";
import { removeDataFolder, scratchPath } from "#testing/folders";
import { SAMPLE_PAPER, serveBiotools, servePublications } from "#testing/loopback";
import { TOY_ORGANISM } from "#testing/sequences";
import { loadTerms, TOOL } from "#testing/services";

export default async function setup() {
  const folder = scratchPath();
  const biotools = await serveBiotools([TOOL]);
  const papers = await servePublications({ pmc: [SAMPLE_PAPER] });
  const config = join(folder, "settings.json");
  mkdirSync(folder);
  writeFileSync(
    config,
    JSON.stringify({
      sequences: { claimSeconds: 5, organisms: { toy: TOY_ORGANISM, relay: TOY_ORGANISM } },
    }),
  );
  const server = await startAccessio(["--data", folder, "--config", config], {
    env: { ACCESSIO_BIOTOOLS_URL: biotools.url, ...papers.variables },
  });
  const database = await openEmbeddedServer(folder);
  const site = joinSite(database.url, server.url);
  await loadTerms(site);
  await site.pool.end();
  Object.assign(process.env, {
    TEST_SITE_URL: server.url,
    TEST_DATABASE_URL: database.url,
    TEST_CONFIG: config,
  });
  return async () => {
    await server.stop();
    await database.leave();
    biotools.close();
    papers.close();
    removeDataFolder(folder);
    if (server.output.stderr) throw new Error(`The server complained:\n${server.output.stderr}`);
  };
}
