// The operator's side: each story starts a site of its own.

import { spawn } from "node:child_process";
import { existsSync, readFileSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { childrenOf } from "#testing/command";
import { createDatabase } from "#testing/databases";
import { serve, serveMail } from "#testing/loopback";
import { basic, PASSWORD } from "#testing/people";
import { owl } from "#testing/services";
import { alertOf, expect, expectAccessible, heading, open, signIn } from "./fixtures";
import { test } from "./operator";

const pidFile = (folder) => join(realpathSync(join(folder, "postgres")), "cluster/postmaster.pid");

test("the first start prints a link that sets the site up, once", async ({ operator, browse }) => {
  const server = await operator.start();
  const link = /http\S+setup\S+/.exec(server.output.stdout)[0];
  const page = await browse();
  await open(page, link);
  await expectAccessible(page);
  const answers = {
    "Site name": "Sample registry",
    "First name": "Ari",
    Username: "ari",
    "Email address": "ari@example.org",
    Password: PASSWORD,
  };
  for (const [label, value] of Object.entries(answers))
    await page.getByLabel(label, { exact: true }).fill(value);
  await page.getByRole("button", { name: "Set up the site" }).click();
  await expect(heading(page)).toHaveText("Administration");
  await expect(page.getByRole("banner")).toContainText("Sample registry");
  await expect(page.getByRole("main")).toContainText("npx accessio edam sync");
  await expectAccessible(page);

  writeFileSync(join(operator.folder, "terms.owl"), owl());
  expect(
    (await operator.run(["edam", "sync", join(operator.folder, "terms.owl")])).stdout,
  ).toContain("Loaded EDAM 0.1: 12 terms.");
  await page.reload();
  await expect(page.getByText("EDAM is not loaded")).toBeHidden();
  await page.goto(`${server.url}/submit/services?step=responsibilities`);
  await expect(page.getByRole("checkbox", { name: "Associated partner" })).toBeVisible();
  await expect(page.getByRole("radio", { name: "Main centre" })).toBeVisible();
  await page.goto(link);
  await expect(heading(page)).toHaveText("This link no longer works");

  // Its links may still be prefetching.
  await page.close();
  expect(await server.stop("SIGINT")).toBe(0);
  expect(existsSync(pidFile(operator.folder))).toBe(false);
  expect(statSync(operator.folder).mode & 0o777).toBe(0o700);
});

test("the data outlives kill -9, of the server and of PostgreSQL too", async ({
  operator,
  request,
}) => {
  const added = await operator.run([
    "user",
    "add",
    "keeper",
    "--email",
    "keeper@example.org",
    "--role",
    "curator",
    "--key",
  ]);
  const headers = { authorization: basic(JSON.parse(added.stdout)) };
  let server = await operator.start();
  for (const name of ["First", "Second"]) {
    expect(
      (
        await request.post(`${server.url}/service-categories/`, { headers, data: { name } })
      ).status(),
    ).toBe(201);
    await server.stop("SIGKILL");
    if (name === "Second")
      process.kill(Number.parseInt(readFileSync(pidFile(operator.folder), "utf8"), 10), "SIGKILL");
    server = await operator.start();
    expect(
      (await request.get(`${server.url}/service-categories/${name}`, { headers })).status(),
    ).toBe(200);
  }
});

test("an import whose worker is killed finishes after a restart, without duplicates", async ({
  operator,
  request,
}) => {
  test.slow();
  const added = await operator.run(
    "user add ida --email ida@example.org --level full --key".split(" "),
  );
  const headers = { authorization: basic(JSON.parse(added.stdout)), accept: "application/json" };
  let server = await operator.start();
  const read = async (path) => (await request.get(server.url + path, { headers })).json();
  const post = async (path, options) =>
    (await (await request.post(server.url + path, { headers, ...options })).json())["@graph"][0][
      "@id"
    ];
  const dataset = await post("/datasets/", { data: { name: "Interrupted" } });
  const rows = Array.from({ length: 6000 }, (_, index) => `tree-${index},Quercus exempli`);
  const buffer = Buffer.from(["occurrenceID,scientificName", ...rows].join("\n"));
  const job = await post(`${dataset}@@import`, {
    multipart: { file: { name: "trees.csv", mimeType: "text/csv", buffer } },
  });
  await expect
    .poll(async () => (await read(job)).done, { intervals: [50], timeout: 30_000 })
    .toBeGreaterThan(0);
  for (const pid of childrenOf(server.pid)) process.kill(pid, "SIGKILL");
  await server.stop("SIGKILL");

  server = await operator.start();
  await expect.poll(async () => (await read(job)).status, { timeout: 90_000 }).toBe("success");
  expect((await read(job)).log.join()).toContain("6,000 rows: 6,000 new");
  expect((await read(`${dataset}@@summary`)).counts.Individual).toBe(6000);
});

test("a taken port, a folder in use and a wrong setting are each named, without a stack", async ({
  operator,
  request,
}) => {
  const occupant = await serve((_, response) => response.end());
  const { port } = new URL(occupant.url);
  expect(await operator.run(["start", "--port", port])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(new RegExp(`^Port ${port} is taken.*\n$`)),
  });
  occupant.close();
  const config = join(operator.folder, "settings.json");
  writeFileSync(config, '{"limits": {"imageBytes": "big"}, "catalogs": []}');
  expect(await operator.run(["start", "--port", "0", "--config", config])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(
      /^.* are wrong\.\n +limits\.imageBytes.*\n.*catalogs.*catalogues.*\n$/,
    ),
  });
  const server = await operator.start();
  expect(await operator.run(["start", "--port", "0"])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^The data folder .* is in use.*\n$/),
  });
  expect((await request.get(`${server.url}/health`)).status()).toBe(200);
});

