// npm run screenshots: makes the manual's pictures.
// npm run screenshots -- FOLDER [NAMES]: saves every kind of page, wide and at phone width, light
// and dark, and checks each with axe.

import { join } from "node:path";
import { chromium } from "@playwright/test";
import { launchOptions } from "#testing/browser";
import { startAccessio } from "#testing/command";
import { removeDataFolder, scratchPath } from "#testing/folders";
import { expectAccessible, open, signIn } from "./fixtures";
import { PICTURES, savePicture } from "./pictures";
import { demoPassword, LOOKS, planTour } from "./tour";
import { followTutorial } from "./tutorial";

const [folder, names = ""] = process.argv.slice(2);
const browser = await chromium.launch(launchOptions());
const sites = [];

async function startSite(data, flags = []) {
  const server = await startAccessio([...flags, "--data", data]);
  sites.push({ server, data });
  return server;
}

const browse = async (baseURL) =>
  (await browser.newContext({ baseURL, locale: "en-GB" })).newPage();

async function pageOf(demo, person) {
  const page = await browse(demo.url);
  if (person === "visitor") return page;
  await open(page, "/sign-in");
  await signIn(page, person, demoPassword(demo.output.stdout, person));
  await page.getByRole("banner").getByText(person, { exact: true }).waitFor();
  return page;
}

async function takeTour(isWanted, save) {
  const demo = await startSite(scratchPath(), ["--demo"]);
  for (const [person, paths] of Object.entries(await planTour(await pageOf(demo, "admin")))) {
    const page = await pageOf(demo, person);
    for (const [name, path] of Object.entries(paths).filter(([name]) => isWanted(name))) {
      await open(page, path);
      await save(page, name);
    }
  }
}

async function saveLooks(page, name) {
  for (const [look, { colorScheme, viewport }] of Object.entries(LOOKS)) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(viewport);
    await page.screenshot({ path: join(folder, `${name}.${look}.png`), fullPage: true });
    await expectAccessible(page).catch((error) => {
      console.error(`${name}, ${look}: ${error.message}`);
      process.exitCode = 1;
    });
  }
}

async function makePictures() {
  const data = scratchPath();
  const start = () => startSite(data);
  await followTutorial({ start, browse, folder: data, onPicture: savePicture });
  const takenAt = (stop) => Object.keys(PICTURES).find((name) => PICTURES[name].stop === stop);
  await takeTour(takenAt, (page, stop) => savePicture(page, takenAt(stop)));
}

try {
  if (folder) await takeTour((name) => name.match(names), saveLooks);
  else await makePictures();
} finally {
  await browser.close();
  for (const { server, data } of sites) {
    await server.stop();
    removeDataFolder(data);
  }
}
