import { apiClient } from "#testing/api";
import { addCurator, addPerson, uniqueName } from "#testing/people";
import { serviceAnswers } from "#testing/services";
import { alertOf, expect, expectAccessible, heading, open, signIn, test } from "./fixtures";
import { ReviewPage } from "./pages/review";
import { openDraft, Wizard } from "./pages/wizard";

test("pasting a bio.tools address offers to fill the form, and says what to mend", async ({
  browse,
}) => {
  const page = await browse();
  const wizard = new Wizard(page);
  await page.goto("/submit/services?step=service");
  await wizard.fill({ "Service name": "My own name" });
  await wizard.press("Back");
  const address = page.getByLabel("Already listed in bio.tools?");
  await address.fill("https://bio.tools/nonesuch");
  await expect(page.getByRole("main")).toContainText("bio.tools has no entry named “nonesuch”");
  await address.fill("https://bio.tools/DRIFT_COUNT_2.0/?tab=1");
  await expect(page.getByRole("main")).toContainText("Found DriftCount");
  await expectAccessible(page);
  await wizard.press("Fill in the form");
  await wizard.fill({
    "Your first name": "Sam",
    "Your last name": "Sample",
    "Your affiliation": "Example",
  });
  await wizard.continueTo("About the service");

  await expect(wizard.field("Service name")).toHaveValue("My own name");
  await expect(wizard.field("Description")).toHaveValue("Counts plankton for R&D.");
  await expect(page.getByRole("main")).toContainText(
    "“From a later release” is not in this site's EDAM release",
  );
  await expect(page.getByText("at least 50 characters (now 24)")).toBeVisible();
  await expectAccessible(page);
  await wizard.press("Use “Counting”");
  await expect(page.getByRole("button", { name: "Remove Counting" })).toBeVisible();
  await wizard.fill({ Description: "x".repeat(60) });
  await expect(page.getByText("at least 50 characters (now")).toBeHidden();
  await page.goto("/submit/services?step=links");
  await expect(wizard.field("Website")).toHaveValue("http://driftcount.example.org/");
  await expect(page.getByText("Website must start with https://.")).toBeVisible();
  await wizard.press("Use “https://”");
  await expect(wizard.field("Website")).toHaveValue("https://driftcount.example.org/");
  await expect(page.getByText("Website must start with https://.")).toBeHidden();
});

test("a service's page shows its bio.tools entry once the worker has fetched it", async ({
  browse,
  site,
}) => {
  const answers = await serviceAnswers(site, {
    biotools_url: "https://bio.tools/drift_count_2.0",
    status: "approved",
  });
  const service = await apiClient(site, await addCurator(site)).create("/services/", answers);
  const page = await browse();
  await expect(async () => {
    await page.goto(service["@id"]);
    await expect(page.getByRole("main")).toContainText("Takes Net haul number", { timeout: 500 });
  }).toPass();
  await expectAccessible(page);
});

test("the review step points out a likely duplicate, and leads to what is missing", async ({
  browse,
  site,
}) => {
  const existing = await apiClient(site, await addCurator(site)).create(
    "/services/",
    await serviceAnswers(site, { status: "approved" }),
  );
  const page = await browse();
  const wizard = await openDraft(
    page,
    "Service",
    "/submit/services",
    await serviceAnswers(site, { website_url: existing.website_url, host_institute: "" }),
  );
  await wizard.press("Submit for review");
  await alertOf(page).getByRole("link", { name: "Enter host institute" }).click();
  await expect(wizard.field("Host institute")).toBeFocused();
  await wizard.fill({ "Host institute": "Example" });
  await wizard.continueTo("Check your answers");
  await expect(page.getByRole("main")).toContainText(
    `${existing.title} (${existing.accession}) has the same website`,
  );
});

test("a lost connection keeps the answers, and a second tab cannot submit them again", async ({
  browse,
  site,
}) => {
  const answers = await serviceAnswers(site);
  const page = await browse();
  const wizard = await openDraft(page, "Service", "/submit/services", answers);
  const twin = await page.context().newPage();
  await twin.goto(page.url());
  await expect(heading(twin)).toHaveText("Check your answers");

  await page.context().setOffline(true);
  await wizard.press("Submit for review");
  await expect(alertOf(page)).toContainText("What you typed is still here");
  await page.context().setOffline(false);
  await wizard.press("Submit for review");
  await expect(heading(page)).toHaveText("Service submitted");
  await new Wizard(twin).press("Submit for review");
  await expect(twin).toHaveURL(page.url());
  expect(
    await apiClient(site, await addCurator(site)).titles(`/services/?q=${answers.service_name}`),
  ).toHaveLength(1);

  await page.goto("/submit/services?step=service");
  await expect(wizard.field("Service name")).toHaveValue("");
});

