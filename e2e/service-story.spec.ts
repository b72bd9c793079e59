import { addCurator, mailTo, uniqueName } from "#testing/people";
import { alertOf, expect, expectAccessible, heading, open, test } from "./fixtures";
import { ReviewPage } from "./pages/review";
import { Wizard } from "./pages/wizard";

const DESCRIPTION =
  "Counts plankton in net hauls for R&D, and flags <b>odd</b> samples where p < 0.05.";
const LOGO =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><circle cx="4" cy="4" r="4" fill="teal"/></svg>';

test("a service goes from the wizard through rejection and approval to a second review", async ({
  browse,
  site,
  request,
}) => {
  const name = uniqueName("Haul");
  const contact = `${name.toLowerCase()}@example.org`;
  const submitter = await browse();
  const wizard = new Wizard(submitter);
  const curator = await browse(await addCurator(site));
  const visitor = await browse();
  let accession = "";
  let key = "";

  await test.step("a visitor fills in the wizard", async () => {
    await open(submitter, "/");
    await expectAccessible(submitter);
    await submitter.getByRole("link", { name: "Submit something" }).click();
    await expect(heading(submitter)).toHaveText("What would you like to submit?");
    await expectAccessible(submitter);
    await submitter.getByRole("link", { name: "Submit a service" }).click();

    await wizard.press("Continue");
    await expect(alertOf(submitter)).toBeFocused();
    await expect(submitter).toHaveTitle(/^Error: /);
    await expectAccessible(submitter);
    await alertOf(submitter).getByRole("link", { name: "Enter your last name" }).click();
    await expect(wizard.field("Your last name")).toBeFocused();
    await wizard.fill({
      "Your first name": "Sam",
      "Your last name": "Samplename",
      "Your affiliation": "Example University",
    });
    await wizard.continueTo("About the service");

    await wizard.fill({
      "Service name": name,
      Description: DESCRIPTION,
      "Year established": "2021",
      Publications: "PMID: 12345678\ndoi:10.5555/haul.",
    });
    await expect(wizard.field("Toolbox name")).toBeHidden();
    await wizard.tick("Database", "Part of a toolbox");
    await wizard.fill({ "Toolbox name": "Sea tools" });
    await wizard.pick("EDAM topics", "genomes", "Plankton genomes");
    await wizard.pick("EDAM operations", "enumer", "Counting");
    await wizard.field("Logo").setInputFiles({
      name: "logo.png",
      mimeType: "image/png",
      buffer: Buffer.from("not an image"),
    });
    await expect(wizard.field("Logo")).toHaveAccessibleDescription(/not a PNG, JPEG or SVG/);
    await wizard
      .field("Logo")
      .setInputFiles({ name: "mine.svg", mimeType: "image/svg+xml", buffer: Buffer.from(LOGO) });
    await expect(submitter.getByText("logo.svg")).toBeVisible();
    await expectAccessible(submitter);
    await wizard.continueTo("Responsibilities");
  });

  await test.step("reload and Back lose nothing", async () => {
    await wizard.fill({ "Host institute": "Example Marine Station" });
    await submitter.reload();
    await expect(wizard.field("Host institute")).toHaveValue("Example Marine Station");
    await submitter.goBack();
    await expect(wizard.field("Description")).toHaveValue(DESCRIPTION);
    await expect(submitter.getByRole("button", { name: "Remove Plankton genomes" })).toBeVisible();
    await wizard.continueTo("Responsibilities");
  });

  await test.step("they finish, check their answers and submit", async () => {
    await wizard.tick("Associated partner", "Main centre");
    await wizard.fill({
      "About the associated partner": "Example Trust",
      "Public contact email": "help@example.org",
      "Internal contact name": "Inner Contact",
      "Internal contact email": contact,
    });
    await expectAccessible(submitter);
    await wizard.continueTo("Websites and links");
    await wizard.fill({
      Website: `https://${name}.example.org/`,
      "Terms of use": "https://example.org/terms",
    });
    await wizard.pick("Licence", "apache", "Apache-2.0");
    await expectAccessible(submitter);
    await wizard.continueTo("Key performance indicators");
    await wizard.tick("In place");
    await wizard.fill({ "Monitored since": "2022" });
    await expectAccessible(submitter);
    await wizard.continueTo("Discoverability and outreach");
    await expectAccessible(submitter);
    await wizard.continueTo("Consent");
    await wizard.press("Continue");
    await expect(alertOf(submitter)).toContainText("Give your consent");
    await wizard.tick("I consent");
    await expectAccessible(submitter);
    await wizard.continueTo("Check your answers");

    await expect(submitter.getByRole("main")).toContainText("12345678, 10.5555/haul");
    await wizard.change("Year established", "2019");
    await expectAccessible(submitter);
    await submitter.getByRole("button", { name: "Submit for review" }).dblclick();
    await expect(heading(submitter)).toHaveText("Service submitted");
    accession = await submitter.getByText(/^ACCSV\d+$/).innerText();
    key = await submitter.locator("[data-copyable=Key]").innerText();
    await expectAccessible(submitter);
    await submitter.reload();
    await expect(submitter.getByRole("main")).toContainText("The key was shown once");
    expect(await submitter.content()).not.toContain(key);
  });

  await test.step("the public cannot see it yet", async () => {
    expect((await visitor.goto(`/services/${accession}/`)).status()).toBe(403);
    await expect(heading(visitor)).toHaveText("You may not see this page");
    await expectAccessible(visitor);
  });

  await test.step("a curator rejects it, with a reason", async () => {
    await open(curator, `/curate?q=${name}`);
    await expect(curator.getByRole("row").filter({ hasText: name })).toHaveCount(1);
    await expectAccessible(curator);
    const review = await ReviewPage.fromQueue(curator, name);
    await expect(review.panel("The record")).toContainText(contact);
    await review.decide("Start review");
    await review.expectStatus("Under review");
    await review.comment("Who hosts this?");
    await expectAccessible(curator);
    await review.decide("Reject", "");
    await expect(curator.getByLabel("Reason")).toHaveAccessibleDescription(/Give a reason/);
    await expectAccessible(curator);
    await curator.keyboard.press("Escape");
    await review.decide("Reject", "Please name the host in full.");
    await review.expectStatus("Rejected");
    expect((await mailTo(site, contact)).at(-1).body).toContain("Please name the host in full.");
  });

  await test.step("the submitter corrects it, and it is approved", async () => {
    await submitter.getByRole("link", { name: "Open the record" }).click();
    await expect(submitter.getByRole("main")).toContainText("Please name the host in full.");
    await new ReviewPage(submitter).comment("Corrected now.");
    await submitter.getByRole("link", { name: "Edit", exact: true }).click();
    await wizard.change("Host institute", "Example Marine Station, North Quay");
    await expectAccessible(submitter);
    await wizard.press("Submit for review");
    await new ReviewPage(submitter).expectStatus("Submitted");

    const review = await ReviewPage.fromQueue(curator, name);
    await expect(review.panel("Comments")).toContainText("Corrected now.");
    await review.decide("Approve");
    await review.expectStatus("Approved");
  });

  await test.step("anyone finds it by a broader topic, as a page and as JSON", async () => {
    await open(visitor, `/services/?q=${name}&edam_topics=topic_9001`);
    await expectAccessible(visitor);
    await visitor.getByRole("link", { name }).click();
    await expect(heading(visitor)).toHaveText(name);
    await expect(visitor.getByText(DESCRIPTION, { exact: true })).toBeVisible();
    await expect(visitor.getByRole("main").locator("img")).toHaveJSProperty("complete", true);
    expect(
      await visitor
        .getByRole("main")
        .locator("img")
        .evaluate((image) => image.naturalWidth),
    ).toBeGreaterThan(0);
    await expectAccessible(visitor);
    await visitor.reload();
    expect(await visitor.content()).not.toMatch(new RegExp(`${contact}|Samplename`));
    const reply = await request.get(visitor.url(), { headers: { accept: "application/ld+json" } });
    expect(await reply.json()).toMatchObject({
      "@context": "/terms/",
      accession,
      year_established: 2019,
      toolbox_name: "Sea tools",
      service_center: { short_name: "Main centre" },
    });
  });

  await test.step("an edit by key waits for a second review", async () => {
    const holder = await browse();
    await open(holder, "/key");
    await holder.getByLabel("Key", { exact: true }).fill("x".repeat(64));
    await holder.getByRole("button", { name: "Open the record" }).click();
    await expect(alertOf(holder)).toContainText("That key is not valid.");
    await expectAccessible(holder);
    await holder.getByLabel("Key", { exact: true }).fill(` ${key} `);
    await holder.getByRole("button", { name: "Open the record" }).click();
    await holder.getByRole("link", { name: "Edit", exact: true }).click();
    const edit = new Wizard(holder);
    await edit.change("Description", DESCRIPTION.replace("plankton", "copepods"));
    await edit.press("Submit for review");
    await new ReviewPage(holder).expectStatus("Submitted");
    await expectAccessible(holder);
    expect(await (await holder.reload()).text()).not.toContain(contact);

    await visitor.reload();
    await expect(visitor.getByText(DESCRIPTION, { exact: true })).toBeVisible();

    const review = await ReviewPage.fromQueue(curator, name);
    const changes = review.panel("Changes since version 1");
    await expect(changes.locator("del")).toHaveText(/plankton$/);
    await expect(changes.locator("ins")).toHaveText(/copepods$/);
    await expectAccessible(curator);
    await review.decide("Approve");
    await review.expectStatus("Approved");
    await visitor.reload();
    await expect(visitor.getByRole("main")).toContainText("Counts copepods");
  });
});
