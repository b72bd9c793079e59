import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { accessio, startAccessio } from "#testing/command";
import { removeDataFolder, scratchPath } from "#testing/folders";
import { test as base } from "./fixtures";

export const test = base.extend({
  /** A private data folder, as `mktemp -d` makes, and a way to start sites that are stopped afterwards. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  operator: async ({}, use) => {
    const folder = scratchPath();
    mkdirSync(folder, { mode: 0o700 });
    const servers = [];
    await use({
      folder,
      run: (args, env) => accessio([...args, "--data", folder], { env }),
      /** Gives the flags that use these settings. */
      configure(settings) {
        writeFileSync(join(folder, "settings.json"), JSON.stringify(settings));
        return ["--config", join(folder, "settings.json")];
      },
      async start(args = [], env = {}) {
        servers.push(await startAccessio(["--data", folder, ...args], { env }));
        return servers.at(-1);
      },
    });
    for (const server of servers) await server.stop();
    removeDataFolder(folder);
  },
});
