import { afterAll, beforeEach, expect, test } from "vitest";
import { runDueJobs } from "#features/worker/worker";
import { apiClient } from "#testing/api";
import { serveBiotools } from "#testing/loopback";
import { addCurator, addPerson } from "#testing/people";
import { edam, loadTerms, serviceAnswers, TOOL } from "#testing/services";
import { reconfigured, refusalOf, testSite } from "#testing/site";
import { prefillFromBiotools } from "../biotools-prefill";
import { lookupIdOf } from "./address";
import { syncAllRecords } from "./sync";

const OTHER = { biotoolsID: "other", name: "Other tool", license: "Proprietary" };
const biotools = await serveBiotools([]);
afterAll(biotools.close);
beforeEach(() => {
  Object.assign(biotools, { entries: [TOOL, OTHER], failure: undefined, requests: [] });
});

const site = await testSite({ variables: { ACCESSIO_BIOTOOLS_URL: biotools.url } });
await loadTerms(site);
const [visitor, owner, curator] = [{}, await addPerson(site), await addCurator(site)].map(
  (person) => apiClient(site, person),
);

async function synced(biotools_url = "https://bio.tools/drift_count_2.0") {
  const { "@id": path } = await owner.create(
    "/services/",
    await serviceAnswers(site, { biotools_url }),
  );
  await runDueJobs(site);
  return path;
}

const recordOf = async (path, client = owner) => (await client.get(path)).body.biotools;

test("every spelling of an address is the same tool, and nothing else is one", () => {
  const spellings = [
    "https://bio.tools/Some_Tool_2.0/",
    "http://www.bio.tools/some_tool_2.0?x=1#y",
    "bio.tools/tool/SOME_TOOL_2.0",
    "biotools:Some_Tool_2.0",
  ];
  expect(new Set(spellings.map(lookupIdOf))).toEqual(new Set(["some_tool_2.0"]));
  expect(
    ["https://example.org/x", "https://bio.tools/", "https://bio.tools/a/b", "..", "a b"]
      .map(lookupIdOf)
      .filter(Boolean),
  ).toEqual([]);
});

test("prefill fills what it can, and says what to mend and what was left out", async () => {
  const { values, notes, labels } = await prefillFromBiotools(
    site,
    {},
    "https://bio.tools/DRIFT_COUNT_2.0/",
  );
  expect(values).toEqual({
    service_name: "DriftCount",
    service_description: "Counts plankton for R&D.",
    edam_topics: [edam("topic_9003")],
    publications_pmids: "12345678",
    website_url: "http://driftcount.example.org/",
    license: "GPL-3.0-only",
    github_url: "https://github.com/example/driftcount",
    biotools_url: "https://bio.tools/Drift_Count_2.0",
  });
  expect(labels[edam("topic_9003")].label).toBe("Plankton");
  expect(notes).toMatchObject([
    { field: "edam_topics", text: expect.stringContaining("“From a later release” is not in") },
    {
      field: "edam_operations",
      text: expect.stringContaining("obsolete"),
      offers: [{ label: "Counting" }],
    },
    { field: "publications_pmids", text: expect.stringContaining("PMC1234567") },
    { field: "service_description", mends: true },
    { field: "website_url", mends: true, offers: [{ value: "https://driftcount.example.org/" }] },
  ]);
});

test("the GitHub address is the homepage's, then the repository's, before any other link's", async () => {
  const link = [
    { url: "https://github.com/example/dependency", type: ["Other"] },
    { url: "https://github.com/example/source.git", type: ["Repository"] },
  ];
  const found = [];
  for (const homepage of ["http://github.com/example/home#readme", "https://example.org/"]) {
    biotools.entries = [{ ...OTHER, homepage, link }];
    found.push((await prefillFromBiotools(site, {}, "other")).values.github_url);
  }
  expect(found).toEqual(["https://github.com/example/home", "https://github.com/example/source"]);
});

test("a licence with no SPDX id becomes “other”, with a note", async () => {
  expect(await prefillFromBiotools(site, {}, "other")).toMatchObject({
    values: { license: "other" },
    notes: [{ text: expect.stringContaining("Proprietary") }],
  });
});

test("prefill tells an unknown tool from a failing service, and never fetches what was typed", async () => {
  const codeFor = async (given, where = site) =>
    (await refusalOf(prefillFromBiotools(where, {}, given))).code;
  expect(await codeFor(`${biotools.url}/api/tool/other`)).toBe(422);
  expect(await codeFor("other", reconfigured(site, { env: { variables: {} } }))).toBe(503);
  expect(biotools.requests).toEqual([]);
  expect(await codeFor("nonesuch")).toBe(404);
  for (const failure of [
    { status: 502 },
    { status: 200, body: "" },
    { status: 200, body: "<html>" },
    { status: 200, body: "{}" },
  ]) {
    biotools.failure = failure;
    expect(await codeFor("other")).toBe(503);
  }
});

test("saving syncs the record and its functions, for each service that names the tool", async () => {
  for (const path of [await synced(), await synced()]) {
    const record = await recordOf(path);
    expect(record).toMatchObject({
      biotools_id: "Drift_Count_2.0",
      version: "1.10",
      sync_ok: true,
      links: [{ type: ["Issue tracker", "Repository"] }],
      functions: [
        {
          position: 0,
          cmd: "driftcount",
          operations: [{ term: "Tallying by hand" }],
          inputs: [{ data: { term: "Net haul number" }, formats: [] }],
        },
      ],
    });
    expect(JSON.stringify(record)).not.toContain("private@example.org");
  }
  expect(
    (await site.db.selectFrom("biotools_records").select("raw_json").executeTakeFirst()).raw_json,
  ).toEqual(TOOL);
});

test("the daily sync keeps the old data through a failure, and recovers", async () => {
  const path = await synced();
  const night = () => syncAllRecords.run(site, {}).then(() => runDueJobs(site));
  biotools.failure = { status: 500 };
  await night();
  expect(await recordOf(path)).toMatchObject({
    name: "DriftCount",
    sync_ok: false,
    sync_error: "bio.tools answered with status 500.",
  });
  Object.assign(biotools, {
    failure: undefined,
    entries: [{ ...TOOL, name: "Renamed", function: null }],
  });
  await night();
  expect(await recordOf(path)).toMatchObject({
    name: "Renamed",
    functions: [],
    sync_ok: true,
    sync_error: "",
  });
});

test("a first sync that fails shows its error", async () => {
  expect(await recordOf(await synced("https://bio.tools/nonesuch"))).toMatchObject({
    sync_ok: false,
    sync_error: expect.stringContaining("no entry"),
  });
});

test("a changed address replaces the record, in public once the change is approved", async () => {
  const path = await synced();
  const { uuid } = (await curator.post(`${path}@@approve`)).item;
  const kept = async () =>
    (
      await site.pool.query(
        "select lookup_id from biotools_records r join items i on i.id = item_id where i.uuid = $1",
        [uuid],
      )
    ).rows;
  await owner.patch(path, { biotools_url: "https://bio.tools/other" });
  await runDueJobs(site);
  expect([(await recordOf(path)).name, (await recordOf(path, visitor)).name]).toEqual([
    "Other tool",
    "DriftCount",
  ]);
  await curator.post(`${path}@@approve`);
  expect([(await recordOf(path, visitor)).name, await kept()]).toEqual([
    "Other tool",
    [{ lookup_id: "other" }],
  ]);
  await curator.patch(path, { biotools_url: null });
  expect([await recordOf(path, visitor), await kept()]).toEqual([undefined, []]);
});
