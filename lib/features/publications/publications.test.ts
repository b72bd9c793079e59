import { afterAll, beforeEach, expect, test } from "vitest";
import { findOptions } from "#features/forms/options";
import { runDueJobs } from "#features/worker/worker";
import { apiClient, faultyFields } from "#testing/api";
import { SAMPLE_PAPER, servePublications } from "#testing/loopback";
import { formOf, sbml, upload } from "#testing/models";
import { addAdministrator, addPerson } from "#testing/people";
import { reconfigured, testSite } from "#testing/site";
import { lookUp } from "./lookup";

const work = (number) => ({
  DOI: `10.5555/work.${number}`,
  title: [`Sample work ${number}`],
  author: [
    { given: "Sam", family: "Sample", affiliation: [{ name: "Example Institute" }] },
    { name: "The Example Group" },
  ],
  "container-title": ["Proceedings of Examples"],
  issued: { "date-parts": [[2020, 5]] },
  abstract: "<jats:p>An example.</jats:p>",
});

const ESCAPED = [
  [
    "Growth of &lt;i&gt;E. coli&lt;/i&gt; in CO&lt;sub&gt;2&lt;/sub&gt;",
    "Growth of E. coli in CO2",
  ],
  ["&amp;lt;i&amp;gt;Twice&amp;lt;/i&amp;gt; R&amp;amp;D", "Twice R&D"],
  ["On list&lt;T&gt;, if a &lt; b and c &gt; d", "On list<T>, if a < b and c > d"],
];

const SUBTITLED = [
  ["Cells", "A survey", "Cells: A survey"],
  ["Why cells?", "A survey", "Why cells? A survey"],
  ["Cells: a survey", "A survey", "Cells: a survey"],
];

const PREPRINT = {
  source: "PPR",
  doi: "10.5555/preprint",
  title: "A preprint",
  bookOrReportDetails: { publisher: "bioRxiv", yearOfPublication: 2024 },
};

const DEPOSIT = {
  doi: "10.5555/zenodo.1",
  titles: [{ title: "Version two", titleType: "Subtitle" }, { title: "Sample data" }],
  creators: [
    {
      name: "Sample, Sam",
      givenName: "Sam",
      familyName: "Sample",
      affiliation: ["Example Institute"],
    },
    { name: "The Example Group", nameType: "Organizational", affiliation: [] },
  ],
  publisher: "Zenodo",
  container: {},
  publicationYear: 2022,
  descriptions: [
    { description: "12 pages", descriptionType: "Other" },
    { description: "<p>An example.</p>", descriptionType: "Abstract" },
  ],
};

const outside = await servePublications({
  pmc: [
    SAMPLE_PAPER,
    { pmid: "99900002", title: "Offered only" },
    PREPRINT,
    ...ESCAPED.map(([title], index) => ({ pmid: `9990010${index}`, title })),
  ],
  crossref: [
    ...[1, 2, 3, 4, 5, 11, 12, 13, 14, 15, 16, 61, 62, 63, 64].map(work),
    {
      DOI: "10.5555/vast",
      title: ["Long ".repeat(3000)],
      author: Array.from({ length: 5200 }, (_, index) => ({ name: `Group ${index}` })),
    },
    ...SUBTITLED.map(([title, subtitle], index) => ({
      DOI: `10.5555/sub.${index}`,
      title: [title],
      subtitle: [subtitle],
    })),
  ],
  datacite: [DEPOSIT],
});
afterAll(outside.close);
beforeEach(() => void Object.assign(outside, { failures: {}, requests: [] }));

const site = await testSite({ variables: outside.variables });
const person = await addPerson(site);
const client = apiClient(site, person);

const cited = async (publications) =>
  (await client.get(`${(await upload(client, sbml(), { publications }))["@id"]}?frame=embedded`))
    .body.publications;

test("a PubMed ID and its DOI, however pasted, are one publication from Europe PMC", async () => {
  expect(await cited("PMID: 99900001; https://doi.org/10.5555/SAMPLE.1.")).toMatchObject([
    {
      pmid: "99900001",
      doi: "10.5555/sample.1",
      title: "A sample paper on invented cells & p < 0.05.",
      authors: ["Sample S", "Example C"],
      journal: "Journal of Examples",
      year: 2021,
      affiliation: "Example University",
      abstract: "Aim To be an example.",
      source: "Europe PMC",
    },
  ]);
  expect(outside.requests).toEqual(["pmc"]);
});

test.each([
  [1, undefined],
  [2, { status: 503, body: "Service unavailable" }],
  [3, { status: 200, body: '{"errCode":404,"errMsg":"Invalid"}' }],
  [4, { status: 200, body: "<html>" }],
])("Crossref is asked second (%i)", async (number, failure) => {
  outside.failures.pmc = failure;
  expect(await cited(`10.5555/work.${number}`)).toMatchObject([
    {
      title: `Sample work ${number}`,
      authors: ["Sam Sample", "The Example Group"],
      year: 2020,
      abstract: "An example.",
      source: "Crossref",
    },
  ]);
});

test("one that none knows is refused, and can be entered by hand", async () => {
  const refused = await client.post(
    "/models/",
    formOf(sbml(), { publications: "10.5555/unknown" }),
  );
  expect([refused.status, refused.body.errors[0].name]).toEqual([422, ["publications", 0]]);
  expect(refused.body.description).toMatch(/No publication was found .* by hand/);
  await client.create("/publications/", { title: "Entered by hand", doi: "doi:10.5555/Unknown" });
  expect(await cited("10.5555/unknown")).toMatchObject([{ title: "Entered by hand" }]);
});

