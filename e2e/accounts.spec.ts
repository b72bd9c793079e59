import {
  addAdministrator,
  addPerson,
  basic,
  linkIn,
  mailTo,
  PASSWORD,
  uniqueName,
} from "#testing/people";
import { alertOf, expect, expectAccessible, heading, open, signIn, test } from "./fixtures";

test("someone signs up, an administrator passes on their link, and they reset their password", async ({
  browse,
  site,
}) => {
  const username = uniqueName("joiner");
  const email = `${username}@example.org`;
  const page = await browse();
  await open(page, "/sign-up");
  for (const [label, value] of [
    ["First name", "Sample"],
    ["Username", username],
    ["Email address", email],
    ["Password", "short"],
  ]) {
    await page.getByLabel(label, { exact: true }).fill(value);
  }
  await page.getByRole("button", { name: "Create the account" }).click();
  await expect(alertOf(page)).toContainText("at least 8 characters");
  await expect(page.getByLabel("Username", { exact: true })).toHaveValue(username);
  await expectAccessible(page);
  await page.getByLabel("Password").fill(PASSWORD);
  await page.getByRole("button", { name: "Create the account" }).click();
  await expect(heading(page)).toHaveText("Sign in");
  await signIn(page, email);
  await expect(page.getByRole("banner")).toContainText(username);

  const admin = await browse(await addAdministrator(site));
  await open(admin, "/admin/outbox");
  const message = admin.getByRole("listitem").filter({ hasText: email });
  await message.getByText("Confirm your email address", { exact: false }).first().click();
  await expectAccessible(admin);
  await open(page, /http\S+confirm\S+/.exec(await message.innerText())[0]);
  await page.getByRole("button", { name: "Confirm my address" }).click();
  await expect(heading(page)).toHaveText("Account");
  await expect(page.getByText("Not confirmed")).toBeHidden();

  const elsewhere = await browse();
  await open(elsewhere, "/forgot-password");
  await elsewhere.getByLabel("Email address").fill(email);
  await elsewhere.getByRole("button", { name: "Send the link" }).click();
  await expect(elsewhere.getByRole("main")).toContainText("If that address has an account");
  await open(elsewhere, linkIn((await mailTo(site, email)).at(-1)));
  await elsewhere.getByLabel("New password").fill("another pass phrase");
  await elsewhere.getByRole("button", { name: "Set the password" }).click();
  await expect(heading(elsewhere)).toHaveText("Sign in");
  await signIn(elsewhere, username);
  await expect(alertOf(elsewhere)).toContainText("The username or password is wrong.");
  await expectAccessible(elsewhere);
  await signIn(elsewhere, username, "another pass phrase");
  await expect(elsewhere.getByRole("banner")).toContainText(username);
  await page.reload();
  await expect(heading(page)).toHaveText("Sign in");
});

test("a promotion, a demotion and a removal each apply to the next request", async ({
  browse,
  site,
}) => {
  const person = await addPerson(site);
  const page = await browse(person);
  const admin = await browse(await addAdministrator(site));
  const queueStatus = async () => (await page.goto("/curate")).status();
  async function setCurator(checked) {
    await open(admin, `/admin/users?q=${person.user.username}`);
    await admin.getByRole("checkbox", { name: "Curator" }).setChecked(checked);
    await admin.getByRole("button", { name: "Save" }).click();
    await expect(admin.getByText("Saved.")).toBeVisible();
  }

  expect([
    await queueStatus(),
    (await page.goto("/admin/users")).status(),
    (await page.goto("/admin/outbox")).status(),
  ]).toEqual([403, 403, 403]);
  await setCurator(true);
  await expectAccessible(admin);
  expect(await queueStatus()).toBe(200);
  await setCurator(false);
  expect(await queueStatus()).toBe(403);
  await admin.getByRole("button", { name: "Remove" }).click();
  await expect(admin.getByText("Nobody matches")).toBeVisible();
  await page.goto("/account");
  await expect(heading(page)).toHaveText("Sign in");
});

test("the account page makes and revokes access keys, and changes the password", async ({
  browse,
  site,
  request,
}) => {
  const person = await addPerson(site);
  const page = await browse();
  await page.goto("/account");
  await signIn(page, person.user.username);
  await page.getByLabel("Label").fill("Nightly script");
  await page.getByRole("button", { name: "Create a key" }).click();
  const [key, secret] = [
    await page.locator('[data-copyable="Key id"]').innerText(),
    await page.locator("[data-copyable=Secret]").innerText(),
  ];
  await expectAccessible(page);
  const status = async () =>
    (await request.get("/users/", { headers: { authorization: basic({ key, secret }) } })).status();
  expect(await status()).toBe(200);
  await page.getByRole("button", { name: "Revoke Nightly script" }).click();
  await expect(page.getByText("Revoked", { exact: true })).toBeVisible();
  expect(await status()).toBe(401);

  await page.getByLabel("Current password").fill(PASSWORD);
  await page.getByLabel("New password").fill("another pass phrase");
  await page.getByRole("button", { name: "Change the password" }).click();
  await expect(page.getByRole("main")).toContainText("Your password is changed");
  await page.getByRole("banner").getByText(person.user.username).click();
  await page.getByRole("button", { name: "Sign out" }).click();
  await expect(page.getByRole("banner").getByRole("link", { name: "Sign in" })).toBeVisible();
});

test("a sign-in cookie writes from this site only", async ({ browse, site }) => {
  const person = await addPerson(site);
  const { request } = await browse(person);
  const rename = async (headers) =>
    (
      await request.patch(`/${person.user.uuid}`, { data: { first_name: "Renamed" }, headers })
    ).status();
  expect(await rename({ origin: "http://other.test" })).toBe(403);
  expect(await rename({ "sec-fetch-site": "same-site" })).toBe(403);
  expect(await rename({ origin: site.env.url })).toBe(200);
});
