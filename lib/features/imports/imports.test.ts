import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { SYSTEM } from "#core/access/caller";
import { runDueJobs } from "#features/worker/worker";
import { writeWorkbook } from "#formats/tables/write-workbook";
import { apiClient } from "#testing/api";
import { addLab } from "#testing/biosamples";
import { countRows } from "#testing/databases";
import { addPerson } from "#testing/people";
import { reconfigured, testSite } from "#testing/site";
import { runImport } from "./run-import";

const site = await testSite();
const { admin, member, person, lab, award, source, human, sample } = await addLab(site, "bulk");
const files = (contents) =>
  Object.entries(contents).map(([name, content]) => ({ name, bytes: Buffer.from(content) }));
const spots = (findings) =>
  findings.map(({ file, row, column }) => [file, row, column].filter(Boolean).join(" "));
const HEADER = "Aliases,Kind of sample,biosample_term_id,Organism,source";
const row = (alias, more = "") => `${alias},tissue,UBERON:0002107,${human},${source}${more}`;

test("every format gives the same record", async () => {
  const record = (alias) =>
    sample({
      aliases: [alias],
      starting_amount: 1.5,
      starting_amount_units: "g",
      date_obtained: "2020-03-24",
    });
  const header = `${HEADER},starting_amount,starting_amount_units,Date obtained`;
  const given = {
    "biosample.json": JSON.stringify([record("format:json")], null, 1),
    "Biosamples.ndjson.gz": gzipSync(
      `${JSON.stringify(record("format:nd1"))}\r\n\r\n${JSON.stringify(record("format:nd2"))}`,
    ),
    "anything.txt": JSON.stringify({ "@type": ["Biosample", "Item"], ...record("format:typed") }),
    "biosample (1).csv": `My samples\n${header.replaceAll(",", ";")}\n${row("format:csv").replaceAll(",", ";")};1,5;g;24/03/2020`,
    "biosample.tsv": `${header}\n${row("format:tsv", ",1.5,g,2020-03-24")}`.replaceAll(",", "\t"),
    "book.xlsx": await writeWorkbook([
      {
        name: "Biosamples",
        rows: [header.split(","), row("format:xlsx", ",1.5,g,24 Mar 2020").split(",")],
      },
    ]),
  };
  expect(await runImport(site, person, files(given))).toMatchObject({
    counts: { Biosample: 7 },
    problems: [],
    dropped: [],
  });
  const hits = (await member.get("/biosamples/?q=format&frame=raw")).body["@graph"];
  expect(
    new Set(hits.map(({ uuid, accession, aliases, ...same }) => JSON.stringify(same))).size,
  ).toBe(1);
  expect(hits[0]).toMatchObject({ starting_amount: 1.5, date_obtained: "2020-03-24" });
});

test("links may point forward, across files, in circles and at computed names", async () => {
  const { problems } = await runImport(
    site,
    SYSTEM,
    files({
      "rnai.csv": `rnai_type,target,lab,award\nshRNA,XYZ-newt,Circle Lab,${award}`,
      "target.csv": "label,organism,investigated_as\nXYZ,newt,control; tag",
      "organism.csv": "name,taxon_id\nnewt,8316",
      "lab.json": '[{"name": "circle", "title": "Circle Lab", "pi": "head@example.org"}]',
      "user.json":
        '[{"email": "head@example.org", "first_name": "Head", "lab": "circle", "submits_for": ["circle"]}]',
    }),
  );
  expect(problems).toEqual([]);
  expect((await admin.get("/rnais/?lab.pi.lab.name=circle")).item.target).toMatchObject({
    name: "XYZ-newt",
    investigated_as: ["control", "tag"],
  });
});

test("every problem is listed by row and column, and nothing is stored", async () => {
  await member.create("/biosamples/", sample({ aliases: ["bad:taken"] }));
  const items = await countRows(site, "items");
  const table = [
    `${HEADER},Date obtained,status`,
    row("bad:fine"),
    row("bad:taken"),
    "",
    "bad:x,blob,,nothing,,03/04/2015",
    row("bad:fine"),
    row("bad:y", ",,released"),
  ].join("\n");
  const { problems } = await runImport(site, person, files({ "biosample.csv": table }));
  expect(
    spots(problems)
      .map((spot) => spot.replace("biosample.csv ", ""))
      .sort(),
  ).toEqual([
    "3 Aliases",
    "5 Date obtained",
    "5 Kind of sample",
    "5 Organism",
    "5 biosample_term_id",
    "5 source",
    "6 Aliases",
    "7 status",
  ]);
  expect(await countRows(site, "items")).toBe(items);
});

test.each([
  ["notes.csv", "name\nx", "is not that of a type"],
  ["lab.json", '[{"name": 1},\n{"name" 2}]', "Line 2 is not valid JSON"],
  ["lab.ndjson", '{"name": "a"}\n{"name": }', "Line 2 is not valid JSON"],
  ["lab.json", "[1]", "must be a JSON object"],
  ["lab.json", "[]", "no records"],
  ["lab.csv", "name,title\nx,X", "You may not create labs"],
  ["source.csv", "name,title\na,A\nb,B\nc,C", "at most 2 records"],
])("%s %j is refused as a whole", async (name, content, message) => {
  const { problems } = await runImport(
    reconfigured(site, { limits: { importRecords: 2 } }),
    person,
    files({ [name]: content }),
  );
  expect(problems).toMatchObject([{ file: name, message: expect.stringContaining(message) }]);
});

