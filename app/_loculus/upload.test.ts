import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { sequenceAccession } from "#catalogues/sequences/entries/accessions";
import { findOrganism } from "#catalogues/sequences/organisms/organisms";
import { runBuiltInPipeline } from "#catalogues/sequences/processing/built-in";
import { writeWorkbook } from "#formats/tables/write-workbook";
import { packZstd } from "#formats/zstd";
import { countRows } from "#testing/databases";
import { addPerson } from "#testing/people";
import { loculusClient, sampleRow, tableOf, uploadOf } from "#testing/sequences";
import { testSite } from "#testing/site";
import { shownAs, workbookOf } from "#testing/workbooks";

const REFERENCES = {
  A: "ACGGTCATTGCAAGTCCGATAGGCTTACGATCGGATTCAGCA",
  B: "TTGACCGTAAGCTAGGTCCATGAACTGGCATCAGTTGACGGT",
};
const paired = {
  displayName: "Paired virus",
  metadata: [{ name: "country" }],
  segments: Object.entries(REFERENCES).map(([name, reference]) => ({ name, reference })),
};
const site = await testSite({
  settings: { sequences: { uploadBytes: 200_000, organisms: { paired } } },
});
const client = loculusClient(site, await addPerson(site));
const groupId = await client.addGroup();

const upload = (table, sequences, fields = {}, organism = "zika") =>
  client.send(
    "POST",
    `/${organism}/submit`,
    uploadOf(table, sequences, { groupId, dataUseTermsType: "OPEN", ...fields }),
  );

/** The first entry of an upload, once the built-in pipeline has been over it. */
async function processed(table, sequences, organism = "zika") {
  const [{ accession }] = await client.submit(organism, groupId, table, sequences);
  await runBuiltInPipeline(site, findOrganism(site, organism));
  return client.ok("GET", `/${organism}/get-data-to-edit/${accession}/1`);
}

const TABLE = tableOf([sampleRow("a")]);
const FASTA = ">a\nACGT\nACGT\n";

it.each([
  [1, "000001Y"],
  [37, "000013T"],
  [3537, "000321Q"],
  [34 ** 6 + 1, "1000001W"],
])("writes the serial %i as %s", (serial, text) => {
  expect(sequenceAccession("LOC_", serial)).toBe(`LOC_${text}`);
});

it("numbers entries in the order of their rows, whatever the order of the records", async () => {
  expect(
    await client.submit("zika", groupId, [sampleRow("a/1"), sampleRow("b")], {
      b: "CC",
      "a/1": "AA",
    }),
  ).toEqual([
    // All catalogues draw on one series, and the account's workspace has had the first.
    { accession: "LOC_000002W", version: 1, submissionId: "a/1" },
    { accession: "LOC_000003U", version: 1, submissionId: "b" },
  ]);
});

const zstd = async (text) => {
  const frames = [];
  for await (const frame of packZstd([text.slice(0, 5), text.slice(5)])) frames.push(frame);
  return Buffer.concat(frames);
};

it("keeps that order across batches, and stores nothing if a late row fails", async () => {
  const rows = Array.from({ length: 2500 }, (_, index) => sampleRow(`s${index}`));
  const sequences = Object.fromEntries(rows.map(({ id }) => [id, "A"]));
  const before = await countRows(site, "versions");
  const flawed = rows.with(1500, sampleRow("s1500", { biosample: "nothing" }));
  expect((await upload(flawed, sequences, {}, "west-nile")).body.detail).toMatch(/row 1502/);
  expect(await countRows(site, "versions")).toBe(before);
  const accessions = (await client.submit("west-nile", groupId, rows, sequences)).map(
    ({ accession }) => accession,
  );
  expect(accessions).toEqual(accessions.toSorted());
});

/** FASTA, packed by the usual command of each kind. */
const PACKED = {
  bzip2: "QlpoOTFBWSZTWf5usM0AAAHPAAAQAAEogAQAIAAgACEoG1CGAg5XEEfF3JFOFCQ/m6wzQA==",
  xz: "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAMPmEKQUNHVApBQ0dUCgAAAABF14mFWsYmHQABJQ1xGcS2H7bzfQEAAAAABFla",
  lzma: "XQAAgAD//////////wAfGD1EUyVookQc0ZX///pyoAA=",
};

