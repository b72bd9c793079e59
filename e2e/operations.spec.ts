// What an institute relies on: backups, outside sign-in, its own settings, and the guards.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePort } from "#db/embedded/server";
import { apiClient } from "#testing/api";
import { addLab, textFile } from "#testing/biosamples";
import { accessio } from "#testing/command";
import { PICTURE } from "#testing/images";
import { serveMail, serveProxy } from "#testing/loopback";
import { serveOidc } from "#testing/oidc";
import { addAdministrator, basic, linkIn, mailTo, PASSWORD, uniqueName } from "#testing/people";
import { serviceAnswers } from "#testing/services";
import { alertOf, expect, expectAccessible, heading, open, signIn } from "./fixtures";
import { test } from "./operator";

const press = (page, name) => page.getByRole("button", { name }).click();

test("a backup of a running site restores into a new folder, with its files and keys", async ({
  operator,
  site,
  request,
}) => {
  const { member, person, lab, award } = await addLab(site);
  const body = { lab, award, document_type: "general protocol", attachment: textFile("Spin it") };
  const document = await member.create("/documents/", body);
  const file = join(operator.folder, "site.backup");
  const shared = { DATABASE_URL: process.env.TEST_DATABASE_URL };
  expect(await accessio(["backup", file], { env: shared })).toMatchObject({ code: 0 });

  const thesis = join(operator.folder, "thesis.txt");
  writeFileSync(thesis, "Years of work");
  expect((await accessio(["backup", thesis], { env: shared })).stderr).toMatch(/is not a backup/);
  expect(readFileSync(thesis, "utf8")).toBe("Years of work");
  expect(await accessio(["backup", file], { env: shared })).toMatchObject({ code: 0 });

  const cut = join(operator.folder, "cut.backup");
  writeFileSync(cut, readFileSync(file).subarray(0, -4));
  expect(await operator.run(["restore", cut])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^Nothing was restored.*cut short.*\n$/),
  });
  expect(await operator.run(["restore", file])).toMatchObject({ code: 0 });
  expect((await operator.run(["restore", file])).stderr).toMatch(/not empty/);
  const { url } = await operator.start(["--config", process.env.TEST_CONFIG]);
  const headers = { authorization: person.authorization };
  expect(await (await request.get(`${url}${document["@id"]}@@download`, { headers })).text()).toBe(
    "Spin it",
  );
  expect((await request.post(`${url}/documents/`, { headers, data: body })).status()).toBe(201);
});

test("people sign in through a provider, as newcomers or by connecting an account", async ({
  operator,
  browse,
}) => {
  const port = await freePort();
  const baseURL = `http://127.0.0.1:${port}`;
  const smtp = await serveMail();
  const provider = await serveOidc(`${baseURL}/api/auth/callback/login`, {
    nia: {
      given_name: "Nia",
      preferred_username: "nia@login",
      email: "nia@example.org",
      email_verified: true,
    },
    unchecked: { given_name: "Una", preferred_username: "una", email: "una@example.org" },
    olga: {
      given_name: "Olga",
      preferred_username: "olga2",
      email: "olga@example.org",
      email_verified: true,
    },
  });
  await operator.run([
    "user",
    "add",
    "olga",
    "--email",
    "olga@example.org",
    "--password",
    PASSWORD,
  ]);
  const settings = {
    signIn: { login: { title: "Sample Login", issuer: provider.url, clientId: "accessio" } },
  };
  const flags = [...operator.configure(settings), "--port", String(port)];
  expect((await operator.run(["start", ...flags])).stderr).toContain("needs ACCESSIO_LOGIN_SECRET");
  await operator.start(flags, { ACCESSIO_LOGIN_SECRET: "sample-secret", SMTP_URL: smtp.url });
  async function arrive(who) {
    provider.next = who;
    const page = await browse(undefined, { baseURL });
    await open(page, "/sign-in?next=/account");
    await press(page, "Continue with Sample Login");
    return page;
  }

  let page = await arrive("nia");
  await expect(page.getByLabel("Username")).toHaveValue("nia");
  expect(provider.asked.authorization.code_challenge_method).toBe("S256");
  await expectAccessible(page);
  await press(page, "Create the account");
  await expect(page.getByRole("banner")).toContainText("nia");
  page = await arrive("nia");
  await expect(page.getByRole("main")).toContainText("You can sign in with Sample Login");

  page = await arrive("unchecked");
  await press(page, "Create the account");
  await expect(page.getByRole("main")).toContainText("We have written to your address");
  await expect.poll(() => smtp.messages.flatMap(({ to }) => to)).toEqual(["una@example.org"]);
  await expect((await arrive("unchecked")).getByRole("main")).toContainText("We have written");

  page = await arrive("olga");
  await press(page, "Create the account");
  await expect(alertOf(page)).toContainText("That address is known here");
  await open(page, "/sign-in?next=/account");
  await signIn(page, "olga");
  await press(page, "Connect Sample Login");
  await expect(page.getByRole("main")).toContainText("You can sign in with Sample Login");
  await expect((await arrive("olga")).getByRole("banner")).toContainText("olga");

  await expect(alertOf(await arrive(undefined))).toContainText("was not completed");
  page = await browse(undefined, { baseURL });
  await open(page, "/sign-in");
  provider.close();
  await press(page, "Continue with Sample Login");
  await expect(alertOf(page)).toContainText(/not answering|not completed/);
  smtp.close();
});