test("with DATABASE_URL and SMTP_URL, it uses that database and sends its mail", async ({
  operator,
  browse,
}) => {
  const smtp = await serveMail();
  const server = await operator.start([], {
    DATABASE_URL: await createDatabase(process.env.TEST_DATABASE_URL),
    SMTP_URL: smtp.url,
  });
  expect(existsSync(join(operator.folder, "postgres"))).toBe(false);
  const page = await browse();
  await open(page, `${server.url}/sign-up`);
  const answers = {
    "First name": "Sam",
    Username: "sam",
    "Email address": "sam@example.org",
    Password: PASSWORD,
  };
  for (const [label, value] of Object.entries(answers))
    await page.getByLabel(label, { exact: true }).fill(value);
  await page.getByRole("button", { name: "Create the account" }).click();
  await expect(heading(page)).toHaveText("Sign in");
  await signIn(page, "sam");
  await expect(alertOf(page)).toContainText("Confirm your email address first");
  await expect.poll(() => smtp.messages.length).toBe(2);
  await open(page, /^http\S+/m.exec(smtp.messages[0].text)[0]);
  await page.getByRole("button", { name: "Confirm my address" }).click();
  await expect(heading(page)).toHaveText("Sign in");
  await signIn(page, "sam");
  await expect(page.getByRole("banner")).toContainText("sam");
  smtp.close();
});

test("the demo prints three sign-ins that work, and has a service in every state", async ({
  operator,
  browse,
}) => {
  const server = await operator.start(["--demo"]);
  const signIns = [...server.output.stdout.matchAll(/username: (\w+) +password: (\S+)/g)];
  expect(signIns.map(([, username]) => username)).toEqual(["submitter", "curator", "admin"]);
  for (const [[, username, password], path] of signIns.map((found, index) => [
    found,
    ["/my", "/curate", "/admin/users"][index],
  ])) {
    const page = await browse();
    await page.goto(server.url + path);
    await signIn(page, username, password);
    await expect(page).toHaveURL(server.url + path);
    if (username !== "curator") continue;
    for (const state of [
      "Draft",
      "Submitted",
      "Under review",
      "Approved",
      "Rejected",
      "Deprecated",
    ]) {
      await expect(page.getByRole("navigation", { name: "Status" })).toContainText(state);
    }
  }
});

test("stopping npm stops the server and PostgreSQL", async ({ operator }) => {
  const { DATABASE_URL: _database, ...inherited } = process.env;
  const npm = spawn("npm", ["start", "--", "--port", "0", "--data", operator.folder], {
    env: { ...inherited, ACCESSIO_OFFLINE: "1", NODE_OPTIONS: "" },
  });
  let output = "";
  npm.stdout.on("data", (text) => {
    output += text;
  });
  await expect.poll(() => output, { timeout: 120_000 }).toContain("Ctrl-C stops it.");
  npm.kill("SIGTERM");
  await expect.poll(() => existsSync(pidFile(operator.folder)), { timeout: 30_000 }).toBe(false);
});
