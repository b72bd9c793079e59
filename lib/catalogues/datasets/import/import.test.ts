import { gzipSync } from "node:zlib";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { writeWorkbook } from "#formats/tables/write-workbook";
import { faultyFields } from "#testing/api";
import {
  addDataset,
  addUser,
  archiveOf,
  exportOf,
  finished,
  importInto,
  tablesIn,
  workspaceOf,
} from "#testing/datasets";
import { PICTURE } from "#testing/images";
import { formOf, zipOf } from "#testing/models";
import { testSite } from "#testing/site";
import { shownAs, workbookOf } from "#testing/workbooks";

const site = await testSite();
const user = await addUser(site);

async function imported(content, fields) {
  const dataset = await addDataset(user);
  const job = await importInto(site, user, dataset, content, fields);
  const all = async (collection) =>
    (await user.get(`/${collection}/?dataset=${dataset.uuid}&limit=all`)).body["@graph"].reverse();
  const counts = async () => (await user.get(`${dataset["@id"]}@@summary`)).body.counts;
  return { dataset, job, all, counts };
}

const ROWS = [
  [
    "occurrenceID",
    "scientificName",
    "family",
    "eventDate",
    "decimalLatitude",
    "decimalLongitude",
    "recordedBy",
    "basisOfRecord",
    "collectionCode",
    "catalogNumber",
    "soil",
  ],
  [
    "a",
    "Exemplum album (L.) Sample",
    "Exemplaceae",
    "2011-04-04/05-10",
    "46.5",
    "15.25",
    "Müller, A. | Sample, S.",
    "PreservedSpecimen",
    "ex",
    "E-1",
    "=loam",
  ],
  [
    "b",
    "Exemplum cf. nigrum",
    "Exemplaceae",
    "2012-06",
    "-3.75",
    "-60",
    "Sample, S.",
    "HumanObservation",
    "",
    "",
    "",
  ],
];
const tsv = (rows) => rows.map((row) => row.join("\t")).join("\n");

describe("a table with Darwin Core headings", () => {
  test("gives an individual for each row, a voucher for each specimen, and keeps its other columns", async () => {
    const { job, all } = await imported(tsv(ROWS));
    expect(job).toMatchObject({ status: "success", done: 2, total: 2 });
    expect(await all("individuals")).toMatchObject([
      {
        taxon: { name: "Exemplum album", author: "(L.) Sample", rank: "species" },
        date: "2011-04-04",
        date_end: "2011-05-10",
        collectors: [{ full_name: "Müller, A." }, { full_name: "Sample, S." }],
        locations: [{ latitude: 46.5, longitude: 15.25 }],
        extra: { soil: "=loam", verbatimEventDate: "2011-04-04/05-10" },
      },
      { taxon: { name: "Exemplum nigrum" }, qualifier: "cf.", date: "2012-06" },
    ]);
    expect(await all("vouchers")).toMatchObject([
      { catalog_number: "E-1", biocollection: { acronym: "EX" } },
    ]);
    expect((await user.get("/taxa/?parent.parent.name=Exemplaceae")).body.total).toBe(2);
  });

  test.each([
    ["a workbook", () => writeWorkbook([{ name: "Sheet", rows: ROWS }])],
    ["gzip", () => gzipSync(tsv(ROWS))],
    [
      "a zip with no descriptor",
      () => zipOf({ "data/occurrence.txt": tsv(ROWS), "data/README.txt": "Hello" }),
    ],
    [
      "Windows-1252 with semicolons and decimal commas",
      () =>
        Buffer.from(
          `Our survey\r\n\r\n${ROWS.map((row) => row.join(";").replace(/(\d)\.(\d)/g, "$1,$2")).join("\r\n")}`,
          "latin1",
        ),
    ],
  ])("is the same as %s", async (_, make) => {
    const [plain, other] = [await imported(tsv(ROWS)), await imported(await make())];
    expect(tablesIn(await exportOf(site, user, other.dataset))).toEqual(
      tablesIn(await exportOf(site, user, plain.dataset)),
    );
  });

  test("can be imported by a registered user, who cannot register its biocollection", async () => {
    const novice = await addUser(site, "registered");
    await importInto(
      site,
      novice,
      await workspaceOf(novice),
      "catalogNumber,collectionCode\n1,NOVEL",
    );
    expect((await novice.get("/vouchers/")).body["@graph"]).toMatchObject([
      { individual: { extra: { collectionCode: "NOVEL" } } },
    ]);
    expect((await novice.get("/biocollections/NOVEL/")).status).toBe(404);
  });
});

