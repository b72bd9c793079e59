import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { apiClient, faultyFields, withKey } from "#testing/api";
import { countRows } from "#testing/databases";
import { addAdministrator, addCurator, addPerson } from "#testing/people";
import { edam, loadTerms, serviceAnswers } from "#testing/services";
import { reconfigured, testSite } from "#testing/site";

const site = await testSite({ settings: { limits: { anonymousWritesPerHour: 1000 } } });
await loadTerms(site);
const visitor = apiClient(site);
const curator = apiClient(site, await addCurator(site));
const submit = async (changes, client = visitor) =>
  client.post("/services/", await serviceAnswers(site, changes));

test("a visitor gets an accession, a key and the defaults", async () => {
  const { status, item, body, headers } = await submit();
  expect(status).toBe(201);
  expect(item).toMatchObject({
    "@type": ["Service", "Item"],
    accession: expect.stringMatching(/^ACCSV\d{6}$/),
    status: "submitted",
    submitter_name: "Sam Samplename, Example University",
    date_of_entry: new Date().toISOString().slice(0, 10),
    register_as_elixir: false,
    is_toolbox: false,
    survey_participation: true,
  });
  expect(headers.get("location")).toBe(`http://registry.test/services/${item.accession}/`);
  expect(body.api_key).toMatch(/^[\w-]{64}$/);
});

test("an empty submission names every required field at once, and stores nothing", async () => {
  const before = await countRows(site, "events");
  const reply = await visitor.post("/services/", {});
  expect(reply.status).toBe(422);
  const { associated_partner_note: _, ...required } = await serviceAnswers(site);
  expect(faultyFields(reply).sort()).toEqual(Object.keys(required).sort());
  expect(await countRows(site, "events")).toBe(before);
});

test.each([
  [
    { service_description: `  ${"x".repeat(49)}  ` },
    "service_description",
    "at least 50 characters (now 49)",
  ],
  [{ service_description: "x".repeat(5001) }, "service_description", "at most 5,000"],
  [{ service_name: "x".repeat(301) }, "service_name", "at most 300"],
  [{ submitter_first_name: "x".repeat(101) }, "submitter_first_name", "at most 100"],
  [{ year_established: 1899 }, "year_established", "1900 or more"],
  [{ year_established: new Date().getFullYear() + 1 }, "year_established", "or less"],
  [{ year_established: 2020.5 }, "year_established", "whole number"],
  [{ date_of_entry: "2026-02-30" }, "date_of_entry", "real date"],
  [{ is_toolbox: true }, "toolbox_name", "Enter toolbox name"],
  [{ associated_partner_note: " " }, "associated_partner_note", "who the associated partner is"],
  [{ kpi_monitoring: "yes" }, "kpi_start_year", "since when"],
  [{ kpi_monitoring: "no" }, "kpi_monitoring", "one of: yes, planned"],
  [{ data_protection_consent: false }, "data_protection_consent", "consent"],
  [{ website_url: "http://example.org" }, "website_url", "start with https://"],
  [{ terms_of_use_url: "https://two words" }, "terms_of_use_url", "full web address"],
  [{ other_registry_url: "javascript:alert(1)" }, "other_registry_url", "start with https://"],
  [{ github_url: "https://github.com.example.org/x" }, "github_url", "https://github.com/"],
  [{ fairsharing_url: "https://example.org/" }, "fairsharing_url", "https://fairsharing.org/"],
  [{ biotools_url: "https://example.org/tool" }, "biotools_url", "https://bio.tools/"],
  [{ biotools_url: "https://bio.tools/" }, "biotools_url", "name one tool"],
  [{ public_contact_email: "nobody" }, "public_contact_email", "email address"],
  [
    { internal_contact_email: "a@example.org\nBcc: b@example.org" },
    "internal_contact_email",
    "email address",
  ],
  [{ license: "WTF-9" }, "license", "not a known SPDX"],
  [{ publications_pmids: "1, PMC7" }, "publications_pmids", "“PMC7” is neither"],
  [
    { publications_pmids: Array.from({ length: 51 }, (_, index) => index + 1) },
    "publications_pmids",
    "at most 50",
  ],
  [{ service_categories: [] }, "service_categories", "at least one category"],
  [
    { service_categories: ["Database", "Nonesuch"] },
    "service_categories.1",
    "no service category is named “Nonesuch”",
  ],
  [{ service_center: "Database" }, "service_center", "no service centre"],
  [{ edam_topics: ["operation_9001"] }, "edam_topics.0", "not a known EDAM topic"],
  [{ edam_operations: ["operation_9002"] }, "edam_operations.0", "obsolete; use “Counting”"],
  [
    { edam_topics: Array.from({ length: 7 }, (_, index) => `topic_900${index}`) },
    "edam_topics",
    "at most 6",
  ],
  [{ service_nam: "x" }, "service_nam", "Did you mean “service_name”"],
  [{ submitter_name: "x" }, "submitter_name", "calculated"],
  [{ submission_ip: "192.0.2.1" }, "submission_ip", "calculated"],
  [{ accession: "ACCSV999999" }, "accession", "administrator"],
  [{ service_name: { nested: ["x"] } }, "service_name", "must be text"],
])("%#: refuses a bad value, naming its field", async (changes, field, message) => {
  const reply = await submit(changes);
  expect(reply.status).toBe(422);
  expect(faultyFields(reply)).toEqual([field]);
  expect(reply.body.errors[0].description).toContain(message);
});

