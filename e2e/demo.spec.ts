// The demo holds every kind of record, so it is where the pages are looked at as a whole.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { startAccessio } from "#testing/command";
import { removeDataFolder, scratchPath } from "#testing/folders";
import { expect, expectAccessible, heading, open, signIn, test } from "./fixtures";
import { Wizard } from "./pages/wizard";
import { demoPassword, LOOKS, planTour } from "./tour";

const folder = scratchPath();
const demo = {};
test.describe.configure({ mode: "default" });
test.beforeAll(async () => Object.assign(demo, await startAccessio(["--demo", "--data", folder])));
test.afterAll(async () => {
  await demo.stop();
  removeDataFolder(folder);
});

const COLLECTIONS = ["services", "biosamples", "sequences", "models", "datasets", "individuals"];

async function browseAs(browse, username, options) {
  const page = await browse(undefined, { baseURL: demo.url, ...options });
  if (username === "visitor") return page;
  await open(page, "/sign-in");
  await signIn(page, username, demoPassword(demo.output.stdout, username));
  await expect(page.getByRole("banner")).toContainText(username);
  return page;
}

async function publicPaths() {
  const first = async (name) =>
    (await (await fetch(`${demo.url}/${name}/?format=json`)).json())["@graph"].at(-1)["@id"];
  return [
    "/",
    "/search/?q=sample",
    ...COLLECTIONS.map((name) => `/${name}/`),
    ...(await Promise.all(COLLECTIONS.map(first))),
  ];
}

test("public pages read without JavaScript, and ask for under 200 kB of it", async ({ browse }) => {
  const page = await browse(undefined, { baseURL: demo.url, javaScriptEnabled: false });
  for (const path of await publicPaths()) {
    const html = await (await page.goto(path)).text();
    await expect(heading(page)).toBeVisible();
    await expect(page.getByRole("main").getByRole("link").first()).toBeVisible();
    const scripts = [...html.matchAll(/<script src="([^"]+)"(?![^>]*noModule)/g)].map(
      ([, source]) => source,
    );
    const sizes = await Promise.all(
      scripts.map(async (source) => gzipSync(await (await page.request.get(source)).body()).length),
    );
    expect(sizes.length).toBeGreaterThan(2);
    expect(
      sizes.reduce((sum, size) => sum + size),
      path,
    ).toBeLessThan(200_000);
  }
});

// The other stories see pages wide and light, and `npm run screenshots` checks all four looks.
test("every kind of page is accessible on a phone in the dark", async ({ browse }) => {
  test.slow();
  const tour = await planTour(await browseAs(browse, "admin"));
  for (const [person, paths] of Object.entries(tour)) {
    const page = await browseAs(browse, person, LOOKS["phone-dark"]);
    for (const [name, path] of Object.entries(paths))
      await test.step(name, async () => {
        await open(page, path);
        await expectAccessible(page);
      });
  }
});

test("a visitor follows the story from a service to a mosquito, and cites the model", async ({
  browse,
}) => {
  const page = await browse(undefined, { baseURL: demo.url });
  const follow = async (name) => {
    await page
      .locator("section", { hasText: "Related records" })
      .getByRole("link", { name })
      .click();
    await expect(heading(page)).toContainText(name);
  };
  await open(page, "/services/?q=FluxGarden");
  await page.getByRole("link", { name: "FluxGarden", exact: true }).click();
  await follow("Sample: virus transmission");
  const markup = JSON.parse(await page.locator("script[type='application/ld+json']").textContent());
  expect(markup).toMatchObject({
    "@type": "SoftwareSourceCode",
    version: "2",
    url: `${page.url()}?version=2`,
  });
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "RIS", exact: true }).click(),
  ]);
  expect(file.suggestedFilename()).toBe(`${markup.identifier}.ris`);
  await follow("sample-west-nile-1");
  await follow("M-010");
});

/** In the page: presses Alt+N the moment that the text is there, as the quickest curator would. */
function pressNextOnSight(text) {
  new MutationObserver((_, observer) => {
    if (!document.querySelector("main").textContent.includes(text)) return;
    observer.disconnect();
    document.dispatchEvent(new KeyboardEvent("keydown", { altKey: true, code: "KeyN" }));
  }).observe(document.body, { subtree: true, childList: true, characterData: true });
}

test("a curator goes from the dashboard through the queue by keyboard, and takes a record on", async ({
  browse,
}) => {
  const page = await browseAs(browse, "curator");
  await open(page, "/curate/dashboard");
  await expectAccessible(page);
  await page.getByRole("link", { name: "Review the oldest" }).click();
  const place = page.getByRole("navigation", { name: "The queue" });
  await expect(place).toContainText("1 of");
  await page.evaluate(pressNextOnSight, "The queue2 of");
  await page.keyboard.press("Alt+KeyN");
  await expect(place).toContainText("3 of");
  await page.keyboard.press("Alt+KeyP");
  await expect(place).toContainText("2 of");
  const title = await heading(page).innerText();
  await page.getByRole("button", { name: "Assign" }).click();
  await expect(page.getByRole("heading", { name: "Assigned to Cleo Example" })).toBeVisible();
  await expectAccessible(page);
  await open(page, "/curate/dashboard");
  await page.getByRole("link", { name: "1 assigned to you" }).click();
  await expect(page.getByRole("rowheader")).toHaveText([new RegExp(title)]);
});

test("a submitter finds their work, relates two records, and imports a sample file", async ({
  browse,
}) => {
  const page = await browseAs(browse, "submitter", LOOKS["phone-dark"]);
  await open(page, "/submit/datasets");
  await page.getByLabel("Short name").fill("Begun");
  await open(page, "/my");
  await expect(page.getByRole("link", { name: "Your unfinished dataset" })).toBeVisible();
  await expect(page.getByRole("link", { name: /Sequences of West Nile.*: 6/ })).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Mark all as read" }).click();
  await expect(page.getByRole("banner")).not.toContainText("new notifications");

  await open(page, "/datasets/?q=late+catches");
  await page
    .getByRole("link", { name: /late catches/ })
    .first()
    .click();
  await page.getByText("Name a related record").click();
  await page.getByLabel("Its accession or address").fill("sample-lab:liver-1");
  await page.getByRole("button", { name: "Relate it" }).click();
  await expect(page.getByRole("link", { name: /liver, tissue/ })).toBeVisible();

  expect(readdirSync(join(folder, "samples"))).toHaveLength(5);
  await open(page, "/import?type=biosamples");
  await page.locator("input[type=file]").setInputFiles(join(folder, "samples/biosamples.csv"));
  await page.getByRole("button", { name: /^Check/ }).click();
  await expect(page.getByRole("main")).toContainText("Ready to import 2 biosamples", {
    timeout: 30_000,
  });
});

test("the sample survey imports into a workspace as it is", async ({ browse }) => {
  const page = await browseAs(browse, "submitter");
  const wizard = new Wizard(page);
  await open(page, "/my/workspace");
  await page.getByRole("link", { name: "Import", exact: true }).click();
  await wizard.field("File").setInputFiles(join(folder, "samples/survey.csv"));
  await expect(page.getByRole("main")).toContainText("survey.csv");
  await wizard.continueTo("Its columns");
  await wizard.continueTo("Check your answers");
  await wizard.press("Check every row");
  await expect(page.getByRole("main")).toContainText("No problems were found", { timeout: 30_000 });
});
