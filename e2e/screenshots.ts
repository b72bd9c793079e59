// Saves every kind of page, wide and at phone width, light and dark, and checks each with axe:
// npm run screenshots -- FOLDER [NAMES]

import { join } from "node:path";
import { chromium } from "@playwright/test";
import { launchOptions } from "#testing/browser";
import { startAccessio } from "#testing/command";
import { removeDataFolder, scratchPath } from "#testing/folders";
import { expectAccessible, open, signIn } from "./fixtures";
import { demoPassword, LOOKS, planTour } from "./tour";

const [folder, names = ""] = process.argv.slice(2);
if (!folder) throw new Error("Name the folder for the pictures.");
const data = scratchPath();
const demo = await startAccessio(["--demo", "--data", data]);
const browser = await chromium.launch(launchOptions());

async function pageOf(person) {
  const context = await browser.newContext({ baseURL: demo.url, locale: "en-GB" });
  const page = await context.newPage();
  if (person === "visitor") return page;
  await open(page, "/sign-in");
  await signIn(page, person, demoPassword(demo.output.stdout, person));
  await page.getByRole("banner").getByText(person, { exact: true }).waitFor();
  return page;
}

try {
  for (const [person, paths] of Object.entries(await planTour(await pageOf("admin")))) {
    const page = await pageOf(person);
    for (const [name, path] of Object.entries(paths).filter(([name]) => name.match(names))) {
      await open(page, path);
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
  }
} finally {
  await browser.close();
  await demo.stop();
  removeDataFolder(data);
}