describe("files as people save them give the same entry", async () => {
  it.each([
    ["plain", TABLE, FASTA],
    ["gzip", gzipSync(TABLE), gzipSync(FASTA)],
    ["zstd in several frames", await zstd(TABLE), await zstd(FASTA)],
    [
      "zip",
      zipSync({ "m.tsv": Buffer.from(TABLE) }),
      zipSync({ "__MACOSX/._s": Buffer.from("x"), "s.fa": Buffer.from(FASTA) }),
    ],
    ...Object.entries(PACKED).map(([name, packed]) => [name, TABLE, Buffer.from(packed, "base64")]),
    [
      "a workbook",
      await writeWorkbook([
        { name: "Sheet", rows: [Object.keys(sampleRow("a")), Object.values(sampleRow("a"))] },
      ]),
      FASTA,
    ],
    [
      "CSV with labels for titles",
      "submissionId;Collection date;Country\r\na;27.03.2024;Italy\r\n",
      FASTA,
    ],
    [
      "byte-order marks and CRLF",
      `\uFEFF${TABLE.replaceAll("\n", "\r\n")}`,
      `\uFEFF${FASTA.replaceAll("\n", "\r\n")}`,
    ],
    ["UTF-16", Buffer.from(`\uFEFF${TABLE}`, "utf16le"), Buffer.from(`\uFEFF${FASTA}`, "utf16le")],
    ["an indented header", TABLE, "  >a\nACGT\nACGT\n"],
    [
      "a long id with bars and slashes",
      tableOf([sampleRow("x|y/".repeat(50))]),
      `>${"x|y/".repeat(50)}\nACGTACGT`,
    ],
    ["a description, blank lines and lower case", TABLE, "\n>a from a mosquito\nacgt \n\nacgt"],
  ])("%s", async (_, table, sequences) => {
    const { processedData, errors, warnings } = await processed(table, sequences);
    expect([errors, warnings]).toEqual([[], []]);
    expect(processedData.metadata).toMatchObject({
      sampleCollectionDate: "2024-03-27",
      geoLocCountry: "Italy",
      length: 8,
    });
    expect(processedData.unalignedNucleotideSequences).toEqual({ main: "ACGTACGT" });
  });
});

describe("a bad upload is refused whole", () => {
  const cut = (bytes) => bytes.subarray(0, bytes.length - 9);
  it.each([
    [400, /metadataFile is missing/, undefined, FASTA],
    [400, /sequenceFile is missing/, TABLE, undefined],
    [400, /groupId/, TABLE, FASTA, { groupId: "" }],
    [404, /no group/, TABLE, FASTA, { groupId: 999_999 }],
    [400, /OPEN or RESTRICTED/, TABLE, FASTA, { dataUseTermsType: "" }],
    [
      400,
      /from today/,
      TABLE,
      FASTA,
      { dataUseTermsType: "RESTRICTED", restrictedUntil: "2999-01-01" },
    ],
    [400, /releaseDirectly/, TABLE, FASTA, { releaseDirectly: "perhaps" }],
    [422, /no id column/, "name\tcountry\na\tItaly\n", FASTA],
    [422, /both an id and a submissionId/, "id\tsubmissionId\tx\na\ta\t1\n", FASTA],
    [
      422,
      /To change released entries, revise them/,
      [sampleRow("a", { accession: "LOC_000001Y" })],
      FASTA,
    ],
    [422, /Row 1.*spaces/i, TABLE.replaceAll("\t", " "), FASTA],
    [422, /swapped/, FASTA, TABLE],
    [422, /no metadata column/, "id\na\n", FASTA],
    [422, /Row 3: the id “a” is also in row 2/, [sampleRow("a"), sampleRow("a")], FASTA],
    [422, /Row 2: the id “a b” has a space/, [sampleRow("a b")], FASTA],
    [
      422,
      /Row 3: the FASTA id is empty/,
      [sampleRow("a", { fastaIds: "a" }), sampleRow("b")],
      FASTA,
    ],
    [422, /row 2: .*nothing/i, [sampleRow("a", { biosample: "nothing" })], FASTA],
    [422, /Line 3 repeats the id “a” of line 1/, TABLE, ">a\nAC\n>a\nAC\n"],
    [422, /line 1/i, TABLE, ">a\n>b\nAC\n"],
    [422, /line 1/i, TABLE, "ACGT\n"],
    [
      422,
      /1 id in the table .* a \(row 2\).* 1 id in the FASTA file .* b \(line 1\)/,
      TABLE,
      { b: "AC" },
    ],
    [422, /fastaIds column/, TABLE, { a_L: "AC", a_S: "AC" }],
    [422, /damaged/, TABLE, cut(gzipSync(FASTA))],
    [422, /damaged/, cut(gzipSync(TABLE)), FASTA],
    ...Object.values(PACKED).map((packed) => [
      422,
      /damaged/,
      TABLE,
      cut(Buffer.from(packed, "base64")),
    ]),
    [422, /limit/, TABLE, gzipSync(`>a\n${"ACGT\n".repeat(100_000)}`)],
    [413, /limit/, TABLE, `>a\n${"ACGT\n".repeat(100_000)}`],
  ])("%i %s", async (status, detail, table, sequences, fields) => {
    const stored = () =>
      Promise.all(["versions", "sequence_letters"].map((name) => countRows(site, name)));
    const before = await stored();
    expect((await upload(table, sequences, fields)).body).toMatchObject({
      status,
      detail: expect.stringMatching(detail),
    });
    expect(await stored()).toEqual(before);
  });

  it("when it is for somebody else's group", async () => {
    const theirs = await loculusClient(site, await addPerson(site)).addGroup();
    expect((await upload(TABLE, FASTA, { groupId: theirs })).status).toBe(403);
  });

  it("when the form breaks off in a file", async () => {
    const body =
      '--x\r\nContent-Disposition: form-data; name="metadataFile"; filename="m.tsv"\r\n\r\nid';
    expect(
      (
        await client.send("POST", "/zika/submit", body, {
          "content-type": "multipart/form-data; boundary=x",
        })
      ).status,
    ).toBe(400);
  });
});

