import { readFileSync } from "node:fs";
import { readTables } from "#formats/tables/table";
import { writeWorkbook } from "#formats/tables/write-workbook";
import { addLab } from "#testing/biosamples";
import { expect, expectAccessible, open, test } from "./fixtures";

const messyWorkbook = ({ human, mouse }, stem) =>
  writeWorkbook([
    {
      name: "Biosamples",
      rows: [
        ["Aliases", "Kind of sample", "Term id", "Organism", "Source", "Donor", "Lot id"],
        [`${stem}:s1`, "Tissue", "UBERON:0002107", human, `SOURCE ${stem}`, `${stem}:d1`, "007"],
        [`${stem}:s2`, "tisue", "UBERON:0002048", human, `Source ${stem}`, `${stem}:d1`, "008"],
        [`${stem}:s3`, "tisue", "UBERON:0000948", mouse, `Source ${stem}`, `${stem}:d1`, "009"],
      ],
    },
    {
      name: "Human donors",
      rows: [
        ["Aliases", "Organism", "Sex", "Age", "age_units"],
        [`${stem}:d1`, human, "F", "32", "years"],
      ],
    },
  ]);

async function check(page, buffer) {
  await page
    .getByLabel("Files", { exact: true })
    .setInputFiles({ name: "batch.xlsx", mimeType: "application/octet-stream", buffer });
  await page.getByRole("button", { name: "Check the files" }).click();
}

test("a messy workbook is mended on the page, imported, and corrected by download and upload", async ({
  browse,
  site,
}) => {
  const lab = await addLab(site, "workbook");
  const page = await browse(lab.person);
  const main = page.getByRole("main");
  await open(page, "/import?type=Biosample");
  await check(page, await messyWorkbook(lab, "workbook"));

  const cells = page.getByLabel("Kind of sample in rows 3–4", { exact: true });
  await cells.fill("tissue");
  await page.reload();
  await expect(cells).toHaveValue("tissue");
  await expectAccessible(page);
  await page.getByRole("button", { name: "Check again with these changes" }).click();
  await expect(main).toContainText("Ready to import 3 biosamples, 1 human donor.");
  await expect(main).toContainText(
    "Row 4: The sample's organism is “Mus musculus”, but its donor's is “Homo sapiens”.",
  );
  await expect(page.getByRole("row").filter({ hasText: "workbook:s1" })).toContainText(
    "Source workbook",
  );
  await expectAccessible(page);
  await page.getByRole("button", { name: "Go ahead" }).click();
  await page.getByRole("link", { name: "See the records" }).click();
  await expect(main.getByRole("status")).toHaveText("4 records");

  await page.getByRole("link", { name: "Change these records" }).click();
  await expectAccessible(page);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Download for editing" }).click(),
  ]);
  const tables = await readTables(
    readFileSync(await download.path()),
    (name) => name === "accession",
  );
  const edited = tables.map(({ sheet, columns, rows }) => ({
    name: sheet,
    rows: [
      columns,
      ...rows.map((row) => row.cells.map((cell) => (cell === lab.mouse ? lab.human : cell))),
    ],
  }));
  await page.getByRole("link", { name: "Send it back" }).click();
  await check(page, await writeWorkbook(edited));
  await expect(main).toContainText(
    "No problems were found. Ready to import changes to 1 biosample; 3 rows change nothing.",
  );
  await expect(page.getByRole("row").last()).toContainText("OrganismMus musculusHomo sapiens");
  await page.getByRole("button", { name: "Go ahead" }).click();
  await expect(main).toContainText("Imported changes to 1 biosample");

  await open(page, `/import/change?type=Biosample&lab.name=${lab.lab}`);
  await page.getByLabel("Field").selectOption("Description");
  await page.getByLabel("New value").fill("Frozen on arrival");
  await page.getByRole("button", { name: "Check the change" }).click();
  await expect(main).toContainText("3 values would change");
  await page.getByRole("button", { name: "Go ahead" }).click();
  await expect(main).toContainText("Imported changes to 3 biosamples");

  const { body } = await lab.member.get(
    `/biosamples/?lab.name=${lab.lab}&frame=object&sort=lot_id`,
  );
  expect(
    body["@graph"].map(({ lot_id, organism, description }) => [lot_id, organism, description]),
  ).toEqual(
    ["007", "008", "009"].map((lot) => [lot, `/organisms/${lab.human}/`, "Frozen on arrival"]),
  );
});