test.each([
  [{ license: "gpl3" }, "GPL-3.0-only"],
  [{ license: "GPL-2.0+" }, "GPL-2.0-or-later"],
  [{ license: "bsd-3-clause" }, "BSD-3-Clause"],
  [{ license: "na" }, "na"],
  [{ service_name: " R&D <b>x</b> Mu\u0308ller\0 p < 0.05 " }, "R&D <b>x</b> Müller p < 0.05"],
  [{ service_name: "Half a pair \ud83d" }, "Half a pair \ufffd"],
  [{ publications_pmids: "PMID: 11\ndoi:10.1000/a.; 11" }, "11, 10.1000/a"],
  [{ biotools_url: "bio.tools/Some_Tool_2.0/?x=1" }, "https://bio.tools/Some_Tool_2.0"],
  [{ edam_topics: ["topic_9003", edam("topic_9003")] }, [edam("topic_9003")]],
  [{ year_established: "2001" }, 2001],
])("tidies %j", async (changes, expected) => {
  const { item } = await submit(changes);
  expect(item[Object.keys(changes)[0]]).toEqual(expected);
});

test("a retired category cannot be chosen, but stays where it is", async () => {
  const category = await curator.create("/service-categories/", { name: "Retiring" });
  const { item, body } = await submit({ service_categories: ["Retiring"] });
  await curator.patch(category["@id"], { is_active: false });
  expect((await submit({ service_categories: ["Retiring"] })).body.errors[0].description).toContain(
    "no longer offered",
  );
  const edited = await apiClient(site, withKey(body.api_key)).patch(item["@id"], {
    host_institute: "Elsewhere",
  });
  expect(edited.item.service_categories).toEqual([category["@id"]]);
});

test("only curators keep the lists, and an investigator's address is theirs alone", async () => {
  expect(
    (await visitor.post("/service-centers/", { short_name: "X", full_name: "X" })).status,
  ).toBe(403);
  const person = { first_name: "Pat", last_name: "Sample", email: "pat@example.org" };
  expect(
    faultyFields(
      await curator.post("/principal-investigators/", { ...person, orcid: "0000-0000-0000-0002" }),
    ),
  ).toEqual(["orcid"]);
  const created = await curator.create("/principal-investigators/", person);
  expect(created.email).toBe(person.email);
  expect((await visitor.get(created["@id"])).text).not.toContain(person.email);
  expect(
    (await submit({ responsible_pis: [created.uuid], associated_partner_note: null })).status,
  ).toBe(201);
});

