import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { SYSTEM } from "#core/access/caller";
import { EXAMPLE_SHEET, LISTS_SHEET } from "#formats/tables/table";
import { readWorkbook } from "#formats/tables/workbook";
import { addLab } from "#testing/biosamples";
import { testSite } from "#testing/site";
import { shownAs, withSheet, workbookOf } from "#testing/workbooks";
import { fieldNamed, typeOfSheet } from "./headings";
import { readRecords } from "./records";
import { cellFor, writeRecordsWorkbook } from "./records-workbook";
import { runImport } from "./run-import";

const site = await testSite();
const { admin, member, person } = await addLab(site, "sheets");
const [biosample, donor] = ["Biosample", "HumanDonor"].map((name) => site.types.get(name));
const file = (name, content, type = undefined) => ({ name, bytes: Buffer.from(content), type });
const template = async ({ collection }, format) =>
  (await member.get(`/${collection}/@@template?format=${format}`)).bytes;

test("text is read as it is shown, and a number in full", async () => {
  const bytes = await workbookOf([
    ["Lot id", "Starting amount", "Passage number"],
    [shownAs(93, "0000"), shownAs(1.256, "0.0"), shownAs(1200, "#,##0")],
  ]);
  const { records } = await readRecords(site, file("a.xlsx", bytes, biosample));
  expect(records[0].input).toEqual({
    lot_id: "0093",
    starting_amount: "1.256",
    passage_number: "1200",
  });
});

test("a formula's error is a problem in its cell", async () => {
  const bytes = await withSheet([["Lot id"], [1]], (xml) =>
    xml.replace(/<c r="A2".*?<\/c>/, '<c r="A2" t="e"><v>#REF!</v></c>'),
  );
  expect((await readRecords(site, file("a.xlsx", bytes, biosample))).problems).toMatchObject([
    { row: 2, column: "Lot id", message: expect.stringContaining("#REF!") },
  ]);
});

test("NA is a name where a record has it, and otherwise no value", async () => {
  const files = [
    file("source.csv", "name,title,description\nNA,North Annex,NA"),
    file("target.csv", "label,organism,investigated_as\nNA,flu,control"),
    file("organism.csv", "name,taxon_id,scientific_name\nflu,11320,NA"),
  ];
  const { lab, award } = await addLab(site, "annex");
  const strain = (alias) =>
    file(
      "fly_donor.csv",
      `aliases,organism,lab,award,source,parent_strains,genotype\n${alias},flu,${lab},${award},NA,NA,NA`,
    );
  expect((await runImport(site, SYSTEM, [...files, strain("na:with")])).problems).toEqual([]);
  expect((await runImport(site, SYSTEM, [strain("na:later")])).problems).toEqual([]);
  for (const alias of ["na:with", "na:later"]) {
    const { source, parent_strains = [], genotype } = (await admin.get(`/${alias}/@@object`)).body;
    expect([source, parent_strains, genotype]).toEqual(["/sources/NA/", [], undefined]);
  }
  expect((await admin.get("/targets/?label=NA")).body.total).toBe(1);
  expect((await admin.get("/sources/NA/@@raw")).body.description).toBeUndefined();
});

test.each([
  ["human_donor.csv", "aliases,organism,sex\na:b,human,male", "HumanDonor"],
  ["human_donor.csv", "aliases,organism\na:b,human", "HumanDonor"],
  ["human_donor.json", '[{"organism": "human", "sex": "male"}]', "HumanDonor"],
  ["lab 3.csv", "aliases,biosample_type\na:b,tissue", "Biosample"],
  ["spring.csv", "aliases,organism\na:b,human", "Biosample"],
])("with Biosample chosen, %s of %j holds a %s", async (name, content, expected) => {
  const { records } = await readRecords(site, file(name, content, biosample));
  expect(records.map(({ type }) => type.name)).toEqual([expected]);
});

test("each type's workbook has the columns of its CSV and TSV, and imports nothing untouched", async () => {
  for (const type of site.types.all.filter(({ managed }) => !managed)) {
    const names = String(await template(type, "csv"))
      .trim()
      .split(",");
    expect(
      String(await template(type, "tsv"))
        .trim()
        .split("\t"),
    ).toEqual(names);
    expect(names.filter((name) => !type.fields[name])).toEqual([]);
    const bytes = await template(type, "xlsx");
    const [{ sheet, rows }] = await readWorkbook(bytes);
    expect(typeOfSheet(site, sheet)).toBe(type);
    expect(rows[0].cells.map((heading) => fieldNamed(type, heading)).sort()).toEqual(names.sort());
    expect(await readRecords(site, file("a.xlsx", bytes, type))).toEqual({
      records: [],
      problems: [],
    });
  }
});

test("the biosamples' workbook has labels, lists, text columns, an example and the linked types", async () => {
  const bytes = await template(biosample, "xlsx");
  const sheets = Object.fromEntries(
    (await readWorkbook(bytes)).map(({ sheet, rows }) => [sheet, rows]),
  );
  expect(Object.keys(sheets)).toEqual(expect.arrayContaining(["Human donors", "Treatments"]));
  expect(Object.keys(sheets)).not.toContain("Labs");
  const header = sheets.Biosamples[0].cells;
  expect(header.slice(0, 3)).toEqual(["Aliases", "Kind of sample", "Term id"]);
  expect(sheets[EXAMPLE_SHEET][1].cells.slice(0, 3)).toEqual([
    "my-lab:sample1",
    "tissue",
    "UBERON:0002107",
  ]);
  expect(sheets[LISTS_SHEET].flatMap(({ cells }) => cells)).toEqual(
    expect.arrayContaining(["organoid", "lab-sheets"]),
  );
  const xml = strFromU8(unzipSync(bytes)["xl/worksheets/sheet1.xml"]);
  const style = (heading) =>
    new RegExp(`<col min="${header.indexOf(heading) + 1}"[^>]*style="(\\d)`).exec(xml)[1];
  expect(["Lot id", "Date obtained", "Starting amount"].map(style)).toEqual(["1", "1", "0"]);
  expect(xml).toMatch(/type="list"[^>]*sqref="B2:/);
});

test("rows that are written come back, under their own sheet's type", async () => {
  const row = {
    aliases: ["a:1", "a:2"],
    sex: "male",
    ethnicity: "NA",
    health_status: "=1+1",
    dbxrefs: ["x,y"],
    age: "007",
  };
  const cells = Object.entries(row).map(([name, value]) => [
    name,
    cellFor(donor.fields[name], value),
  ]);
  const bytes = await writeRecordsWorkbook(site, person, [
    { type: biosample, names: ["aliases"], rows: [] },
    { type: donor, names: Object.keys(row), rows: [Object.fromEntries(cells)] },
  ]);
  const { records } = await readRecords(site, file("biosample.xlsx", bytes, biosample));
  expect(records.map(({ type, input }) => [type.name, input])).toEqual([["HumanDonor", row]]);
});
