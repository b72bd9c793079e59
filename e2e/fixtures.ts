import { AxeBuilder } from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import { joinSite } from "#testing/command";
import { PASSWORD } from "#testing/people";
import { addDelays } from "./delays";

export { expect };

/** The browser's own note of a refusal that a story provokes, which is not the page's error. */
const EXPECTED_STATUS =
  /^Failed to load resource: the server responded with a status of (403|404|422)/;

export async function signIn(page, login, password = PASSWORD) {
  await page.getByLabel("Username or email address").fill(login);
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: "Sign in" }).click();
}

export const test = base.extend({
  baseURL: process.env.TEST_SITE_URL,

  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const site = joinSite(process.env.TEST_DATABASE_URL, process.env.TEST_SITE_URL);
      await use(site);
      await site.pool.end();
    },
    { scope: "worker" },
  ],

  /** Opens a browser of its own, signed in if given a person. Any console error fails the test. */
  browse: async ({ browser }, use) => {
    const errors = [];
    const contexts = [];
    await use(async (person, options = {}) => {
      const context = await browser.newContext(options);
      contexts.push(context);
      if (process.env.TEST_DELAY_MS) await addDelays(context, Number(process.env.TEST_DELAY_MS));
      context.on("weberror", (error) => errors.push(error.error().message));
      context.on("console", (message) => {
        const text = message.text();
        if (
          message.type() === "error" &&
          !EXPECTED_STATUS.test(text) &&
          !text.includes("ERR_INTERNET_DISCONNECTED")
        )
          errors.push(text);
      });
      context.on("dialog", (dialog) => dialog.accept());
      const page = await context.newPage();
      if (person) {
        await page.goto("/sign-in");
        await signIn(page, person.user.username);
        await expect(page.getByRole("banner")).toContainText(person.user.username);
      }
      return page;
    });
    await Promise.all(contexts.map((context) => context.close()));
    expect(errors).toEqual([]);
  },
});

/** Checks the page as it stands with axe, and that it does not scroll sideways. */
export async function expectAccessible(page) {
  // A page's elements can be found before its styles have arrived.
  await page.waitForLoadState();
  await expect(page).toHaveTitle(/\S/);
  const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"];
  const { violations } = await new AxeBuilder({ page }).withTags(tags).analyze();
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual(
    [],
  );
  expect(
    await page.evaluate(() => document.documentElement.scrollWidth - window.innerWidth),
  ).toBeLessThanOrEqual(0);
}

export const heading = (page) => page.getByRole("heading", { level: 1 });

/** Next.js has an alert of its own, outside the page's content, for announcing routes. */
export const alertOf = (page) => page.getByRole("main").getByRole("alert");

/** Goes to a page and waits until its scripts have taken over. */
export async function open(page, path) {
  await page.goto(path);
  await page.locator("next-route-announcer").waitFor({ state: "attached" });
}
