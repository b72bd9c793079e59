import { defineConfig } from "@playwright/test";
import { launchOptions } from "#testing/browser";

export default defineConfig({
  testDir: "e2e",
  globalSetup: "./e2e/global-setup.ts",
  workers: 2,
  timeout: 180_000,
  expect: { timeout: 15_000 },
  forbidOnly: true,
  reporter: "list",
  use: {
    launchOptions: launchOptions(),
    actionTimeout: 15_000,
    screenshot: "only-on-failure",
    locale: "en-GB",
  },
});
