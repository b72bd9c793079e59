import { describe, expect, test } from "vitest";
import { asRefusal } from "#base/errors";
import { SYSTEM } from "#core/access/caller";
import { writeAll } from "#core/write/write";
import { connect } from "#db/connection";
import { apiClient } from "#testing/api";
import { addLab, textFile } from "#testing/biosamples";
import { testSite } from "#testing/site";

const site = await testSite();
const north = await addLab(site, "north");
const south = await addLab(site, "south");
const { admin } = north;
const visitor = apiClient(site);
const owned = { lab: north.lab, award: north.award, status: "released" };

await admin.create("/human-donors/", {
  ...owned,
  organism: north.human,
  sex: "female",
  aliases: ["d:eve"],
});
await admin.create("/mouse-donors/", { ...owned, organism: north.mouse, aliases: ["d:squeak"] });
const samples = {};
for (const [name, lab, values] of [
  [
    "a",
    north,
    {
      donor: "d:eve",
      passage_number: 2,
      date_obtained: "2020-01-31",
      description: "Große Müller cells",
      aliases: ["north:first-one"],
      date_created: "2021-05-01T23:30:00Z",
    },
  ],
  [
    "b",
    north,
    {
      donor: "d:squeak",
      organism: north.mouse,
      passage_number: 10,
      date_obtained: "2020-02-01",
      description: "=SUM(A1)\tand\nmore",
      date_created: "2021-05-02",
    },
  ],
  [
    "c",
    south,
    {
      biosample_type: "DNA",
      starting_amount: 0.5,
      starting_amount_units: "g",
      dbxrefs: ["x:1", "x:2"],
    },
  ],
]) {
  samples[name] = await admin.create(
    "/biosamples/",
    lab.sample({ status: "released", lot_id: name, ...values }),
  );
}
await admin.create("/biosample-characterizations/", {
  ...owned,
  characterizes: samples.a.uuid,
  attachment: textFile("Blot"),
  characterization_method: "immunoblot",
});
await admin
  .create("/biosamples/", north.sample({ lot_id: "replaced", status: "released" }))
  .then((item) => admin.post(`${item["@id"]}@@replace`));

const search = (query, client = visitor) => client.get(`/search/?type=Biosample&${query}`);
const lots = async (query) =>
  (await search(query)).body["@graph"].map(({ lot_id }) => lot_id).join("");
const facet = (body, name) =>
  Object.fromEntries(
    body.facets
      .find(({ field }) => field === name)
      .terms.map(({ key, doc_count }) => [key, doc_count]),
  );

test.each([
  ["datastore=database", "abc"],
  [`donor.organism.name=${north.human}`, "a"],
  ["donor.sex=FEMALE", "a"],
  ["donor.@type=MouseDonor", "b"],
  ["lot_id=a&lot_id=c", "ac"],
  ["lot_id=a&lot_id=c&biosample_type=tissue", "a"],
  [`lab=/labs/${south.lab}/`, "c"],
  [`lab.@id=/labs/${south.lab}/`, "c"],
  ["lab=Lab south", "c"],
  [`donor=${(await admin.get("/d:eve/@@raw")).body.uuid}`, "a"],
  ["lot_id!=a&lot_id!=b", "c"],
  ["donor.sex!=female", "bc"],
  ["donor=*", "ab"],
  ["donor!=*", "c"],
  ["passage_number=No value", "c"],
  ["passage_number!=No value", "ab"],
  ["passage_number=No value&passage_number=10", "bc"],
  ["passage_number=gte:3", "b"],
  ["passage_number=gt:1&passage_number=lt:10", "a"],
  ["passage_number.from=2&passage_number.to=10", "ab"],
  ["starting_amount=0.50", "c"],
  ["date_obtained.to=2020-01-31", "a"],
  ["date_obtained.from=2020-02", "b"],
  ["date_created.to=2021-05-01", "a"],
  ["date_created=2021-05-02", "b"],
  ["dbxrefs=x:2", "c"],
  ["characterizations.characterization_method=immunoblot", "a"],
  ["characterizations!=*", "bc"],
  ["status=RELEASED&.version=1", "abc"],
  ["status=replaced", "replaced"],
  [`accession=${samples.b.accession}`, "b"],
  ["q=MULL gross", "a"],
  ["searchTerm=müller", "a"],
  ["q=muller nothing", ""],
  [`q=${samples.c.accession}`, "c"],
  [`q=${samples.c.uuid}`, "c"],
  ["q=north:first-one", "a"],
  ["q=musculus", "b"],
  ["q=lab south dna", "c"],
  ["q=' %26 ! ( \\ %00", ""],
])("%s finds %j", async (query, expected) => {
  expect(await lots(`${query}&sort=lot_id`)).toBe(expected);
});

test.each([
  ["", "cba"],
  ["sort=passage_number", "abc"],
  ["sort=-passage_number", "bac"],
  ["sort=-lab.title&sort=-lot_id", "cba"],
  ["sort=-organism.scientific_name&sort=lot_id", "bac"],
  ["sort=lot_id&from=1&limit=1", "b"],
  ["limit=0", ""],
])("%j orders them %s", async (query, expected) => {
  expect(await lots(query)).toBe(expected);
});

