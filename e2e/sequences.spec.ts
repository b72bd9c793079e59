import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { unzipSync } from "fflate";
import { addPerson, uniqueName } from "#testing/people";
import { fastaOf, loculusOverHttp, sampleRow, tableOf } from "#testing/sequences";
import { alertOf, expect, expectAccessible, heading, open, test } from "./fixtures";

const press = (scope, name) => scope.getByRole("button", { name, exact: true }).click();
const fileOf = (name, content) => ({
  name,
  mimeType: "application/octet-stream",
  buffer: Buffer.from(content),
});

async function decide(page, button, verb = "Release") {
  await press(page, button);
  await press(page.getByRole("dialog"), verb);
  await expect(page.getByRole("dialog")).toBeHidden();
}

async function downloaded(page, name) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name }).click(),
  ]);
  return readFileSync(await download.path(), "utf8");
}

async function startWithNewGroup(page, organism) {
  await open(page, "/submit/sequences");
  await page.getByLabel("Organism").selectOption(organism);
  await page.getByLabel("Name of the new group").fill(uniqueName("Sample unit "));
  await expectAccessible(page);
  await press(page, "Continue");
  await expect(heading(page)).toHaveText("Sequences");
}

test("a submitter uploads, fixes an error, releases, revises and revokes", async ({
  site,
  browse,
}) => {
  const [page, visitor] = [await browse(await addPerson(site)), await browse()];
  const geoLocCountry = uniqueName("Land");
  const rows = [
    sampleRow("good", { geoLocCountry }),
    sampleRow("flawed", { geoLocCountry, sampleCollectionDate: "2022-05-01", hostAge: "seven" }),
    sampleRow("spare", { geoLocCountry, sampleCollectionDate: "2023" }),
  ];
  const sequences = { good: "ACGT".repeat(300), flawed: "GGCC", spare: "TTAA" };

  await test.step("upload, with the wrong file first", async () => {
    await startWithNewGroup(page, "Zika virus");
    expect(await downloaded(page, "TSV")).toMatch(/^id\tsampleCollectionDate/);
    await page.getByLabel("Metadata table").setInputFiles(fileOf("samples.tsv", tableOf(rows)));
    await page
      .getByLabel("FASTA file", { exact: true })
      .setInputFiles(fileOf("old.fasta", fastaOf({ good: "AC" })));
    await expectAccessible(page);
    await press(page, "Continue");
    await page.getByLabel("Restricted, for up to a year").check();
    await press(page, "Continue");
    await press(page, "Submit the sequences");
    await alertOf(page)
      .getByRole("link", { name: /flawed \(row 3\)/ })
      .click();
    await page
      .getByLabel("FASTA file", { exact: true })
      .setInputFiles(fileOf("new.fasta.gz", gzipSync(fastaOf(sequences))));
    await press(page, "Continue");
    await expect(page.getByRole("main")).toContainText("Restricted until");
    await press(page, "Submit the sequences");
    await expect(page.getByText("Received 3 entries.")).toBeVisible();
  });

  await test.step("fix the error, discard one, release the rest", async () => {
    await page.getByRole("link", { name: /Host's age in years.*1 entry/ }).click();
    await expect(page.getByRole("list", { name: "Entries" }).getByRole("link")).toHaveText([
      "flawed",
    ]);
    await expectAccessible(page);
    await press(page, "Edit flawed");
    await expect(page.getByLabel("Host's age in years")).toHaveAccessibleDescription(
      /whole number/,
    );
    expect(await downloaded(page, "Download as FASTA")).toBe(">flawed\nGGCC\n");
    await page.getByLabel("Host's age in years").fill("7");
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    await press(page, "Edit flawed");
    await expect(page.getByLabel("Host's age in years")).toHaveValue("7");
    await press(page, "Save and check again");
    await page.getByRole("link", { name: "All 3" }).click();
    await decide(page, "Discard spare", "Discard");
    await decide(page, "Release 2 entries");
    await expect(page.getByText("Nothing is waiting")).toBeVisible();
  });

  await test.step("a visitor browses, reads and downloads", async () => {
    await open(visitor, `/sequences/?metadata.geoLocCountry=${geoLocCountry}`);
    await expectAccessible(visitor);
    expect((await downloaded(visitor, "Download all 2 as FASTA")).match(/^>LOC_/gm)).toHaveLength(
      2,
    );
    await visitor.getByRole("link", { name: "2024: 1 sequence" }).click();
    await expect(visitor.getByRole("link", { name: "Mar 2024: 1 sequence" })).toBeVisible();
    await visitor.getByRole("link", { name: "good", exact: true }).click();
    await visitor.getByLabel("Find letters or a position").fill("1001");
    await expect(visitor.getByText("841 to 1,200 of 1,200")).toBeVisible();
    await expect(visitor.locator("mark")).toHaveText("A");
    await expect(visitor.getByRole("button", { name: "Revise" })).toBeHidden();
    await expectAccessible(visitor);
  });
  const path = new URL(visitor.url()).pathname;

  await test.step("open the terms, and revise", async () => {
    await open(page, path);
    await press(page, "Loosen the terms");
    await press(page, "Change the terms");
    await expect(page.getByText("Anyone may use the data.")).toBeVisible();
    await press(page, "Revise");
    await page.getByLabel("Collection date").fill("2024-03-28");
    await page
      .getByRole("dialog")
      .getByLabel("Sequence", { exact: true })
      .fill(`>good\nT${sequences.good.slice(1)}`);
    await press(page, "Submit the revision");
    await decide(page, "Release good");
    await visitor.reload();
    await expect(visitor.getByRole("main")).toContainText("1 letter changed: A1T");
    await expect(visitor.locator("ins")).toContainText("28 Mar 2024");
    await visitor.getByRole("link", { name: "Version 1" }).click();
    await expect(visitor.getByText("has been superseded")).toBeVisible();
  });

  await test.step("revoke", async () => {
    await open(page, path);
    await press(page, "Revoke");
    await page.getByLabel("Reason").fill("The sample was mixed up.");
    await press(page, "Prepare the revocation");
    await decide(page, "Release good");
    await visitor.reload();
    await expect(visitor.getByRole("main")).toContainText("The sample was mixed up.");
    await visitor.getByRole("link", { name: "See the latest version" }).click();
    await expect(visitor.getByText("This version withdraws the entry")).toBeVisible();
    await open(visitor, `/sequences/?metadata.geoLocCountry=${geoLocCountry}`);
    await expect(visitor.getByRole("list", { name: "Results" }).getByRole("heading")).toHaveText([
      "flawed",
    ]);
  });
});

test("one segmented sequence is typed in on a phone, outlives a reload, and is released directly", async ({
  site,
  browse,
  request,
}) => {
  const page = await browse(await addPerson(site), { viewport: { width: 360, height: 740 } });
  const id = uniqueName("typed");
  await startWithNewGroup(page, "Lassa virus");
  await page.getByLabel("Type in one sequence").check();
  await page.getByLabel("Your id for the sample").fill(id);
  await page.getByLabel("Collection date").fill("2021-06");
  await page.getByLabel("Segment S").fill("  1 acgt acgt\n 9 nn");
  await press(page, "Continue");
  await expect(alertOf(page)).toContainText("Country is required");
  await expectAccessible(page);
  await page.reload();
  await page.getByLabel("Country").fill('Côte "d\'Ivoire"');
  await press(page, "Continue");
  await page.getByLabel("Release directly").check();
  await press(page, "Continue");
  await expectAccessible(page);
  await press(page, "Submit the sequences");
  await expect(page.getByText("Nothing is waiting")).toBeVisible();
  await expectAccessible(page);
  const found = await (
    await request.get(`/lassa-sequences/?submission_id=${id}&format=json&frame=object`)
  ).json();
  expect(found["@graph"][0].metadata).toMatchObject({
    geoLocCountry: 'Côte "d\'Ivoire"',
    length_S: 10,
  });
  await open(page, found["@graph"][0]["@id"]);
  await expectAccessible(page);
});

test("a colleague who is added to the group downloads its data, and sends it back revised", async ({
  site,
  browse,
  baseURL,
}) => {
  const [founder, colleague] = [await addPerson(site), await addPerson(site)];
  const client = loculusOverHttp(baseURL, founder);
  const name = uniqueName("unit");
  const groupId = await client.addGroup(name);
  await client.submit(
    "west-nile",
    groupId,
    [sampleRow("a")],
    { a: "ACGT" },
    { releaseDirectly: "true" },
  );
  const countries = async () =>
    (await client.released("west-nile", groupId)).map(({ metadata }) => metadata.geoLocCountry);
  await expect.poll(countries).toEqual(["Italy"]);

  const first = await browse(founder);
  await open(first, `/submitting-groups/?q=${name}`);
  await first.getByRole("link", { name, exact: true }).click();
  await first.getByRole("link", { name: "Manage" }).click();
  await first.getByLabel("Username or email address").fill(colleague.user.username);
  await press(first, "Add the member");
  await expect(first.getByRole("button", { name: /^Remove/ })).toHaveCount(2);

  const page = await browse(colleague);
  await open(page, "/submit/sequences/revise?organism=west-nile");
  await press(page, "Continue");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Download what your group submitted" }).click(),
  ]);
  const table = Buffer.from(
    unzipSync(readFileSync(await download.path()))["metadata.tsv"],
  ).toString();
  await page
    .getByLabel("Metadata table")
    .setInputFiles(fileOf("edited.tsv", table.replace("Italy", "Spain")));
  await press(page, "Continue");
  await page.getByLabel("Release directly").check();
  await press(page, "Continue");
  await press(page, "Submit the revisions");
  await expect.poll(countries).toEqual(["Italy", "Spain"]);
});