test("lenient drops unknown properties, missing files and absent links, reports each, and forgives nothing else", async () => {
  const { uuid } = await member.create("/biosamples/", sample());
  const record = {
    lab,
    award,
    characterizes: uuid,
    aliases: ["lenient:one"],
    _test: "x",
    attachment: "gone.png",
    documents: ["absent:doc"],
  };
  const run = (changes, options) =>
    runImport(
      site,
      SYSTEM,
      files({ "biosample_characterization.json": JSON.stringify([{ ...record, ...changes }]) }),
      options,
    );
  const columns = (findings) => findings.map(({ column }) => column).sort();
  expect(columns((await run({})).problems)).toEqual(["_test", "attachment", "documents"]);
  expect(
    columns(
      (await run({ characterizes: "absent:sample", date: "soon" }, { lenient: true })).problems,
    ),
  ).toEqual(["characterizes", "date"]);
  const { problems, dropped } = await run({}, { lenient: true });
  expect([problems, columns(dropped)]).toEqual([[], ["_test", "attachment", "documents"]]);
  expect(
    (await admin.get("/lenient:one/@@validation-errors")).body.validation_errors,
  ).toMatchObject([{ name: ["attachment"] }]);
  expect(
    (await admin.put("/lenient:one", (await admin.get("/lenient:one/@@edit")).body)).status,
  ).toBe(200);
});

describe("as a job", () => {
  function upload(client, path, contents) {
    const form = new FormData();
    for (const [name, content] of Object.entries(contents))
      form.append("file", new File([content], name));
    return client.post(path, form);
  }
  const finished = (job) => runDueJobs(site).then(async () => (await member.get(job["@id"])).body);

  test("it checks first, and imports when its owner goes ahead", async () => {
    const { status, item: job } = await upload(member, "/biosamples/@@import?check_only=true", {
      "mine.csv": `${HEADER}\n${row("job:1")}\n${row("job:2")}`,
    });
    expect([status, job.status]).toEqual([202, "submitted"]);
    expect(await finished(job)).toMatchObject({
      status: "checked",
      done: 2,
      total: 2,
      log: [expect.stringContaining("Ready to import 2 biosamples")],
    });
    expect((await member.get("/job:1")).status).toBe(404);
    const stranger = apiClient(site, await addPerson(site));
    expect([
      (await stranger.get(job["@id"])).status,
      (await stranger.post(`${job["@id"]}@@proceed`)).status,
    ]).toEqual([403, 403]);
    await member.post(`${job["@id"]}@@proceed`);
    expect(await finished(job)).toMatchObject({
      status: "success",
      log: ["Imported 2 biosamples."],
    });
    expect((await member.get("/job:1/@@object")).body.submitted_by).toBe(
      `/users/${person.user.uuid}/`,
    );
    expect((await member.post(`${job["@id"]}@@proceed`)).status).toBe(409);
  });

  test("it fails with its problems, and takes attachments from among its files", async () => {
    const table = "document_type,attachment,aliases\nother,steps.txt,job:doc";
    const failed = await finished(
      (await upload(member, "/items/@@import", { "document.csv": table })).item,
    );
    expect(failed).toMatchObject({
      status: "failed",
      problems: [{ file: "document.csv", row: 2, column: "attachment" }],
    });
    await finished(
      (await upload(member, "/items/@@import", { "document.csv": table, "steps.txt": "Stir." }))
        .item,
    );
    expect((await member.get("/job:doc/@@download")).text).toBe("Stir.");
  });

  test.each(["x\0", "x\ud800"])("one that fails on the key %j can be read", async (key) => {
    const { item: job } = await upload(member, "/biosamples/@@import", {
      "odd.json": JSON.stringify([sample({ [key]: 1 })]),
    });
    expect(await finished(job)).toMatchObject({ status: "failed", problems: [{ row: 1 }] });
    expect((await admin.get("/jobs/")).status).toBe(200);
  });

  test("a cancelled one does nothing", async () => {
    const { item: job } = await upload(member, "/biosamples/@@import", {
      "a.csv": `${HEADER}\n${row("job:cancelled")}`,
    });
    await member.post(`${job["@id"]}@@cancel`);
    expect([(await finished(job)).status, (await member.get("/job:cancelled")).status]).toEqual([
      "cancelled",
      404,
    ]);
  });

  test("it is refused to those who may not create the type, and nobody makes a job by hand", async () => {
    const statuses = [
      await upload(apiClient(site), "/services/@@import", { "a.csv": "x" }),
      await upload(member, "/labs/@@import", { "a.csv": "x" }),
      await upload(member, "/biosamples/@@import", {}),
      await member.post("/biosamples/@@import", {}),
      await upload(
        apiClient(reconfigured(site, { limits: { importBytes: 10 } }), person),
        "/biosamples/@@import",
        { "a.csv": "x" },
      ),
      await admin.post("/jobs/", { kind: "import", subject: "x" }),
    ];
    expect(statuses.map(({ status }) => status)).toEqual([403, 403, 422, 415, 413, 403]);
  });
});