describe("bad rows", () => {
  const table =
    "occurrenceID,eventDate,decimalLatitude,decimalLongitude,catalogNumber\na,2020,1,1,1\nb,03/04/2015,1,1,2\nc,2020,91,1,3\nd,2020,1,,4\na,2020,1,1,5\ne,2999,1,1,6";
  const PROBLEMS = [
    [3, "eventDate"],
    [4, "decimalLatitude"],
    [5, "decimalLongitude"],
    [6, "occurrenceID"],
    [7, "eventDate"],
  ];

  test("stop the whole import unless it is told to skip them", async () => {
    const { job, counts } = await imported(table);
    expect([job.status, job.problems.map(({ row, column }) => [row, column])]).toEqual([
      "failed",
      PROBLEMS,
    ]);
    expect(await counts()).toMatchObject({ Individual: 0, Voucher: 0 });
  });

  test("include rows of units and of totals, but not a tag that only looks like one", async () => {
    const { job } = await imported("Tag,Girth,Weight\n,cm,(kg)\nSum,3,4\nm,5,6\nTotal,8,10\n");
    expect(job.problems).toMatchObject([
      { row: 2, message: expect.stringContaining("row of units") },
      { row: 5, message: expect.stringContaining("row of totals") },
    ]);
  });

  test("can be skipped, downloaded, repaired and imported", async () => {
    const { dataset, job, counts } = await imported(table, { skip_bad_rows: "true" });
    expect([job.status, job.log[1]]).toEqual([
      "success",
      "table.csv: 6 rows: 1 new; 5 with problems.",
    ]);
    expect(await counts()).toMatchObject({ Individual: 1, Voucher: 1 });
    const { text } = await user.get(`${job["@id"]}@@download`);
    expect(text).toMatch(/b,03\/04\/2015,1,1,2,.*could be 2015-04-03 or 2015-03-04/);
    const repaired = text
      .replace("03/04/2015", "2015")
      .replace("91", "9")
      .replace("1,,4", "1,2,4")
      .replace("\na,", "\nf,")
      .replace("2999", "1999");
    expect((await importInto(site, user, dataset, repaired)).status).toBe("success");
    expect(await counts()).toMatchObject({ Individual: 6, Voucher: 6 });
  });

  test("a check stores nothing, not even in the shared lists, until its owner goes ahead", async () => {
    const { job, counts } = await imported("tag,species\n1,Probatum solum", { check_only: "true" });
    expect([job.status, (await user.get("/taxa/?q=Probatum")).body.total]).toEqual(["checked", 0]);
    await finished(
      site,
      user,
      user.post(`${job["@id"]}@@proceed`, {}).then((reply) => ({ ...reply, status: 202 })),
    );
    expect((await counts()).Individual).toBe(1);
  });

  test.each([
    ["a table that names no organism", "colour,size\nred,1", /No column is mapped/],
    [
      "an archive that lacks a table",
      zipOf({
        "meta.xml": "<archive><core><files><location>x.txt</location></files></core></archive>",
      }),
      /has no file “x.txt”/,
    ],
    ["a broken descriptor", zipOf({ "meta.xml": "<archive>" }), /meta.xml: Line 1/],
    ["a damaged zip", archiveOf({ Occurrence: ["id"] }).subarray(0, 100), /damaged/],
  ])("%s fails with the reason", async (_, content, message) => {
    expect((await imported(content)).job).toMatchObject({
      status: "failed",
      problems: [{ message: expect.stringMatching(message) }],
    });
  });
});