describe("the built-in pipeline", () => {
  const messages = (annotations) => annotations.map(({ message }) => message).join(" | ");

  it.each([
    ["errors", /Country is required/, { geoLocCountry: "" }],
    ["errors", /whole number/, { hostAge: "12.5" }],
    ["errors", /one of female/, { hostGender: "robot" }],
    ["errors", /true or false/, { isLabHost: "maybe" }],
    ["errors", /in the future/, { sampleCollectionDate: "2999" }],
    ["errors", /must be a date/, { sampleCollectionDate: "2023-02-29" }],
    ["errors", /either way round/, { sampleCollectionDate: "03/04/2021" }],
    ["errors", /"-" at position 3/, {}, "AC-GT"],
    ["errors", /Write T for U/, {}, "ACGU"],
    ["errors", /nothing but Ns/, {}, "NNNN"],
    ["warnings", /no month and day: 2011$/, { sampleCollectionDate: "2011-XX-XX" }],
    ["warnings", /Surname, Given/, { authors: "Sample et al" }],
    ["warnings", /“hostAg” is not a field.*hostAge/, { hostAg: "4" }],
    ["warnings", /75% N/, {}, "ANNN"],
    ["warnings", /are usual/, {}, "A".repeat(20_000)],
  ])("%s: %s", async (kind, message, changes, letters = "ACGT") => {
    const entry = await processed([sampleRow("a", changes)], { a: letters });
    expect(messages(entry[kind])).toMatch(message);
    expect(entry[kind === "errors" ? "warnings" : "errors"]).toEqual([]);
  });

  it("types values and spells options as listed", async () => {
    const { processedData } = await processed(
      [sampleRow("a", { hostAge: "7", hostGender: "FEMALE", isLabHost: "True" })],
      { a: "ACRN" },
    );
    expect(processedData.metadata).toMatchObject({
      hostAge: 7,
      hostGender: "female",
      isLabHost: true,
      nShare: 0.25,
      geoLocCity: null,
    });
  });

  it("reads Windows-1252", async () => {
    const table = Buffer.from(
      tableOf([sampleRow("a", { authorAffiliations: "Recherche Biomédicale" })]),
      "latin1",
    );
    expect((await processed(table, FASTA)).processedData.metadata.authorAffiliations).toBe(
      "Recherche Biomédicale",
    );
  });

  it("assigns segments by their likeness to the references", async () => {
    const { processedData } = await processed(
      [{ id: "a", fastaIds: "one two", country: "Italy" }],
      { one: REFERENCES.B.slice(5), two: REFERENCES.A.slice(0, -5) },
      "paired",
    );
    expect(processedData.sequenceNameToFastaId).toEqual({ A: "two", B: "one" });
  });

  it("assigns segments by the end of their ids", async () => {
    const row = (fastaIds) => [sampleRow("a", { fastaIds })];
    const { processedData } = await processed(row("x_S y_l"), { y_l: "AAA", x_S: "CC" }, "cchf");
    expect(processedData.unalignedNucleotideSequences).toEqual({ L: "AAA", M: null, S: "CC" });
    expect(processedData.sequenceNameToFastaId).toEqual({ L: "y_l", S: "x_S" });
    const { errors } = await processed(row("x_S y_S z"), { x_S: "A", y_S: "A", z: "A" }, "cchf");
    expect(messages(errors)).toMatch(/second one for S.*fits no segment/);
  });
});

describe("a workbook's cells", () => {
  const entryOf = async (date) =>
    processed(
      await workbookOf([
        [
          "id",
          "Collection date",
          "Country",
          "Town",
          "depthOfCoverage",
          "specimenCollectorSampleId",
        ],
        ["a", date, "NA", "NA", shownAs(1250, "#,##0"), shownAs(8, "000")],
      ]),
      FASTA,
    );

  it("mean what they show, and NA is a country but no town", async () => {
    expect((await entryOf(shownAs(43891, "mmm-yy"))).processedData.metadata).toMatchObject({
      sampleCollectionDate: "2020-03",
      geoLocCountry: "NA",
      geoLocCity: null,
      depthOfCoverage: 1250,
      specimenCollectorSampleId: "008",
    });
  });

  it("do not pass a typed year off as a day in 1905", async () => {
    expect((await entryOf(shownAs(2019, "yyyy-mm-dd"))).errors).toMatchObject([
      { message: expect.stringContaining("2019, which the cell's date format turned into 1905") },
    ]);
  });
});
