import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readConfiguration } from "#catalogues/index";
import { openForm, submitForm } from "#features/forms/form";
import { findOptions, findPickedField } from "#features/forms/options";
import { fromPlainShape } from "#features/forms/plain-shape";
import { apiClient, faultyFields } from "#testing/api";
import { addLab } from "#testing/biosamples";
import { protocols } from "#testing/example-catalogue";
import { addCurator, uniqueName } from "#testing/people";
import { instruments } from "#testing/released-example";
import { testSite } from "#testing/site";
import { checkAll } from "./check";
import { text } from "./fields";
import { Registry } from "./registry";
import { verifyTypes } from "./verify";

const site = await testSite({
  catalogues: [...readConfiguration().catalogues, instruments, protocols],
});
const { lab, member, person } = await addLab(site, "optics");
const visitor = apiClient(site);

test("the manual shows its example as it is, and a flat declaration stays under 60 lines", () => {
  expect(readFileSync("docs/adding-a-type.md", "utf8")).toContain(
    readFileSync("testing/example-catalogue.ts", "utf8"),
  );
  expect(readFileSync("testing/released-example.ts", "utf8").split("\n").length).toBeLessThan(60);
});

test("the manual's example is checked, reviewed and released", async () => {
  const values = { name: "Silver stain", kind: "staining", method: "Soak, then rinse.", lab };
  expect(faultyFields(await member.post("/protocols/", values))).toEqual(["hours"]);
  const { "@id": path, accession } = await member.create("/protocols/", { ...values, hours: 2 });
  const curator = apiClient(site, await addCurator(site));
  expect((await curator.get("/@@queue")).text).toContain(accession);
  await curator.post(`${path}@@reject`, { reason: "For how long?" });
  await member.patch(path, { method: "Soak for an hour, then rinse.", status: "submitted" });
  expect((await visitor.get(path)).status).toBe(403);
  await curator.post(`${path}@@approve`);
  expect((await visitor.get(path)).body).toMatchObject({
    accession: expect.stringMatching(/^ACCPR/),
    status: "approved",
    method: "Soak for an hour, then rinse.",
  });
  expect((await visitor.get("/protocols/?overnight=false")).text).toContain(accession);
  expect((await curator.get(`${path}@@audit`)).text).toContain("Ask Lab optics for the reagents.");
});

test("a condition on a field that does not exist stops the start", () => {
  const [type] = instruments.types;
  const fields = {
    ...type.fields,
    lens: text({ label: "Lens", when: ({ knid }) => knid === "microscope" }),
  };
  expect(() => verifyTypes(new Registry([{ ...type, fields }], []))).toThrow(
    "lens depends on knid, which does not exist",
  );
});

test("it has an API", async () => {
  expect(faultyFields(await member.post("/instrument", { kind: "toaster", lab }))).toEqual([
    "kind",
    "model",
  ]);
  const { accession } = await member.create("/instruments/", {
    model: "Lumen 3",
    kind: "microscope",
    lab,
    door_code: "1234",
  });
  const { body } = await visitor.get(`/instruments/${accession}/`);
  expect(body).toMatchObject({
    "@type": ["Instrument", "Item"],
    title: "Lumen 3",
    lab: { title: "Lab optics" },
  });
  expect(body.door_code).toBeUndefined();
});

test("it has a profile, terms and a place in the OpenAPI document", async () => {
  expect((await visitor.get("/profiles/instrument.json")).body).toMatchObject({
    required: ["model", "kind", "lab"],
    properties: { lab: { linkTo: "Lab" } },
  });
  expect((await visitor.get("/terms/Instrument")).body["@type"]).toBe("owl:Class");
  expect((await visitor.get("/openapi.json")).body.paths).toHaveProperty(["/instruments/", "post"]);
});

test("it can be searched, with its facets", async () => {
  const { body } = await visitor.get("/search/?type=Instrument&q=lum&lab.name=lab-optics");
  expect(body.facets.find(({ field }) => field === "lab.title").terms).toMatchObject([
    { key: "Lab optics", doc_count: 1 },
  ]);
});

test("it has a wizard, though the browser has never seen its module", async () => {
  const setup = structuredClone(await openForm(site, person, site.types.get("Instrument")));
  const shape = fromPlainShape(setup.shape, undefined);
  expect(shape.steps.map(({ title }) => title)).toEqual(["The machine", "Where it is"]);
  expect(
    checkAll(shape.fields, { model: "Reader" }).problems.map(({ message }) => message),
  ).toEqual(["Choose kind", "Choose lab"]);
  const { options } = await findOptions(
    site,
    person,
    findPickedField(site, "Instrument", "lab"),
    "opt",
  );
  const values = { model: "Reader", kind: "sequencer", year: "2024", lab: options[0].value };
  expect(
    (await submitForm(site, person, { type: "Instrument", token: uniqueName("token"), values }))
      .version.properties.year,
  ).toBe(2024);
});
