import { gzipSync } from "node:zlib";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { addressOf } from "#features/outside/calls";
import { apiClient } from "#testing/api";
import { serve } from "#testing/loopback";
import { addCurator } from "#testing/people";
import { edam, owl, serviceAnswers, TERMS } from "#testing/services";
import { reconfigured, testSite } from "#testing/site";
import { readOntology } from "./owl";
import { edamNotices, edamService, refreshEdam, syncEdam } from "./sync";

const offline = await testSite();
const reply = { status: 200, body: gzipSync(owl()), requests: 0 };
const server = await serve((_, response) => {
  reply.requests++;
  response.writeHead(reply.status).end(reply.body);
});
afterAll(server.close);
const site = reconfigured(offline, { settings: { outside: { edam: server.url } } });
const curator = apiClient(site, await addCurator(site));
const stored = (accession) =>
  site.db
    .selectFrom("edam_terms")
    .selectAll()
    .where("accession", "=", accession)
    .executeTakeFirst();
const approve = async (changes) =>
  curator.create("/services/", await serviceAnswers(site, { status: "approved", ...changes }));

test("with no network, services can be submitted and administrators are told what to do", async () => {
  await refreshEdam.run(offline, {});
  expect(await edamNotices(offline)).toMatchObject([
    { title: "EDAM is not loaded", command: expect.stringContaining("edam sync") },
  ]);
  expect((await approve({})).status).toBe("approved");
});

test("the scheduled job reports a failure, loads EDAM when it can, then leaves it for a month", async () => {
  reply.status = 500;
  await refreshEdam.run(site, {});
  expect((await edamNotices(site))[0].text).toContain("status 500");
  reply.status = 200;
  await refreshEdam.run(site, {});
  await refreshEdam.run(site, {});
  expect([await edamNotices(site), reply.requests]).toEqual([[], 2]);
});

test("terms keep their definition, synonyms, every parent and their successors", async () => {
  expect(await stored("topic_9004")).toMatchObject({
    branch: "topic",
    definition: "A sample term for plankton genomes.",
    parents: [edam("topic_9003"), edam("topic_9002")],
    sort_order: 9004,
    edam_version: "0.1",
  });
  expect((await stored("topic_9003")).synonyms).toEqual(["Drifters"]);
  expect(await stored("operation_9002")).toMatchObject({
    is_obsolete: true,
    parents: [],
    replaced_by: [edam("operation_9001")],
  });
  expect((await stored("topic_9005")).consider).toEqual([edam("topic_9001")]);
  expect(
    await Promise.all(
      ["data_0006", "data_0842", "data_9001"].map(async (term) => (await stored(term)).branch),
    ),
  ).toEqual(["data", "identifier", "identifier"]);
});

test("the picker finds live terms of its branch by label, synonym and id", async () => {
  const find = async (branch, text) =>
    (await site.types.vocabulary(`edam-${branch}`).search(site.db, text, 10)).map(
      ({ label }) => label,
    );
  expect(await find("topic", "plank")).toEqual(["Plankton", "Plankton genomes"]);
  expect(await find("topic", "DRIFT")).toEqual(["Plankton"]);
  expect(await find("operation", "enumer")).toEqual(["Counting"]);
  expect(await find("topic", "topic_9002")).toEqual(["Molecules"]);
  expect(await find("topic", "lifeatsea")).toEqual(["Life at sea"]);
  expect(await find("topic", "sea")).toEqual(["Life at sea"]);
  expect(await find("topic", "counting ' & | \\")).toEqual([]);
});

test("a topic finds its narrower terms, and its count agrees", async () => {
  await approve({ service_name: "Narrow", edam_topics: ["topic_9004", "topic_9003"] });
  await approve({ service_name: "Broad", edam_topics: ["topic_9001"] });
  const visitor = apiClient(site);
  const { terms } = (await visitor.get("/services/")).body.facets.find(
    ({ field }) => field === "edam_topics",
  );
  expect(terms.map(({ title, doc_count }) => [title, doc_count])).toEqual([
    ["Life at sea", 2],
    ["Molecules", 1],
    ["Plankton", 1],
    ["Plankton genomes", 1],
  ]);
  for (const { key, doc_count } of terms)
    expect((await visitor.get(`/services/?edam_topics=${key}`)).body.total).toBe(doc_count);
  expect(await visitor.titles("/services/?edam_topics=Molecules")).toEqual(["Narrow"]);
  expect(await visitor.titles("/services/?q=drifters")).toEqual(["Narrow"]);
  expect((await visitor.get("/services/?q=broad")).item.edam_topics).toEqual([
    { "@id": edam("topic_9001"), title: "Life at sea" },
  ]);
});

test("a term that a release drops becomes obsolete, and stays on its services", async () => {
  const service = await approve({ edam_topics: ["topic_9004"] });
  reply.body = owl(
    TERMS.filter(([accession]) => accession !== "topic_9004"),
    "0.2",
  );
  await syncEdam(site);
  expect((await stored("topic_9004")).is_obsolete).toBe(true);
  expect(
    (await curator.patch(service["@id"], { host_institute: "Other" })).item.edam_topics,
  ).toEqual([edam("topic_9004")]);
});

test("a file that is not EDAM is refused, and changes nothing", async () => {
  for (const [body, reason] of [
    ["<html></html>", "no EDAM terms"],
    ["", "not well-formed"],
    [owl().slice(0, 900), "not well-formed"],
    [gzipSync(owl()).subarray(0, 200), "damaged"],
  ]) {
    reply.body = body;
    await expect(syncEdam(site)).rejects.toThrow(reason);
  }
  expect((await stored("topic_9003")).is_obsolete).toBe(false);
  expect((await readOntology(Buffer.from(owl()))).terms).toHaveLength(TERMS.length);
});

test("the default is the latest release, and an address that was set is still the one fetched", async () => {
  expect(addressOf(reconfigured(offline, { env: { offline: false } }), edamService)).toBe(
    "https://edamontology.org/EDAM.owl",
  );
  const versions = { "/EDAM.owl": "1.25-20260101T0000Z", "/EDAM_stable.owl": "1.25" };
  const host = await serve(({ url }, response) => response.end(owl(TERMS, versions[url])));
  onTestFinished(host.close);
  for (const [path, version] of Object.entries(versions)) {
    const settings = { outside: { edam: host.url + path } };
    expect((await syncEdam(reconfigured(offline, { settings }))).version).toBe(version);
  }
});
