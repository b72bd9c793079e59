import { readFileSync } from "node:fs";
import { apiClient } from "#testing/api";
import { addDataset, addUser, importInto, setRole, tablesIn } from "#testing/datasets";
import { addAdministrator, PASSWORD, uniqueName } from "#testing/people";
import { alertOf, expect, expectAccessible, heading, open, signIn, test } from "./fixtures";
import { ReviewPage } from "./pages/review";
import { Wizard } from "./pages/wizard";

const TREES = [
  "Tag;Species;Collectors;Date;Lat;Long;Girth (cm);Soil",
  "T-1;Quercus exempli;Sample, S.;2021-05-04;50,5;8,25;31,5;loam",
  "T-2;Quercus exempli;Sample, S.;2021-05;50,6;8,3;44;clay",
  "T-3;Quercus exempli;Sample, S.;2021-05-04;150;8,3;12;sand",
].join("\r\n");

const main = (page) => page.getByRole("main");
const follow = (page, name) => page.getByRole("link", { name }).click();
const press = (page, name) => page.getByRole("button", { name }).click();

async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), follow(page, name)]);
  return readFileSync(await file.path());
}

async function signUp(page, username) {
  await open(page, "/sign-up");
  await new Wizard(page).fill({
    "First name": "Sample",
    Username: username,
    "Email address": `${username}@example.org`,
    Password: PASSWORD,
  });
  await press(page, "Create the account");
  await expect(heading(page)).toHaveText("Sign in");
  await signIn(page, username);
  await expect(page.getByRole("banner")).toContainText(username);
}

async function importTrees(page) {
  const wizard = new Wizard(page);
  await follow(page, /^Import$/);
  await expect(heading(page)).toHaveText("Choose a file");
  await page
    .locator("input[type=file]")
    .setInputFiles({ name: "trees.csv", mimeType: "text/csv", buffer: Buffer.from(TREES) });
  await expect(main(page)).toContainText("trees.csv");
  await wizard.continueTo("Its columns");
  await expect(page.getByLabel("Import Lat as")).toHaveValue("decimalLatitude");
  await page.getByLabel("Import Girth (cm) as").selectOption("A new trait of this name");
  await page.reload();
  await expect(page.getByLabel("Import Girth (cm) as")).toHaveValue("trait:Girth (cm)");
  await expectAccessible(page);
  await wizard.continueTo("Check your answers");
  await wizard.tick("Skip those rows");
  await wizard.press("Check every row");
  await expect(page.getByRole("row", { name: /^4 Lat/ })).toContainText("90", { timeout: 30_000 });
  await expectAccessible(page);
  await press(page, "Go ahead");
  await expect(main(page)).toContainText("Imported all but", { timeout: 30_000 });
  expect(String(await download(page, "Download the bad rows"))).toMatch(/T-3.*sand/);
  await follow(page, "See the records");
}

async function createDataset(page, name) {
  const wizard = new Wizard(page);
  await open(page, "/submit/datasets");
  await wizard.fill({ "Short name": name, Title: `Oaks of ${name}` });
  await wizard.continueTo("Access and licence");
  await wizard.field("Licence").selectOption("CC-BY");
  await wizard.continueTo("Methods and references");
  await wizard.continueTo("Check your answers");
  await wizard.press("Create the dataset");
  await follow(page, "See its page");
  await expect(heading(page)).toHaveText(`Oaks of ${name}`);
  return new URL(page.url()).pathname;
}