test("a provider is reached through the proxy, and as its discovery document says", async ({
  operator,
  browse,
}) => {
  const port = await freePort();
  const baseURL = `http://127.0.0.1:${port}`;
  const proxy = await serveProxy();
  const people = { nia: { given_name: "Nia" } };
  const provider = await serveOidc(`${baseURL}/api/auth/callback/orcid`, people, {
    likeOrcid: true,
  });
  const signIn = { orcid: { title: "ORCID", issuer: provider.url, clientId: "accessio" } };
  await operator.start([...operator.configure({ signIn }), "--port", String(port)], {
    ACCESSIO_ORCID_SECRET: "sample-secret",
    http_proxy: proxy.url,
    no_proxy: "example.org",
  });
  provider.next = "nia";
  const page = await browse(undefined, { baseURL });
  await open(page, "/sign-in");
  expect(proxy.requests).toEqual([]);
  await press(page, "Continue with ORCID");
  await expect(page.getByLabel("First name")).toHaveValue("Nia");
  const { authorization, token } = provider.asked;
  expect([authorization.code_challenge, token.code_verifier]).toEqual([undefined, undefined]);
  expect([authorization.nonce, token.client_secret]).toEqual([expect.any(String), "sample-secret"]);
  expect(new Set(proxy.requests.map(({ line }) => line.replace(provider.url, "")))).toEqual(
    new Set(["GET /.well-known/openid-configuration", "POST /token", "GET /me"]),
  );
  provider.close();
  proxy.close();
});

test("the settings choose the name, the logo and the catalogues", async ({ operator, browse }) => {
  writeFileSync(join(operator.folder, "logo.png"), PICTURE);
  const { url } = await operator.start(
    operator.configure({
      siteName: "Sample Hub",
      logo: "logo.png",
      catalogues: ["services", "models"],
    }),
  );
  const page = await browse(undefined, { baseURL: url });
  await open(page, "/");
  await expect(page.getByRole("banner")).toContainText("Sample Hub");
  await expect(page.getByRole("banner").locator("img")).toHaveJSProperty("naturalWidth", 900);
  await expect(page.getByRole("navigation", { name: "Main" }).getByRole("link")).toHaveText([
    "Services",
    "Models",
    "Search",
    "Submit",
  ]);
  expect((await page.goto("/datasets/")).status()).toBe(404);
});

test("an administrator finds a deletion in the log and undoes it", async ({ browse, site }) => {
  const person = await addAdministrator(site);
  const name = uniqueName("Category");
  const category = await apiClient(site, person).create("/service-categories/", { name });
  await apiClient(site, person).send("DELETE", category["@id"]);
  const page = await browse(person);
  for (const path of ["", "/jobs", "/sources", "/events"]) {
    await open(page, `/admin${path}`);
    await expectAccessible(page);
  }
  await page.getByLabel("Record's name").fill(name);
  await page.getByLabel("What happened").selectOption("Deleted");
  await press(page, "Search");
  await expect(page.getByRole("row")).toHaveCount(2);
  await open(page, `/admin/deleted?q=${name}`);
  await expectAccessible(page);
  await press(page, `Restore ${name}`);
  await expect(page.getByRole("main")).toContainText("No deleted records");
  await open(page, "/admin/sources");
  await press(page, "Sync now bio.tools");
  await expect(page.getByRole("main")).toContainText("It is being fetched");
});

test("a lost key is replaced by a link to the internal contact", async ({ browse, site }) => {
  const email = `${uniqueName("contact")}@example.org`;
  const service = await apiClient(site).create(
    "/services/",
    await serviceAnswers(site, { internal_contact_email: email }),
  );
  const page = await browse();
  await open(page, "/key");
  await page.getByRole("link", { name: "Get a new key by mail" }).click();
  await page.getByLabel("Accession").fill(service.accession.toLowerCase());
  await press(page, "Send the link");
  await expect(page.getByRole("status")).toContainText("If there is such a record");
  await open(page, linkIn((await mailTo(site, email)).at(-1)));
  await press(page, "Show my new key");
  const key = /[\w-]{64}/.exec(await page.getByRole("status").innerText())[0];
  await open(page, "/key");
  await page.getByLabel("Key").fill(key);
  await press(page, "Open the record");
  await expect(heading(page)).toHaveText(service.service_name);
});

test("pages run only their own scripts, files none, and requests can be traced", async ({
  operator,
  browser,
}) => {
  const added = JSON.parse(
    (await operator.run("user add ida --email ida@example.org --key".split(" "))).stdout,
  );
  const server = await operator.start([], { ACCESSIO_LOG_LEVEL: "debug" });
  const page = await browser.newPage({ baseURL: server.url });
  await page.route("/", async (route) => {
    const response = await route.fetch();
    await route.fulfill({
      response,
      body: (await response.text()).replace(
        "<main",
        "<script>window.injected = true</script><main",
      ),
    });
  });
  await open(page, "/");
  expect(await page.evaluate(() => window.injected)).toBeUndefined();

  const headers = { authorization: basic(added), "x-request-id": "trace-1" };
  expect((await page.request.get("/counts", { headers })).headers()).toMatchObject({
    "content-security-policy": expect.stringContaining("sandbox"),
    "x-content-type-options": "nosniff",
    "x-request-id": "trace-1",
  });
  await page.request.get("/key/review/hidden-token?q=hidden-words");
  const entries = () =>
    server.output.stderr
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  await expect.poll(entries).toContainEqual(expect.objectContaining({ path: "/key/review/…" }));
  expect(entries()).toContainEqual(expect.objectContaining({ requestId: "trace-1", status: 200 }));
  expect(server.output.stderr).not.toMatch(
    new RegExp(`hidden-|${added.secret}|${headers.authorization.slice(6, 30)}`),
  );
  await page.close();
});