describe("a field sheet", () => {
  const sheet =
    "Tag,Species,Year,height.m,vigour,plot_note\n1,Arbor alta,2018,24.7,good,edge\n2,Arbor alta,2018,NA,poor,NA\n1,Arbor alta,2019,25.1,good,storm\nNA,Arbor parva,2019,2,good,\nNA,Arbor parva,2019,2,good,";

  test("is previewed with a proposed mapping, and imported from the preview", async () => {
    const dataset = await addDataset(user);
    const { body } = await user.post(`${dataset["@id"]}@@preview`, formOf(sheet));
    const mapping = Object.fromEntries(
      body.tables[0].columns.map(({ heading, target }) => [heading, target]),
    );
    expect(mapping).toEqual({
      Tag: "recordNumber",
      Species: "scientificName",
      Year: "year",
      "height.m": "trait:height.m",
      vigour: "keep",
      plot_note: "keep",
    });
    const fields = {
      upload: body.upload,
      mapping: JSON.stringify({ ...mapping, vigour: "trait:vigour" }),
    };
    for (const outcome of ["5 new", "5 there already"])
      expect((await importInto(site, user, dataset, undefined, fields)).log[1]).toContain(outcome);
    const { counts, traits } = (await user.get(`${dataset["@id"]}@@summary`)).body;
    expect(counts).toMatchObject({ Individual: 4, Measurement: 9 });
    expect(traits).toMatchObject([
      { name: "vigour", kind: "text" },
      { name: "height.m", kind: "real", unit: "m" },
    ]);
    expect(
      (await user.get(`/measurements/?dataset=${dataset.uuid}&number=25.1`)).body["@graph"],
    ).toMatchObject([{ date: "2019", subject: { tag: "1" }, extra: { plot_note: "storm" } }]);
  });

  test("is checked against the traits that exist, and against itself", async () => {
    await user.create("/traits/", {
      name: "Stems",
      export_name: "stems",
      kind: "integer",
      unit: "1",
      subjects: ["Individual"],
    });
    const { job } = await imported(
      "tag,species,stems\n1,Arbor alta,2\n2,Arbor alta,2.5\n1,Arbor parva,3",
    );
    expect(job.problems).toMatchObject([
      { row: 3, column: "stems" },
      { row: 4, column: "tag", message: expect.stringMatching(/another taxon/) },
    ]);
  });

  test("with a wrong mapping is refused at once", async () => {
    const path = `${(await addDataset(user))["@id"]}@@import`;
    for (const mapping of ["{", "[]", '{"Tag":"nonsense"}'])
      expect(faultyFields(await user.post(path, formOf(sheet, { mapping })))).toEqual(["mapping"]);
  });
});

describe("an archive", () => {
  test("with an event core passes dates and places down, and measures both events and occurrences", async () => {
    const { job, all } = await imported(
      archiveOf({
        Event: [
          "id\teventID\tparentEventID\teventDate\tdecimalLatitude\tdecimalLongitude",
          "3\tgrab\tstation",
          "2\tstation\tcruise\t\t54\t3",
          "1\tcruise\t\t1986-04",
        ],
        Occurrence: ["id\toccurrenceID\tscientificName", "3\to1\tPOLYCHAETA", "9\to2\tPOLYCHAETA"],
        ExtendedMeasurementOrFact: [
          "id\toccurrenceID\tmeasurementType\tmeasurementValue\tmeasurementUnit",
          "3\to1\tmass\t2.50\tg",
          "3\to1\tmass\t2500\tmg",
          "2\t\tdepth\t40\tm",
          "3\to2\tmass\t1\tg",
        ],
        Reference: ["id\ttitle", "1\tA paper"],
      }),
      { skip_bad_rows: "true" },
    );
    expect(job.problems).toMatchObject([
      { file: "Occurrence.txt", row: 3 },
      { file: "ExtendedMeasurementOrFact.txt", row: 5 },
    ]);
    expect(job.log).toContain(
      "Reference.txt: 1 row: 1 left out, as a dataset has no place for this table.",
    );
    expect(await all("individuals")).toMatchObject([
      { date: "1986-04", locations: [{ latitude: 54, longitude: 3 }] },
    ]);
    expect(
      (await all("measurements")).map(({ value, trait, subject }) => [
        value,
        trait.export_name,
        subject.title,
      ]),
    ).toEqual([
      ["2.50", "mass", "o1"],
      ["2500", "mass (mg)", "o1"],
      ["40", "depth", "station"],
    ]);
    expect(Object.keys(unzipSync((await user.get(`${job["@id"]}@@download`)).bytes))).toEqual([
      "Occurrence-bad-rows.csv",
      "ExtendedMeasurementOrFact-bad-rows.csv",
    ]);
  });

  test("with a taxon core builds its tree, and names the occurrences that hang on it", async () => {
    const { job, all } = await imported(
      archiveOf({
        Taxon: [
          "id\tscientificName\ttaxonRank\tparentNameUsageID\tacceptedNameUsageID",
          "s2\tAranea vetus\tspecies\tg\ts1",
          "s1\tAranea nova\tspecies\tg",
          "g\tAranea\tgenus\tf",
          "f\tAraneidae\tfamily",
          "blank",
        ],
        Occurrence: ["id\toccurrenceID", "s1\to1"],
      }),
    );
    expect(job.log[1]).toBe("Taxon.txt: 5 rows: 4 new; 1 left out, as no name is given (row 6).");
    expect(await all("individuals")).toMatchObject([{ taxon: { name: "Aranea nova" } }]);
    expect(await user.titles("/taxa/?accepted.parent.parent.name=Araneidae")).toEqual([
      "Aranea vetus",
    ]);
  });

  test("brings media, by address or from inside it, and only once", async () => {
    const tables = {
      Occurrence: ["id\toccurrenceID", "1\to1"],
      Multimedia: [
        "id\tidentifier\tlicense",
        "1\thttps://example.org/a.jpg\thttp://creativecommons.org/licenses/by-nc/4.0/",
        "1\tb.png\t",
        "1\thttps://example.org/c.jpg\tAll rights reserved",
      ],
    };
    const archive = archiveOf(tables, { "b.png": PICTURE });
    const { dataset, all } = await imported(archive);
    await importInto(site, user, dataset, archive);
    expect(
      (await all("media")).map(({ url, file, license }) => [url ?? file.type, license]),
    ).toEqual([
      ["https://example.org/a.jpg", "CC-BY-NC"],
      ["image/png", "CC0"],
      ["https://example.org/c.jpg", undefined],
    ]);
  });

  test("is read by its descriptor: defaults, encodings, header lines and old terms", async () => {
    const dwc = "http://rs.tdwg.org/dwc/terms/";
    const meta = `<archive><core rowType="${dwc}DarwinCore" encoding="ISO-8859-1" fieldsTerminatedBy="|" ignoreHeaderLines="2"><files><location>a.dat</location><location>b.dat</location></files><id index="0"/>
      <field index="1" term="${dwc}Collector" default="Nobody"/><field term="${dwc}country" default="Peru"/><field index="9" term="${dwc}habitat"/></core></archive>`;
    const { all } = await imported(
      zipOf({
        "meta.xml": meta,
        "a.dat": Buffer.from('x\r\ny\r\n1|"Döring"\r\n\r\n', "latin1"),
        "b.dat": "x\ny\n2|",
      }),
    );
    expect(
      (await all("individuals")).map(({ occurrence_id, collectors, extra }) => [
        occurrence_id,
        collectors[0].title,
        extra,
      ]),
    ).toEqual([
      ["1", "Döring", { country: "Peru" }],
      ["2", "Nobody", { country: "Peru" }],
    ]);
  });
});