test("records go from a new account's workspace, through sharing and a biocollection, to a visitor", async ({
  browse,
  site,
}) => {
  test.slow();
  const [username, name] = [uniqueName("botanist"), uniqueName("Wood")];
  const [friend, keeper] = [await addUser(site), await addUser(site)];
  const adminPerson = await addAdministrator(site);
  const herbarium = await keeper.create("/biocollections/", { acronym: uniqueName("H") });
  await apiClient(site, adminPerson).patch(herbarium["@id"], { managed: true });
  await setRole(apiClient(site, adminPerson), herbarium, keeper, "administrator");

  const page = await browse();
  await signUp(page, username);
  await open(page, "/datasets/");
  await follow(page, "My workspace");
  await expect(main(page)).toContainText("No records yet");
  const workspace = new URL(page.url()).pathname;
  await importTrees(page);
  await expect(page.getByRole("link", { name: "2 individuals" })).toBeVisible();
  await expect(page.getByRole("img", { name: /A map of 2 places.*Germany/ })).toBeVisible();
  await expectAccessible(page);

  const admin = await browse(adminPerson);
  await open(admin, `/admin/users?q=${username}`);
  await admin.getByLabel("Level").selectOption("full");
  await press(admin, "Save");
  await expect(main(admin)).toContainText("Saved");

  const path = await createDataset(page, name);
  await open(page, workspace);
  await follow(page, "Move or delete records");
  await page.getByRole("checkbox", { name: /T-1/ }).check();
  await page.getByLabel("What to do").selectOption(`Move them to Oaks of ${name}`);
  await expectAccessible(page);
  await press(page, "Move or delete them");
  await expect(main(page)).toContainText("2 records were moved.");

  const other = await browse(friend.person);
  await open(other, path);
  await expect(main(other)).toContainText("The records of this dataset are restricted");
  await open(page, path);
  await follow(page, "Sharing");
  await page.getByLabel("Username or email address").fill(friend.name);
  await page.getByLabel("Role").selectOption("viewer");
  await press(page, "Give the role");
  await expect(page.getByRole("listitem").filter({ hasText: "Viewer" })).toBeVisible();
  await other.reload();
  await expect(other.getByRole("link", { name: "1 individual" })).toBeVisible();
  await expect(other.getByRole("link", { name: "Import" })).toHaveCount(0);

  await open(page, path);
  await follow(page, /T-1/);
  await follow(page, "Make a request to a biocollection");
  const wizard = new Wizard(page);
  await wizard.pick("Biocollection", herbarium.acronym, herbarium.acronym);
  await wizard.tick("Register individuals as vouchers");
  await wizard.fill({ Message: "It is pressed and in the post." });
  await wizard.continueTo("Check your answers");
  await press(page, /^(Create|Submit|Send)/);
  await expect(heading(page)).toHaveText("Request to a biocollection submitted");

  const staff = await browse(keeper.person);
  await open(staff, "/curate");
  await follow(staff, /Register/);
  const review = new ReviewPage(staff);
  await review.panel("Register as vouchers").getByLabel("Catalogue number").fill("H-77");
  await expectAccessible(staff);
  await press(staff, /^Register/);
  await expect(review.panel("Records")).toContainText("Registered");
  await open(page, path);
  await follow(page, /T-1/);
  await expect(main(page)).toContainText("A managed biocollection is in charge of this record");

  await open(page, path);
  await follow(page, "Sharing");
  await follow(page, "Change who can read");
  await wizard.tick("Public access");
  await wizard.continueTo("Check your answers");
  await press(page, /^Save/);
  await expect(heading(page)).not.toHaveText("Check your answers");

  const visitor = await browse(undefined, { viewport: { width: 390, height: 800 } });
  await open(visitor, path);
  await expectAccessible(visitor);
  const tables = tablesIn(await download(visitor, "Darwin Core Archive"));
  expect(tables["occurrences.csv"]).toMatchObject([
    { recordNumber: "T-1", catalogNumber: "H-77", decimalLatitude: "50.5", Soil: "loam" },
  ]);
  expect((await visitor.goto(workspace)).status()).toBe(403);
});

test("someone asks for access, and the dataset's administrator decides on its page", async ({
  browse,
  site,
}) => {
  const [owner, asker] = [await addUser(site), await addUser(site, "registered")];
  const dataset = await addDataset(owner);
  await importInto(site, owner, dataset, "occurrenceID,scientificName\nA-1,Quercus exempli");
  const page = await browse(asker.person);
  const wizard = new Wizard(page);
  await open(page, dataset["@id"]);
  await follow(page, "Ask for access");
  await wizard.tick("For a publication");
  await wizard.fill({ "What you plan to do": "Compare it with my own oaks." });
  await wizard.press("Continue");
  await expect(alertOf(page)).toContainText("Accept the dataset's licence and policy");
  await wizard.tick("I accept");
  await wizard.continueTo("Check your answers");
  await press(page, /^(Create|Submit|Send)/);
  await expect(page.getByRole("link", { name: "See its page" })).toBeVisible();

  const decider = await browse(owner.person);
  await open(decider, dataset["@id"]);
  await expect(main(decider)).toContainText("Compare it with my own oaks.");
  await expectAccessible(decider);
  await press(decider, /^(Grant|Approve)/);
  await expect(main(decider)).not.toContainText("Requests for access");
  await open(page, dataset["@id"]);
  await expect(page.getByRole("link", { name: "1 individual" })).toBeVisible();
});