test("a reply says what was asked, and how to ask for more or less", async () => {
  const { body } = await search("biosample_type=tissue&limit=1");
  expect(body).toMatchObject({
    "@context": "/terms/",
    "@type": ["BiosampleSearchResults", "Search"],
    total: 2,
    notification: "Success",
    filters: [
      { field: "biosample_type", term: "tissue", remove: "/search/?type=Biosample&limit=1" },
    ],
    clear_filters: "/search/?type=Biosample&limit=1",
    sort: { date_created: { order: "desc" } },
    columns: { "lab.title": { title: "Lab" } },
    all: expect.stringContaining("limit=all"),
  });
  expect((await visitor.get(body.next)).item.lot_id).toBe("a");
  expect(await search("from=50")).toMatchObject({ status: 200, body: { total: 3, "@graph": [] } });
  expect(await search("lot_id=none")).toMatchObject({
    status: 404,
    body: { total: 0, "@graph": [], notification: "No results found" },
  });
});

test("a facet's counts apply every filter but its own", async () => {
  const { body } = await search("lab.title=Lab north&organism.scientific_name=Homo sapiens");
  expect(facet(body, "lab.title")).toEqual({ "Lab north": 1, "Lab south": 1 });
  expect(facet(body, "organism.scientific_name")).toEqual({ "Homo sapiens": 1, "Mus musculus": 1 });
  expect([facet(body, "biosample_type"), facet(body, "status")]).toEqual([
    { tissue: 1 },
    { released: 1, replaced: 1 },
  ]);
});

test("types include their subtypes, and hits come in the frame or the fields asked for", async () => {
  expect(facet((await visitor.get("/search/?type=donor&type=Organism")).body, "type")).toEqual({
    HumanDonor: 1,
    MouseDonor: 1,
    Organism: 4,
  });
  expect((await visitor.get("/donors/?sex=female")).body.total).toBe(1);
  expect((await search("lot_id=a&frame=object")).item.lab).toBe(`/labs/${north.lab}/`);
  expect((await search("lot_id=a&frame=raw", admin)).item.lab).toMatch(/^[\da-f-]{36}$/);
  expect((await search("lot_id=a&field=lot_id&field=lab.awards.project")).item).toEqual({
    "@id": samples.a["@id"],
    "@type": ["Biosample", "Item"],
    lot_id: "a",
    lab: {
      "@id": `/labs/${north.lab}/`,
      "@type": ["Lab", "Item"],
      awards: [
        { "@id": `/awards/${north.award}/`, "@type": ["Award", "Item"], project: "Project north" },
      ],
    },
  });
});

test("renaming a lab shows in the very next filter, facet and text search", async () => {
  await admin.patch(`/labs/${south.lab}/`, { title: "Zephyr Institute" });
  expect([
    await lots("lab.title=Zephyr Institute"),
    await lots("q=zephyr"),
    await lots("lab.title=Lab south"),
  ]).toEqual(["c", "c", ""]);
  expect(facet((await search("")).body, "lab.title")["Zephyr Institute"]).toBe(1);
});

test.each([
  ["type=Biosampel", 400, "Did you mean “Biosample”"],
  ["donor.organsim.name=x", 400, "Did you mean “donor.organism.name”"],
  ["sort=lot", 400, "no field “lot”"],
  ["field=descripton", 400, "Did you mean “description”"],
  ["passage_number=gte:many", 400, "a number"],
  ["date_created.from=yesterday", 400, "a date"],
  ["limit=-1", 400, "whole number"],
  ["part_of.part_of.part_of.part_of.part_of.part_of.lot_id=x", 422, "at most 6 parts"],
  [
    Array.from({ length: 51 }, (_, index) => `lot_id=${index}`).join("&"),
    422,
    "at most 50 filters",
  ],
])("%# is refused", async (query, code, message) => {
  expect((await search(query)).body).toMatchObject({
    code,
    description: expect.stringContaining(message),
  });
});

test("a slow query is cut off, and that is no server error", async () => {
  const { pool } = connect(site.pool.options.connectionString, {
    statementSeconds: 0.05,
    onError: () => {},
  });
  expect((await pool.query("select pg_sleep(30)").catch(asRefusal)).code).toBe(422);
  await pool.end();
});

describe("report.tsv", () => {
  test("has a line of provenance, the titles, and cells that stay text", async () => {
    const { text, headers } = await visitor.get(
      "/report.tsv?type=Biosample&field=lot_id&field=description&field=dbxrefs&field=donor&sort=lot_id&lot_id!=a",
    );
    const [provenance, ...lines] = text.split("\r\n");
    expect(provenance).toMatch(/^\d{4}-.*Z\thttp:\/\/registry.test\/report.tsv\?type=Biosample/);
    expect(lines).toEqual([
      "Lot id\tDescription\tExternal identifiers\tDonor",
      `b\t'=SUM(A1) and more\t\t${samples.b.donor}`,
      "c\t\tx:1,x:2\t",
      "",
    ]);
    expect(headers.get("content-type")).toContain("text/tsv");
  });

  test("needs exactly one type", async () => {
    expect([
      (await visitor.get("/report.tsv")).status,
      (await visitor.get("/report.tsv?type=Lab&type=Award")).status,
    ]).toEqual([400, 400]);
  });
});

test("limit=all streams every hit, and pages of equal dates neither repeat nor skip", async () => {
  await writeAll(
    site,
    SYSTEM,
    Array.from({ length: 1100 }, (_, index) => ({
      type: "Source",
      input: { name: `bulk-${index}`, title: "Bulk" },
    })),
  );
  const names = async (query) =>
    (await visitor.get(`/sources/?title=Bulk&field=name&${query}`)).body["@graph"].map(
      ({ name }) => name,
    );
  const all = await names("limit=all");
  expect(new Set(all).size).toBe(1100);
  expect([...(await names("limit=600")), ...(await names("from=600&limit=600"))]).toEqual(all);
});
