// Installs the package in empty folders, from a pack and from git, and tries each: npm run installs
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { freePort } from "#db/embedded/server";
import { removeDataFolder, scratchPath } from "#testing/folders";
import { formOf, sbml } from "#testing/models";
import { root } from "../bin/install.js";

const env = { ...process.env, ACCESSIO_OFFLINE: "1" };
const npm = (cwd, ...args) =>
  execFileSync("npm", [...args, "--loglevel=error"], { cwd, env, encoding: "utf8", stdio: "pipe" });

async function tryOut(url) {
  const page = await (await fetch(`${url}/datasets/`)).text();
  assert.match(page, /Sample: mosquitoes/);
  assert.ok((await fetch(url + /src="(\/_next\/[^"]+)"/.exec(page)[1])).ok);
  assert.match(await (await fetch(`${url}/icon.svg`)).text(), /<svg/);
  const submit = (model) =>
    fetch(`${url}/models/`, {
      method: "POST",
      body: formOf(model, { submitter_name: "Sam Sample", submitter_email: "sam@example.org" }),
    });
  assert.equal((await submit(sbml())).status, 201);
  assert.match(await (await submit(sbml().replace("<ci>A</ci>", "<ci>Z</ci>"))).text(), /Line \d+/);
}

async function installAndStart(title, cwd, source) {
  mkdirSync(cwd);
  const start = Date.now();
  const seconds = () => Math.round((Date.now() - start) / 1000);
  npm(cwd, "install", "--prefix", ".", source);
  const [installed, port] = [seconds(), String(await freePort())];
  const child = spawn("npx", ["accessio", "start", "--demo", "--port", port], {
    cwd,
    env,
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(child, "close");
  try {
    await new Promise((resolve, reject) => {
      child.stdout.on("data", (text) => text.includes("Ctrl-C") && resolve());
      ended.then(() => reject(new Error("It did not start")));
    });
    console.log(
      `${title}: installed in ${installed} s, and ready ${seconds() - installed} s later.`,
    );
    await tryOut(`http://127.0.0.1:${port}`);
    // A service manager signals npx alone. The pipe closes once the site has stopped too.
    child.kill("SIGTERM");
    await once(child, "close", { signal: AbortSignal.timeout(30_000) });
  } finally {
    if (!child.stdout.closed) process.kill(-child.pid, "SIGINT");
    await ended;
    removeDataFolder(join(cwd, ".accessio/demo"));
  }
}

const folder = scratchPath();
mkdirSync(folder);
try {
  const pack = join(
    folder,
    npm(root, "pack", "--pack-destination", folder).trim().split("\n").at(-1),
  );
  await installAndStart(
    `From a pack of ${(statSync(pack).size / 1e6).toFixed(1)} MB`,
    join(folder, "pack"),
    pack,
  );
  await installAndStart("From git", join(folder, "git"), `git+${pathToFileURL(root)}`);
} finally {
  removeDataFolder(folder);
}