test("someone signed in saves an unfinished draft, and finds it in another browser", async ({
  browse,
  site,
}) => {
  const person = await addPerson(site);
  const name = uniqueName("Draft");
  const first = await browse(person);
  await first.goto("/submit/services?step=service");
  await new Wizard(first).fill({ "Service name": name });
  await new Wizard(first).press("Save to my account and finish later");
  await expect(heading(first)).toHaveText("Draft saved");

  const second = await browse(person);
  await open(second, "/my");
  await expectAccessible(second);
  await second.getByRole("link", { name, exact: true }).click();
  await new ReviewPage(second).expectStatus("Draft");
  await new ReviewPage(second).decide("Submit for review");
  await expect(alertOf(second)).toContainText("Enter a description");
});

test("an edit that meets someone else's keeps both", async ({ browse, site }) => {
  const person = await addPerson(site);
  const owner = apiClient(site, person);
  const service = await owner.create("/services/", await serviceAnswers(site));
  const page = await browse(person);
  const wizard = new Wizard(page);
  await page.goto(`/edit/${service.accession}`);
  await wizard.change("Year established", "1999");
  await apiClient(site, await addCurator(site)).patch(service["@id"], {
    host_institute: "Set by a curator",
  });
  await wizard.press("Submit for review");
  await expect(alertOf(page)).toContainText("has changed since you opened it");
  await wizard.press("Load the latest version and keep my changes");
  await expect(page.getByRole("main")).toContainText("Set by a curator");
  await wizard.press("Submit for review");
  await expect(page.getByRole("main")).toContainText("Your changes were saved.");
  expect((await owner.get(service["@id"])).body).toMatchObject({
    year_established: 1999,
    host_institute: "Set by a curator",
  });
});

test("any other type gets the same wizard", async ({ browse, site }) => {
  const page = await browse(await addCurator(site));
  const wizard = new Wizard(page);
  await page.goto("/submit/service-categories");
  await wizard.fill({ Name: "Database" });
  await wizard.press("Continue");
  await expect(alertOf(page)).toContainText("“Database” is already taken");
  const name = uniqueName("Category");
  await wizard.fill({ Name: name });
  await wizard.continueTo("Check your answers");
  await wizard.press("Create the service category");
  await page.getByRole("link", { name: "See its page" }).click();
  await expect(heading(page)).toHaveText(name);
  await expectAccessible(page);
});

test("a draft is its writer's, outlives a lapsed sign-in, and can be discarded once saved", async ({
  browse,
  site,
}) => {
  const person = await addPerson(site);
  const page = await browse(person);
  const answers = await serviceAnswers(site);
  const wizard = await openDraft(page, "Service", "/submit/services", answers);
  await page.context().clearCookies();
  await wizard.press("Submit for review");
  await expect(alertOf(page)).toContainText("You have been signed out");
  await page.reload();
  await expect(heading(page)).toHaveText("Check your answers");
  await expect(page.getByRole("main")).not.toContainText(answers.service_name);

  await open(page, "/sign-in?next=/submit/services%3Fstep=review");
  await signIn(page, person.user.username);
  await expect(page.getByRole("main")).toContainText(answers.service_name);
  await wizard.press("Save to my account and finish later");
  await page.getByRole("link", { name: "Open the draft" }).click();
  await wizard.press("Discard this service");
  await expect(heading(page)).toHaveText("My work");
  await expect(page.getByRole("main")).not.toContainText(answers.service_name);
});

test("a picker takes an early Enter, and says when its text is not an answer", async ({
  browse,
}) => {
  const page = await browse();
  await page.goto("/submit/services?step=service");
  const topics = new Wizard(page).field("EDAM topics");
  // In one go, so that the page has no time between the last letter and Enter.
  await topics.evaluate((input) => {
    input.focus();
    document.execCommand("insertText", false, "molecules");
    input.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
  });
  await expect(page.getByRole("button", { name: "Remove Molecules" })).toBeVisible();
  await topics.fill("plankton");
  await topics.press("Tab");
  await expect(page.getByText("This text is not an answer")).toBeVisible();
});

test("a rejection's reason stands over the form, and an unsent reply outlives a reload", async ({
  browse,
  site,
}) => {
  const person = await addPerson(site);
  const service = await apiClient(site, person).create("/services/", await serviceAnswers(site));
  await apiClient(site, await addCurator(site)).post(`${service["@id"]}@@reject`, {
    reason: "Say who uses it.",
  });
  const page = await browse(person);
  await open(page, `/edit/${service.accession}`);
  await expect(page.getByRole("main")).toContainText("Say who uses it.");

  await open(page, `/review/${service.accession}`);
  const box = page.getByLabel("Write a comment");
  await box.fill("Mostly ecologists");
  await page.reload();
  await expect(box).toHaveValue("Mostly ecologists");
  await new ReviewPage(page).comment("Mostly ecologists.");
  await open(page, page.url());
  await expect(box).toHaveValue("");
});
