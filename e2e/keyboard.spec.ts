// Every wizard is finished with no mouse and no scripted focus.
import { addLab } from "#testing/biosamples";
import { addDataset, addUser } from "#testing/datasets";
import { refitted, sbml } from "#testing/models";
import { addPerson, uniqueName } from "#testing/people";
import { fastaOf, sampleRow, tableOf } from "#testing/sequences";
import { expect, heading, open, test } from "./fixtures";
import { KeyboardWizard } from "./pages/keyboard";

const SLOW = { timeout: 30_000 };

async function begin(page, path) {
  await open(page, path);
  return { page, main: page.getByRole("main"), wizard: new KeyboardWizard(page) };
}

test("a service", async ({ browse }) => {
  const { page, wizard } = await begin(await browse(), "/submit/services");
  const name = uniqueName("Keys");
  await wizard.fill({
    "Your first name": "Sam",
    "Your last name": "Sample",
    "Your affiliation": "Example",
  });
  await wizard.continueTo("About the service");
  await wizard.fill({
    "Service name": name,
    Description: "A sample service that was entered without ever touching a mouse.",
    "Year established": "2021",
  });
  await wizard.tick("Database");
  await wizard.pick("EDAM topics", "genomes", "Plankton genomes");
  await wizard.fill({ Publications: "12345678" });
  await wizard.continueTo("Responsibilities");
  await wizard.tick("Associated partner");
  await wizard.fill({
    "About the associated partner": "Example Trust",
    "Host institute": "Example",
  });
  await wizard.tick("Main centre");
  await wizard.fill({
    "Public contact email": "help@example.org",
    "Internal contact name": "Inner Contact",
    "Internal contact email": "inner@example.org",
  });
  await wizard.continueTo("Websites and links");
  await wizard.fill({
    Website: `https://${name}.example.org/`,
    "Terms of use": "https://example.org/terms",
  });
  await wizard.pick("Licence", "apache", "Apache-2.0");
  await wizard.continueTo("Key performance indicators");
  await wizard.tick("Planned");
  await wizard.continueTo("Discoverability and outreach", "Consent");
  await wizard.tick("I consent");
  await wizard.continueTo("Check your answers");
  await wizard.press("Submit for review");
  await expect(heading(page)).toHaveText("Service submitted");
});

test("a biosample", async ({ browse, site }) => {
  const { person, human, source } = await addLab(site);
  const { page, wizard } = await begin(await browse(person), "/submit/biosamples");
  await wizard.select("Kind of sample", "tissue");
  await wizard.fill({ "Term id": "UBERON:0002107" });
  await wizard.pick("Organism", human, "Homo sapiens");
  await wizard.continueTo("Origin");
  await wizard.pick("Source", source, "Source");
  await wizard.continueTo("Preparation", "Model organisms", "Lab and award", "Check your answers");
  await wizard.press("Submit for review");
  await expect(heading(page)).toHaveText("Biosample submitted");
});

test("sequences", async ({ browse, site }) => {
  const { main, wizard } = await begin(await browse(await addPerson(site)), "/submit/sequences");
  await wizard.select("Organism", "Zika");
  await wizard.fill({ "Name of the new group": uniqueName("Sample unit ") });
  await wizard.continueTo("Sequences");
  await wizard.choose("Metadata table", "samples.tsv", tableOf([sampleRow("one")]));
  await wizard.choose("FASTA file", "samples.fasta", fastaOf({ one: "ACGT" }));
  await wizard.continueTo("Release");
  await wizard.tick("Restricted, for up to a year");
  await wizard.continueTo("Check your answers");
  await wizard.press("Submit the sequences");
  await expect(main).toContainText("Received 1 entry.");
});

test("a model, and a revision of it", async ({ browse, site }) => {
  const { page, main, wizard } = await begin(await browse(await addPerson(site)), "/submit/models");
  await wizard.choose("Model file", "chain.xml", sbml());
  await expect(main).toContainText("Valid SBML", SLOW);
  await wizard.continueTo("About the model", "Annotations and files", "Check your answers");
  await wizard.press("Create the model");
  await wizard.follow("See its page");
  await wizard.follow("Upload a revision");
  await wizard.choose("Model file", "faster.xml", refitted(7));
  await expect(main).toContainText("Valid SBML", SLOW);
  await wizard.fill({ "What has changed": "A faster first step" });
  await wizard.press("Upload the revision");
  await expect(page.getByRole("link", { name: "What changed in revision 2" })).toBeVisible();
});

test("a dataset", async ({ browse, site }) => {
  const { person } = await addUser(site);
  const { page, wizard } = await begin(await browse(person), "/submit/datasets");
  await wizard.fill({ "Short name": uniqueName("Wood"), Title: "Oaks by keyboard" });
  await wizard.continueTo("Access and licence");
  await wizard.tick("Public access");
  await wizard.select("Licence", "CC");
  await wizard.continueTo("Methods and references", "Check your answers");
  await wizard.press("Create the dataset");
  await wizard.follow("See its page");
  await expect(heading(page)).toHaveText("Oaks by keyboard");
});

test("an import into a dataset", async ({ browse, site }) => {
  const user = await addUser(site);
  const { accession } = await addDataset(user);
  const { main, wizard } = await begin(await browse(user.person), `/edit/${accession}/import`);
  await wizard.choose("File", "trees.csv", "Tag,Species,Height\nT-1,Quercus exempli,12\n");
  await wizard.continueTo("Its columns");
  await wizard.select("Import Height as", "A new trait");
  await wizard.continueTo("Check your answers");
  await wizard.press("Check every row");
  await expect(main).toContainText("Ready to import", SLOW);
  await wizard.press("Go ahead");
  await expect(main).toContainText("Imported", SLOW);
});
