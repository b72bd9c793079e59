// What goes on working when a site's settings change, or one of its processes dies.

import { readFileSync } from "node:fs";
import { openEmbeddedServer } from "#db/embedded/server";
import { SMALL } from "#features/jobs/lanes";
import { addLab } from "#testing/biosamples";
import { childrenOf, joinSite } from "#testing/command";
import { formOf } from "#testing/models";
import { addAdministrator } from "#testing/people";
import { loculusOverHttp } from "#testing/sequences";
import { expect, expectAccessible, open } from "./fixtures";
import { test } from "./operator";

const PATIENTLY = { timeout: 90_000 };

async function inDatabase({ folder }, { url }, work) {
  const database = await openEmbeddedServer(folder);
  const site = joinSite(database.url, url);
  try {
    return await work(site);
  } finally {
    await site.pool.end();
    await database.leave();
  }
}

test("after a change of fields, uploads go on, old values stay, and the hold-up is shown", async ({
  operator,
  browse,
}) => {
  test.slow();
  const start = (toy) =>
    operator.start(
      operator.configure({
        sequences: { organisms: { toy: { displayName: "Toy virus", ...toy } } },
      }),
    );
  const first = await start({ metadata: [{ name: "host", displayName: "Host animal" }] });
  const admin = await inDatabase(operator, first, addAdministrator);
  const groupId = await loculusOverHttp(first.url, admin).addGroup();
  async function release({ url }, values, total) {
    const client = loculusOverHttp(url, admin);
    const [name] = await client.submit(
      "toy",
      groupId,
      [{ id: "s", ...values }],
      { s: "ACGT" },
      { releaseDirectly: true },
    );
    await expect.poll(() => client.released("toy", groupId), PATIENTLY).toHaveLength(total);
    return name;
  }
  const { accession } = await release(first, { host: "Alpaca" }, 1);
  await first.stop();

  const second = await start({
    pipelineVersion: 2,
    metadata: [{ name: "lab", displayName: "Laboratory", required: true }],
  });
  await release(second, { lab: "Unit" }, 2);
  const page = await browse(admin, { baseURL: second.url });
  await open(page, "/admin");
  await expect(page.getByRole("main")).toContainText("Version 2 has not taken over from version 1");
  await expect(page.getByRole("listitem").filter({ hasText: accession })).toContainText(
    "Laboratory is required",
  );
  await expectAccessible(page);
  await page.getByRole("link", { name: `${accession}.1` }).click();
  await expect(page.getByRole("main")).toContainText(/Host animal\s*Alpaca/);
  await open(page, "/toy-sequences/?metadata.host=Alpaca");
  await expect(page.getByRole("main")).toContainText(accession);
});

test("a large import has a process of its own, and starts over if that is killed", async ({
  operator,
}) => {
  test.slow();
  const server = await operator.start();
  const { person, sample } = await inDatabase(operator, server, addLab);
  const headers = { accept: "application/json", authorization: person.authorization };
  const send = async (path, body) =>
    (await fetch(server.url + path, { method: body ? "POST" : "GET", headers, body })).json();
  const rows = Array(SMALL.records + 1).fill(JSON.stringify(sample()));
  const [job] = (await send("/biosamples/@@import", formOf(rows.join("\n"), {}, "rows.ndjson")))[
    "@graph"
  ];
  // A child that has only just been forked looks like its parent, whatever it will become.
  const isJob = (pid) => readFileSync(`/proc/${pid}/environ`, "utf8").includes("ACCESSIO_JOB=");
  const processes = () => childrenOf(server.pid).flatMap(childrenOf).filter(isJob);
  await expect.poll(processes, { ...PATIENTLY, intervals: [50] }).toHaveLength(1);
  process.kill(processes()[0], "SIGKILL");
  await expect.poll(async () => (await send(job["@id"])).status, PATIENTLY).toBe("success");
  expect((await send("/biosamples/?limit=0")).total).toBe(rows.length);
});
