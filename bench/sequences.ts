// Times sequence uploads over HTTP.
import assert from "node:assert/strict";
import { appendFileSync, openAsBlob } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "@playwright/test";
import { toFasta } from "#formats/fasta";
import { launchOptions } from "#testing/browser";
import { addPerson, PASSWORD } from "#testing/people";
import { loculusOverHttp, sampleRow, tableOf } from "#testing/sequences";
import { peakMemory, report, stopwatch, withFreshSite } from "./measure";

const COUNTRIES = ["Italy", "Greece", "Spain", "Brazil", "Mexico", "India", "Kenya"];

let seed = 1;
function randomLetters(length) {
  const letters = Buffer.alloc(length);
  for (let index = 0; index < length; index++) {
    seed = (seed * 48_271) % 2_147_483_647;
    letters[index] = "ACGT".charCodeAt(seed % 4);
  }
  return letters.toString();
}

/** Every sequence differs, and one date in ten draws a warning. */
async function prepare({ server, site, folder }, amount, length) {
  const person = await addPerson(site);
  const client = loculusOverHttp(server.url, person);
  const groupId = await client.addGroup();
  const rows = Array.from({ length: amount }, (_, index) =>
    sampleRow(`sample-${index}`, {
      sampleCollectionDate: `${2010 + (index % 15)}-0${1 + (index % 9)}${index % 10 === 0 ? "" : "-15"}`,
      geoLocCountry: COUNTRIES[index % COUNTRIES.length],
      hostNameScientific: "Homo sapiens",
      authors: "Sample, Sam; Example, Eli",
    }),
  );
  const path = join(folder, "sequences.fasta");
  for (const { id } of rows) appendFileSync(path, toFasta(id, randomLetters(length)));
  const files = [tableOf(rows), await openAsBlob(path)];
  return {
    person,
    client,
    submit: (fields) => client.submit("zika", groupId, ...files, fields),
    async reach(status) {
      // Asks the database, as a client's polling would take a share of the two cores.
      const counted = () =>
        site.pool.query("select count(*) from versions where status = $1", [status]);
      while ((await counted()).rows[0].count < amount) await sleep(250);
    },
  };
}

export async function signedInPage(browser, { url }, { user }) {
  const page = await browser.newPage({ baseURL: url });
  await page.goto("/sign-in");
  await page.getByLabel("Username or email address").fill(user.username);
  await page.getByLabel("Password").fill(PASSWORD);
  await page.getByRole("button", { name: "Sign in" }).click();
  await page.waitForURL("/");
  return page;
}

const short = (browser, amount) =>
  withFreshSite(async (running) => {
    const { person, client, submit, reach } = await prepare(running, amount, 300);
    const page = await signedInPage(browser, running.server, person);
    const elapsed = stopwatch();
    await submit();
    const accepted = elapsed();
    await reach("PROCESSED");
    const processed = elapsed();
    await page.goto("/review/sequences?organism=zika");
    await page.getByRole("list", { name: "Entries" }).waitFor();
    const review = elapsed() - processed;
    await page.close();
    await client.approve("zika");
    const found = await (
      await fetch(`${running.server.url}/zika-sequences/?format=json&limit=1`)
    ).json();
    assert.equal(found.total, amount);
    return {
      accepted,
      processed,
      review,
      searchable: elapsed() - review,
      memory: peakMemory(running.server),
    };
  });

export async function shortSequences() {
  const browser = await chromium.launch(launchOptions());
  const [few, many] = [await short(browser, 5000), await short(browser, 50_000)];
  await browser.close();
  report("50,000 of 300 letters: accepted", many.accepted, "s", 15);
  report("  processed", many.processed, "s");
  report("  approved and searchable", many.searchable, "s", 60);
  report("  review page, first visit, in a browser", many.review, "s", 1);
  report("  peak memory of a Node process", many.memory, "MB");
  report("5,000: approved and searchable", few.searchable, "s");
  report("  ten times the entries takes", many.searchable / few.searchable, "x", 12);
}

async function countBytes(address) {
  let bytes = 0;
  for await (const piece of (await fetch(address, { headers: { "accept-encoding": "identity" } }))
    .body)
    bytes += piece.length;
  return bytes;
}

export const genomes = () =>
  withFreshSite(async (running) => {
    const { submit, reach } = await prepare(running, 10_000, 30_000);
    const elapsed = stopwatch();
    await submit({ releaseDirectly: "true" });
    report("10,000 of 30,000 letters: accepted", elapsed(), "s");
    await reach("APPROVED_FOR_RELEASE");
    report("  released directly", elapsed(), "s");
    for (const path of ["/api/sequences/search.fasta", "/api/loculus/zika/get-released-data"]) {
      const streaming = stopwatch();
      assert.ok((await countBytes(running.server.url + path)) > 300_000_000);
      report(`  out through ${path}`, streaming(), "s");
    }
    report("  peak memory of a Node process", peakMemory(running.server), "MB", 600);
  });
