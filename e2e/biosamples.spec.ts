import { readFileSync } from "node:fs";
import { addLab } from "#testing/biosamples";
import { addCurator, addPerson } from "#testing/people";
import { alertOf, expect, expectAccessible, heading, open, test } from "./fixtures";
import { ReviewPage } from "./pages/review";
import { Wizard } from "./pages/wizard";

test("a lab member submits a sample and its new donor, and a curator releases both", async ({
  browse,
  site,
}) => {
  const { person, human, mouse, source, lab } = await addLab(site);
  const page = await browse(person);
  const wizard = new Wizard(page);
  await page.goto("/submit/biosamples");
  await wizard.field("Kind of sample").selectOption("tissue");
  await wizard.fill({ "Term id": "UBERON:0002107", "Term name": "liver" });
  await wizard.pick("Organism", mouse, "Mus musculus");

  await wizard.field("Donor").fill("nobody by this name");
  await page.getByRole("option", { name: "Create a new human donor" }).click();
  const dialog = new Wizard(page, page.getByRole("dialog"));
  await dialog.press("Create and choose it");
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("Choose an organism");
  await expectAccessible(page);
  await dialog.pick("Organism", human, "Homo sapiens");
  await dialog.press("Create and choose it");
  await expect(page.getByRole("button", { name: /^Remove Human \(ACCDO/ })).toBeVisible();
  await expect(wizard.field("Term name")).toHaveValue("liver");

  await wizard.continueTo("Origin");
  await wizard.pick("Source", source, "Source");
  for (const step of ["Preparation", "Model organisms", "Lab and award", "Check your answers"]) {
    await expectAccessible(page);
    await wizard.continueTo(step);
  }
  await wizard.press("Submit for review");
  await page.getByRole("link", { name: "Follow the review" }).click();
  await expect(page.getByRole("main")).toContainText(
    "The sample's organism is “Mus musculus”, but its donor's is “Homo sapiens”.",
  );
  const reviewAddress = page.url();

  await page.getByRole("link", { name: "Edit", exact: true }).click();
  await page.getByRole("link", { name: "Edit JSON" }).click();
  const editor = page.getByLabel("Properties, as JSON");
  const json = (await editor.inputValue()).replace(mouse, human);
  await editor.fill(json.replace("UBERON:", "no colon "));
  await wizard.press("Save");
  await expect(alertOf(page)).toContainText("biosample_term_id: Term id must be");
  await expect(editor).toHaveValue(/no colon/);
  await expectAccessible(page);
  await editor.fill(json);
  await wizard.press("Save");
  await expect(page.getByRole("main")).toContainText("Your changes were saved.");
  await expect(page.getByText("Probably wrong")).toBeHidden();

  const curator = await browse(await addCurator(site));
  await open(curator, reviewAddress);
  await new ReviewPage(curator).decide("Release");
  await expect(curator.getByRole("dialog")).toContainText(
    /1 linked record will be released too.*Human donor/,
  );
  await expectAccessible(curator);
  await curator.getByRole("dialog").getByRole("button", { name: "Release" }).click();
  await expect(curator.getByRole("main")).toContainText("2 records were released.");

  const visitor = await browse();
  await open(visitor, `/biosamples/?lab.name=${lab}`);
  await visitor.getByRole("link", { name: "liver, tissue" }).click();
  await visitor.getByRole("link", { name: /^Human \(ACCDO/ }).click();
  await expect(new ReviewPage(visitor).panel("Linked from")).toContainText("liver, tissue");
  await expectAccessible(visitor);
});

test("an upload is checked, corrected, imported, and found in a table that can be taken away", async ({
  browse,
  site,
  request,
}) => {
  const { person, human, source, lab } = await addLab(site);
  const page = await browse(person);
  await open(page, "/biosamples/");
  await page.getByRole("link", { name: "Import", exact: true }).click();
  const [template] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "CSV", exact: true }).click(),
  ]);
  expect(readFileSync(await template.path(), "utf8")).toMatch(/^biosample_type,biosample_term_id,/);
  await expectAccessible(page);

  async function upload(secondKind) {
    const rows = [
      "Kind of sample;Term id;Organism;Source;Lot id",
      `tissue;UBERON:1;${human};${source};B`,
      `${secondKind};UBERON:2;${human};${source};A`,
    ];
    await page.getByLabel("Files", { exact: true }).setInputFiles({
      name: "spring.csv",
      mimeType: "text/csv",
      buffer: Buffer.from(rows.join("\r\n")),
    });
    await page.getByRole("button", { name: "Check the files" }).click();
  }
  await upload("blob");
  await expect(
    page.getByLabel("Kind of sample in row 3", { exact: true }),
  ).toHaveAccessibleDescription(/^Kind of sample must be one of/);
  await expectAccessible(page);
  await page.getByRole("link", { name: "Back to the import" }).click();
  await upload("DNA");
  await expect(page.getByRole("main")).toContainText("Ready to import 2 biosamples.");
  await page.getByRole("button", { name: "Go ahead" }).click();
  await expect(page.getByRole("main")).toContainText("Imported 2 biosamples.");

  await open(page, `/search/?q=${lab}`);
  await page.getByRole("link", { name: "Biosamples 2" }).click();
  await expect(page.getByRole("main").getByRole("status")).toHaveText("2 biosamples");
  await page.getByRole("link", { name: "Table" }).click();
  await page.getByText("Choose columns").click();
  await page.getByRole("checkbox", { name: "Lot id" }).check();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Show these columns" }).click();
  await page.getByRole("link", { name: "Lot id" }).click();
  await expect(page.getByRole("row").nth(1).getByRole("cell").last()).toHaveText("A");
  const [report] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Download all 2 as TSV" }).click(),
  ]);
  expect(readFileSync(await report.path(), "utf8")).toMatch(/\tLot id\r\n.*\tA\r\n.*\tB\r\n$/);
  const address = await page.locator('[data-copyable="API address"]').innerText();
  const { "@graph": hits } = await (
    await request.get(address, { headers: { authorization: person.authorization } })
  ).json();
  expect(hits.map(({ lot_id }) => lot_id)).toEqual(["A", "B"]);
});

test("an administrator adds someone to a lab on its page", async ({ browse, site }) => {
  const { adminPerson, lab } = await addLab(site);
  const person = await addPerson(site);
  const page = await browse(person);
  expect((await page.goto("/submit/biosamples")).status()).toBe(403);
  const admin = await browse(adminPerson);
  await open(admin, `/labs/${lab}/`);
  await admin.getByRole("link", { name: "Manage" }).click();
  await admin.getByLabel("Username or email address").fill(person.user.username);
  await admin.getByRole("button", { name: "Give the role" }).click();
  await expect(new ReviewPage(admin).panel("Members")).toContainText(person.user.name);
  await expectAccessible(admin);
  await page.reload();
  await expect(heading(page)).toHaveText("The sample");
});

test("the API reference can be browsed", async ({ browse }) => {
  const page = await browse();
  await open(page, "/api/docs");
  await page.getByRole("link", { name: "Biosamples", exact: true }).last().click();
  await page.getByText("/biosamples/{name}/@@release").click();
  await expect(page.getByRole("row", { name: /^donor / })).toContainText("link to Donor");
  await expectAccessible(page);
});