test("BibTeX becomes the dataset's references, which its export gives back", async () => {
  const bibtex =
    '% Ours\n@string{je = "Journal of Examples"}\n@article{one, title={On {\\"u}ber R\\&D}, author={Sample, Sam}, journal=je, year=2020, doi={10.5555/One}}\n\n@book{two, title={A book}}\n';
  const { dataset, job } = await imported(bibtex);
  expect([job.log[1], (await importInto(site, user, dataset, bibtex)).log[1]]).toEqual([
    "table.csv: 2 entries: 2 new.",
    "table.csv: 2 entries: 0 new; 2 there already.",
  ]);
  expect((await user.get(dataset["@id"])).body.references[0].publication).toMatchObject({
    title: "On über R&D",
    authors: ["Sam Sample"],
    journal: "Journal of Examples",
    doi: "10.5555/one",
  });
  expect(strFromU8(unzipSync(await exportOf(site, user, dataset))["references.bib"])).toContain(
    "@book{two",
  );
  expect(
    (await importInto(site, user, dataset, "@book{three, title={Fine}}\n@book{four, title={Open"))
      .problems,
  ).toMatchObject([{ row: 2 }]);
});

test("a workbook's numbers keep their digits, its texts their look, and Namibia its code", async () => {
  const cells = [
    shownAs(-22.56789, "0.0"),
    17.125,
    shownAs(1250, "#,##0"),
    shownAs(43891, "mmm-yy"),
  ];
  const { dataset } = await imported(
    await workbookOf([
      [
        "occurrenceID",
        "country",
        "countryCode",
        "decimalLatitude",
        "decimalLongitude",
        "minimumElevationInMeters",
        "eventDate",
      ],
      [shownAs(1, "000"), "Namibia", "NA", ...cells],
      [shownAs(2, "000"), "Peru", "NA", ...cells],
    ]),
  );
  const [first, second] = tablesIn(await exportOf(site, user, dataset))["occurrences.csv"];
  expect(first).toMatchObject({
    occurrenceID: "001",
    countryCode: "NA",
    decimalLatitude: "-22.56789",
    decimalLongitude: "17.125",
    minimumElevationInMeters: "1250",
    eventDate: "2020-03",
  });
  expect(second.countryCode).toBeFalsy();
});