test("a draft may be incomplete until it is submitted", async () => {
  const owner = apiClient(site, await addPerson(site));
  const draft = await owner.create("/services/", { status: "draft", service_name: "Unfinished" });
  expect(draft.status).toBe("draft");
  expect(faultyFields(await owner.post(`${draft["@id"]}@@submit`))).toContain(
    "service_description",
  );
  expect(
    (await owner.patch(draft["@id"], { ...(await serviceAnswers(site)), status: "submitted" })).item
      .status,
  ).toBe("submitted");
});

test("the source of a submission is for administrators alone, and outside the events", async () => {
  const { item, body } = await submit();
  const administrator = apiClient(site, await addAdministrator(site));
  expect((await administrator.get(item["@id"])).body).toMatchObject({
    submission_ip: "192.0.2.7",
    user_agent_hash: createHash("sha256").update("Sample agent").digest("hex"),
  });
  for (const client of [curator, apiClient(site, withKey(body.api_key))]) {
    expect((await client.get(item["@id"])).text).not.toMatch(/192\.0\.2\.7|user_agent_hash/);
  }
  const { rows } = await site.pool.query(
    "select * from events e left join event_details d on d.event_id = e.id",
  );
  expect(JSON.stringify(rows)).not.toMatch(/192\.0\.2\.7|Sample agent/);
});

test("likely duplicates are found only among what the caller may see", async () => {
  const { item } = await submit({
    service_name: "Twin Finder",
    website_url: "https://www.twin.example.org/",
    biotools_url: "https://bio.tools/Twin",
  });
  const similar = async (client, changes) =>
    (await client.post("/services/?check_only=true", await serviceAnswers(site, changes))).body
      .similar;
  const twin = {
    service_name: "twin-finder",
    website_url: "https://twin.example.org",
    biotools_url: "https://bio.tools/twin/",
  };
  expect(await similar(visitor, twin)).toEqual([]);
  expect(await similar(curator, twin)).toMatchObject([
    { "@id": item["@id"], shared: ["name", "website", "bio.tools entry"] },
  ]);
  await curator.post(`${item["@id"]}@@approve`);
  expect(await similar(visitor, { website_url: twin.website_url })).toMatchObject([
    { shared: ["website"] },
  ]);
});

test("submissions without an account are limited", async () => {
  await site.pool.query("delete from rate_limits");
  const limited = apiClient(reconfigured(site, { limits: { anonymousWritesPerHour: 1 } }));
  expect((await submit({}, limited)).status).toBe(201);
  const refused = await submit({}, limited);
  expect([refused.status, Number(refused.headers.get("retry-after")) > 0]).toEqual([429, true]);
});

describe("a logo", () => {
  const logo = (text) => ({
    download: "my secret name.png",
    type: "image/png",
    href: `data:image/png;base64,${btoa(text)}`,
  });
  const drawing =
    '<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"><rect width="1" height="1"/></svg>';

  test("is told by its content, renamed, cleaned, and as private as its service", async () => {
    const { item } = await submit({ logo: logo(drawing) });
    expect(item.logo).toMatchObject({ download: "logo.svg", type: "image/svg+xml" });
    const address = item["@id"] + item.logo.href;
    expect((await visitor.get(address)).status).toBe(403);
    await curator.post(`${item["@id"]}@@approve`);
    const { text, headers } = await visitor.get(address);
    expect(text).toBe(
      '<svg xmlns="http://www.w3.org/2000/svg"><rect width="1" height="1"></rect></svg>',
    );
    expect(headers.get("content-security-policy")).toContain("sandbox");
  });

  test("is refused if it is no image, or too large", async () => {
    expect((await submit({ logo: logo("plain text") })).body.errors).toMatchObject([
      { name: ["logo"], description: expect.stringContaining("not a PNG") },
    ]);
    const strict = apiClient(reconfigured(site, { limits: { imageBytes: 50 } }));
    expect((await submit({ logo: logo(drawing) }, strict)).body.errors[0].description).toContain(
      "limit of 50 bytes",
    );
  });

  test("is not stored when the rest is refused", async () => {
    const before = await countRows(site, "files");
    await submit({ logo: logo(drawing.replace("1", "7")), year_established: 1 });
    expect(await countRows(site, "files")).toBe(before);
  });
});
