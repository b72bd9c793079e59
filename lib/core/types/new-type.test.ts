import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readConfiguration } from "#catalogues/index";
import { openForm, submitForm } from "#features/forms/form";
import { findOptions, findPickedField } from "#features/forms/options";
import { fromPlainShape } from "#features/forms/plain-shape";
import { apiClient, faultyFields } from "#testing/api";
import { addLab } from "#testing/biosamples";
import { instruments } from "#testing/example-catalogue";
import { uniqueName } from "#testing/people";
import { testSite } from "#testing/site";
import { checkAll } from "./check";

const site = await testSite({ catalogues: [...readConfiguration().catalogues, instruments] });
const { lab, member, person } = await addLab(site, "optics");
const visitor = apiClient(site);

test("the declaration is under 60 lines, and the manual shows it as it is", () => {
  const source = readFileSync("testing/example-catalogue.ts", "utf8");
  expect(source.split("\n").length).toBeLessThan(60);
  expect(readFileSync("docs/adding-a-type.md", "utf8")).toContain(source);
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
