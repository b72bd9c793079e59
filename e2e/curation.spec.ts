import { apiClient } from "#testing/api";
import { addCurator, addPerson, uniqueName } from "#testing/people";
import { serviceAnswers } from "#testing/services";
import { alertOf, expect, expectAccessible, heading, open, test } from "./fixtures";
import { ReviewPage } from "./pages/review";

test("the queue sorts and pages in its address, and decides in bulk after asking", async ({
  browse,
  site,
}) => {
  const owner = apiClient(site, await addPerson(site));
  const batch = uniqueName("Batch");
  for (let number = 10; number < 37; number++)
    await owner.create(
      "/services/",
      await serviceAnswers(site, { service_name: `${batch} ${number}` }),
    );
  const page = await browse(await addCurator(site));
  const first = page.getByRole("rowheader").first();
  await open(page, `/curate?q=${batch}`);
  await page.getByRole("link", { name: "Next" }).click();
  await expect(page.getByRole("rowheader")).toHaveCount(2);
  await page.getByRole("button", { name: "Record" }).click();
  await expect(page).toHaveURL(/sort=display_title$/);
  await page.getByRole("button", { name: "Record" }).click();
  await expect(first).toContainText(`${batch} 36`);
  await open(page, page.url());
  await expect(first).toContainText(`${batch} 36`);

  for (const number of [35, 36]) await page.getByLabel(`Select ${batch} ${number}`).check();
  await page.getByRole("button", { name: "Approve" }).click();
  await expect(page.getByRole("dialog")).toContainText("Approve: 2 records");
  await expectAccessible(page);
  await page.getByRole("dialog").getByRole("button", { name: "Approve" }).click();
  await expect(page.getByRole("main")).toContainText("2 records were approved.");
  await expect(first).toContainText(`${batch} 34`);
  await page.getByRole("link", { name: "Approved 2" }).click();
  await expect(page.getByRole("rowheader")).toHaveCount(2);
});

test("a curator is told when a record changed after they opened it", async ({ browse, site }) => {
  const owner = apiClient(site, await addPerson(site));
  const service = await owner.create("/services/", await serviceAnswers(site));
  const page = await browse(await addCurator(site));
  const review = await ReviewPage.fromQueue(page, service.title);
  await owner.patch(service["@id"], { host_institute: "Slipped in" });
  await review.decide("Approve");
  await expect(alertOf(page)).toContainText("has changed since you opened it");
  await expect(review.panel("The record")).toContainText("Slipped in");
  await review.expectStatus("Submitted");
  await review.decide("Approve");
  await review.expectStatus("Approved");
  await review.decide("Deprecate", "Replaced.");
  await review.expectStatus("Deprecated");
});

test("a read key looks but cannot edit, and revoking it ends its session", async ({
  browse,
  site,
}) => {
  const person = await addPerson(site);
  const service = await apiClient(site, person).create("/services/", await serviceAnswers(site));
  const owner = await browse(person);
  await open(owner, `/review/${service.accession}`);
  await owner.getByText("Issue another key").click();
  await owner.getByLabel("Label").fill("Auditor");
  await owner.getByLabel("What it may do").selectOption("Read only");
  await owner.getByRole("button", { name: "Issue the key" }).click();
  const key = await owner.locator("[data-copyable=Key]").innerText();

  const reader = await browse();
  await open(reader, "/key");
  await reader.getByLabel("Key", { exact: true }).fill(key);
  await reader.getByRole("button", { name: "Open the record" }).click();
  await expect(heading(reader)).toHaveText(service.title);
  expect((await reader.goto(`/edit/${service.accession}`)).status()).toBe(403);
  await owner.getByRole("button", { name: "Revoke Auditor" }).click();
  await expect(owner.getByText("Revoked", { exact: true })).toBeVisible();
  expect((await reader.goto(`/review/${service.accession}`)).status()).toBe(403);
});

test("the catalogue filters on a phone, in the dark, and without JavaScript", async ({
  browse,
  site,
}) => {
  const curator = apiClient(site, await addCurator(site));
  const pair = uniqueName("Pair");
  for (const [suffix, topic] of [
    ["narrow", "topic_9004"],
    ["other", "topic_9002"],
  ]) {
    await curator.create(
      "/services/",
      await serviceAnswers(site, {
        service_name: `${pair} ${suffix}`,
        edam_topics: [topic],
        status: "approved",
      }),
    );
  }
  const phone = { viewport: { width: 360, height: 740 }, colorScheme: "dark" };
  for (const javaScriptEnabled of [true, false]) {
    const page = await browse(undefined, { ...phone, javaScriptEnabled });
    const check = () => javaScriptEnabled && expectAccessible(page);
    await page.goto("/");
    await check();
    await page.goto("/services/");
    await page.getByRole("searchbox").fill(pair);
    await page.keyboard.press("Enter");
    await expect(page.getByRole("main").getByRole("status")).toHaveText("2 services");
    await page.getByText("Filters", { exact: true }).click();
    await page.getByRole("link", { name: "Life at sea 1" }).click();
    await expect(page.getByRole("main").getByRole("status")).toHaveText("1 service");
    await check();
    await page.getByRole("link", { name: `${pair} narrow` }).click();
    await expect(heading(page)).toHaveText(`${pair} narrow`);
    await check();
  }
});
