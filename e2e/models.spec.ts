import { readFileSync } from "node:fs";
import { apiClient } from "#testing/api";
import { OTHER_SBML, refitted, sbml, upload } from "#testing/models";
import { addCurator, addPerson, mailTo, uniqueName } from "#testing/people";
import { alertOf, expect, expectAccessible, heading, open, test } from "./fixtures";
import { ReviewPage } from "./pages/review";
import { Wizard } from "./pages/wizard";

async function chooseFile(page, content, expected = /Valid SBML/) {
  await page
    .getByLabel("Model file")
    .and(page.locator("input"))
    .setInputFiles({ name: "chain.xml", mimeType: "text/xml", buffer: Buffer.from(content) });
  await expect(page.getByRole("main")).toContainText(expected, { timeout: 30_000 });
}

async function uploadRevision(page, path, content, comment) {
  await open(page, path);
  await page.getByRole("link", { name: "Upload a revision" }).click();
  await chooseFile(page, content);
  await page.getByLabel("What has changed").fill(comment);
  await page.getByRole("button", { name: "Upload the revision" }).click();
}

async function confirmStep(page, label) {
  await page.getByRole("button", { name: label }).click();
  await page.getByRole("dialog").getByRole("button", { name: label }).click();
}

test("a model goes from upload through sharing, revision, rejection and publication to a visitor", async ({
  browse,
  site,
}) => {
  test.slow();
  const [ownerPerson, friendPerson, curatorPerson] = [
    await addPerson(site),
    await addPerson(site),
    await addCurator(site),
  ];
  const name = uniqueName("Chain");
  const owner = await browse(ownerPerson);
  const wizard = new Wizard(owner);

  await open(owner, "/submit/models");
  await chooseFile(owner, sbml().replace("<ci>A</ci>", "<ci>Z</ci>"), /Line \d+: .*'Z'/);
  await chooseFile(owner, sbml(), /Valid SBML L2V4: A sample chain, 3 species, 2 reactions/);
  await expectAccessible(owner);
  await owner.reload();
  await wizard.continueTo("About the model");
  await wizard.fill({ Name: name });
  await wizard.pick("Publications", "99900001", "A sample paper on invented cells & p < 0.05.");
  await wizard.continueTo("Annotations and files");
  await wizard.continueTo("Check your answers");
  await wizard.press("Create the model");
  await owner.getByRole("link", { name: "See its page" }).click();
  await expect(heading(owner)).toHaveText(name);
  await expect(owner.getByRole("img", { name: /reaction network/ })).toBeVisible();
  await expect(owner.getByRole("main")).toContainText("Sample S, Example C (2021)");
  await expectAccessible(owner);
  const path = new URL(owner.url()).pathname;

  await owner.getByRole("link", { name: "Sharing" }).click();
  await owner.getByLabel("Username or email address").fill(friendPerson.user.email);
  await owner.getByLabel("What they may do").selectOption("write");
  await wizard.press("Share");
  await expect(
    owner.getByRole("listitem").filter({ hasText: friendPerson.user.name }),
  ).toContainText("Can read every revision so far, and future ones. Can upload revisions");
  await expectAccessible(owner);

  const friend = await browse(friendPerson);
  await uploadRevision(friend, path, refitted(7), "A faster first step");
  await friend.getByRole("link", { name: "What changed in revision 2" }).click();
  await expect(friend.getByRole("main")).toContainText("Value: 1 → 7");
  await expectAccessible(friend);

  const curator = await browse(curatorPerson);
  expect((await curator.goto(path)).status()).toBe(403);
  await open(owner, path);
  await confirmStep(owner, "Begin curation");
  await expect(owner.getByText("This model is under curation")).toBeVisible();
  await expect(owner.getByRole("link", { name: "Upload a revision" })).toHaveCount(0);
  const review = await ReviewPage.fromQueue(curator, name);
  await expect(review.panel("In the model, since revision 1")).toContainText("Value: 1 → 7");
  await expectAccessible(curator);
  await review.decide("Reject", "Seven is too fast.");
  await expect(curator).toHaveURL(/\/curate/);
  expect((await mailTo(site, ownerPerson.user.email)).at(-1).body).toContain("Seven is too fast.");

  await uploadRevision(owner, path, refitted(3), "Slower, as asked");
  await confirmStep(owner, "Begin curation");
  await expect(owner.getByText("This model is under curation")).toBeVisible();
  await ReviewPage.fromQueue(curator, name);
  await confirmStep(curator, "Publish");
  await review.expectStatus("Published");

  const visitor = await browse(undefined, {
    javaScriptEnabled: false,
    viewport: { width: 390, height: 800 },
  });
  await visitor.goto(`/models/?q=${name}`);
  await visitor.getByRole("link", { name }).click();
  await expect(visitor.getByRole("main")).not.toContainText("A faster first step");
  const download = visitor.waitForEvent("download");
  await visitor.getByRole("link", { name: "chain.xml" }).click();
  expect(readFileSync(await (await download).path(), "utf8")).toBe(refitted(3));
});

test("a visitor uploads with a name and an address", async ({ browse }) => {
  const page = await browse();
  const wizard = new Wizard(page);
  await open(page, "/submit/models");
  await chooseFile(page, sbml());
  for (const step of ["About the model", "Annotations and files", "The submitter"])
    await wizard.continueTo(step);
  await wizard.fill({
    "Your name": "A Sample Visitor",
    "Your email address": "modeller@example.org",
  });
  await wizard.continueTo("Check your answers");
  await wizard.press("Create the model");
  await expect(heading(page)).toHaveText("Model submitted");
  await expect(page.getByRole("main")).toContainText(/ACCMD\d+/);
});

test("an unrelated revision is confirmed, then deleted; a reviewer link opens the model until it is revoked", async ({
  browse,
  site,
}) => {
  const person = await addPerson(site);
  const model = await upload(apiClient(site, person));
  const owner = await browse(person);
  await uploadRevision(owner, model["@id"], OTHER_SBML, "Rewritten");
  await expect(alertOf(owner)).toContainText("seems to be another model");
  await expect(owner.getByLabel("What has changed")).toHaveValue("Rewritten");
  await owner.getByLabel("It is meant as a revision").check();
  await owner.getByRole("button", { name: "Upload the revision" }).click();
  await expect(heading(owner)).toHaveText("Another sample");
  await owner.getByRole("button", { name: "Delete this revision" }).click();
  await expect(heading(owner)).toHaveText("A sample chain");

  await owner.getByRole("link", { name: "Sharing" }).click();
  await owner.getByLabel("Who it is for").fill("Journal of Examples");
  await owner.getByRole("button", { name: "Make a link" }).click();
  const link = await owner.locator("[data-copyable]").textContent();
  const reviewer = await browse();
  await reviewer.goto(link);
  await expect(heading(reviewer)).toHaveText("A sample chain");
  await owner.getByRole("button", { name: "Revoke" }).click();
  await expect(owner.getByText("Revoked")).toBeVisible();
  expect((await reviewer.reload()).status()).toBe(403);
  await reviewer.goto(link);
  await expect(heading(reviewer)).toHaveText("This link no longer works");
});