test("while both are down the identifier is kept, and the details follow", async () => {
  outside.failures = { pmc: { status: 503 }, crossref: { status: 429 } };
  const [bare] = await cited("10.5555/work.5");
  expect(bare.title).toBe("DOI 10.5555/work.5");
  expect((await client.patch(bare["@id"], { pages: "1-2" })).status).toBe(200);
  outside.failures = {};
  await runDueJobs(site);
  expect((await client.get(bare["@id"])).body).toMatchObject({
    title: "Sample work 5",
    pages: "1-2",
  });
});

test("a picker offers one without storing it", async () => {
  const { options } = await findOptions(
    site,
    person,
    site.types.get("Model").fields.publications,
    "pmid 99900002",
  );
  expect(options).toMatchObject([{ value: "99900002", label: "Offered only" }]);
  expect((await client.get("/publications/?pmid=99900002")).body.total).toBe(0);
});

test("only curators can change what was looked up", async () => {
  const [paper] = await cited("99900001");
  expect((await client.patch(paper["@id"], { title: "Mine" })).status).toBe(403);
});

test("escaped markup is taken out, and what only looks like it stays", async () => {
  for (const [index, [, title]] of ESCAPED.entries())
    expect((await lookUp(site, `9990010${index}`)).title).toBe(title);
});

test("a preprint's venue is its server", async () => {
  expect((await lookUp(site, PREPRINT.doi)).journal).toBe("bioRxiv");
});

test("a subtitle follows its title, once", async () => {
  for (const [index, [, , title]] of SUBTITLED.entries())
    expect((await lookUp(site, `10.5555/sub.${index}`)).title).toBe(title);
});

test("a DOI that is not Crossref's is found in DataCite", async () => {
  expect(await cited("https://doi.org/10.5555/Zenodo.1")).toMatchObject([
    {
      title: "Sample data: Version two",
      authors: ["Sam Sample", "The Example Group"],
      journal: "Zenodo",
      year: 2022,
      affiliation: "Example Institute",
      abstract: "An example.",
      source: "DataCite",
    },
  ]);
  expect(outside.requests).toEqual(["pmc", "crossref", "datacite"]);
});

test("a DOI is not called unknown while DataCite is down, unless the site does without it", async () => {
  outside.failures.datacite = { status: 502 };
  expect(await lookUp(site, "10.5555/none")).toBe("unavailable");
  const variables = { ...site.env.variables, ACCESSIO_DATACITE_URL: "" };
  expect(await lookUp(reconfigured(site, { env: { variables } }), "10.5555/none")).toBe("unknown");
});

test("a write's look-ups share one deadline, and those that miss it follow later", async () => {
  outside.failures = { pmc: "hang", crossref: "hang", datacite: "hang" };
  const hurried = apiClient(reconfigured(site, { limits: { lookupSeconds: 1 } }), person);
  const numbers = [11, 12, 13, 14, 15, 16];
  const publications = numbers.map((number) => work(number).DOI).join(", ");
  const model = await upload(hurried, sbml(), { publications });
  expect(outside.requests).toEqual(["pmc"]);
  outside.failures = {};
  await runDueJobs(site);
  expect((await client.get(model["@id"])).body.publications).toMatchObject(
    numbers.map((number) => ({ title: `Sample work ${number}` })),
  );
});

test("nobody takes an identifier with another work's details", async () => {
  const typed = { doi: "10.5555/work.61", title: "Sample work 61" };
  const faults = async (values) =>
    faultyFields(await client.post("/publications/", { ...typed, ...values }));
  expect(await faults({ title: "Tobacco is good for you" })).toEqual(["doi"]);
  expect(await faults({ authors: ["Mal Other"] })).toEqual(["doi"]);
  expect(await faults({ year: 1900 })).toEqual(["doi"]);
  expect(await faults({ pmid: "99900002" })).toEqual(["pmid"]);
  const own = await client.create("/publications/", {
    ...typed,
    title: "sample Work 61.",
    authors: ["Sample, S."],
  });
  expect((await client.patch(own["@id"], { title: "Tobacco is good for you" })).status).toBe(422);
});

test.each([
  [62, "a job", () => runDueJobs(site)],
  [63, "whoever cites it next", () => cited("10.5555/work.63")],
])(
  "false details that slip in while the services are down (%i) are replaced by %s",
  async (number, _, check) => {
    outside.failures = { pmc: { status: 503 }, crossref: { status: 503 } };
    const bibtex = `@article{false${number}, title={Tobacco is good for you}, pages={7}, doi={10.5555/work.${number}}}`;
    const entry = await client.create("/publications/", { bibtex });
    outside.failures = {};
    await check();
    const { body } = await client.get(entry["@id"]);
    expect([body.title, body.pages, body.bibtex]).toEqual([
      `Sample work ${number}`,
      undefined,
      undefined,
    ]);
  },
);

test("a deleted entry does not keep its DOI from others", async () => {
  const entry = await client.create("/publications/", {
    doi: "10.5555/work.64",
    title: "Sample work 64",
  });
  await apiClient(site, await addAdministrator(site)).send("DELETE", entry["@id"]);
  expect(await cited("10.5555/work.64")).toMatchObject([
    { title: "Sample work 64", source: "Crossref" },
  ]);
});

test("a title or a list of authors that is too long is cut short, not lost", async () => {
  const { title, authors } = await lookUp(site, "10.5555/vast");
  expect(title).toMatch(/^Long Long .*…$/);
  expect([authors.length, authors[0], authors.at(-1)]).toEqual([5000, "Group 0", "et al."]);
});
