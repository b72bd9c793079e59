// Takes real public data through a fresh site: npm run corpus -- FOLDER

import { join, resolve } from "node:path";
import { openEmbeddedServer } from "#db/embedded/server";
import { accessio, joinSite, startAccessio } from "#testing/command";
import { removeDataFolder, scratchPath } from "#testing/folders";
import { serveBiotools } from "#testing/loopback";
import { basic } from "#testing/people";
import { checkAwkwardTables } from "./awkward-tables";
import { checkBiosamples } from "./biosamples";
import { checkDatasets } from "./datasets";
import { checkModels } from "./models";
import { checkSequences } from "./sequences";
import { checkServices, readEntries } from "./services";

if (!process.argv[2]) {
  console.error("Give the corpus folder: npm run corpus -- FOLDER");
  process.exit(2);
}
const corpus = resolve(process.env.INIT_CWD ?? ".", process.argv[2]);
const folder = scratchPath();
const tally = { passed: 0, failed: 0 };

async function check(title, work) {
  try {
    const remark = await work();
    tally.passed++;
    console.log(`ok      ${title}${remark ? `: ${remark}` : ""}`);
  } catch (error) {
    tally.failed++;
    console.log(`FAILED  ${title}\n${error.message}`);
  }
}

async function command(...args) {
  const { code, stdout, stderr } = await accessio([...args, "--data", folder]);
  if (code !== 0) throw new Error(stderr);
  return stdout;
}

const biotools = await serveBiotools(readEntries(join(corpus, "biotools")));
const server = await startAccessio(["--data", folder], {
  env: { ACCESSIO_BIOTOOLS_URL: biotools.url },
});
const database = await openEmbeddedServer(folder);
const site = joinSite(database.url, server.url);

const client = (authorization) => async (method, path, body) => {
  const headers = {
    accept: "application/json",
    "content-type": "application/json",
    ...(authorization && { authorization }),
  };
  const response = await fetch(server.url + path, {
    method,
    headers,
    body: body && JSON.stringify(body),
  });
  const reply = await response.json();
  if (!response.ok)
    throw new Error(
      `${method} ${path} gave ${response.status}: ${JSON.stringify(reply.errors ?? reply.description ?? reply.notification)}`,
    );
  return reply;
};

const authorizationOf = async (name, ...flags) =>
  basic(
    JSON.parse(
      await command("user", "add", name, "--email", `${name}@example.org`, "--key", ...flags),
    ),
  );

const account = async (...given) => client(await authorizationOf(...given));

/** For files: posts a body if there is one, and gives the response as it is. */
const sender = (authorization) => (path, body) =>
  fetch(server.url + path, { method: body ? "POST" : "GET", headers: { authorization }, body });

try {
  const people = {
    visitor: client(),
    curator: await account("curator", "--role", "curator"),
    admin: await account("admin", "--level", "admin"),
  };
  const context = { corpus, site, check, command, entries: biotools.entries, ...people };
  await checkServices(context);
  await checkBiosamples(context);
  await checkSequences({ ...context, url: server.url });
  const send = sender(await authorizationOf("uploader", "--level", "full"));
  await checkModels({ ...context, send });
  await checkDatasets({ ...context, send });
  await checkAwkwardTables({ ...context, send });
} finally {
  await site.pool.end();
  await server.stop();
  await database.leave();
  biotools.close();
  removeDataFolder(folder);
}
console.log(`corpus: ${tally.passed} passed, ${tally.failed} failed`);
process.exitCode = tally.failed > 0 ? 1 : 0;
