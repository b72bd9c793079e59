import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020.js";
import jsonld from "jsonld";
import { describe, expect, test } from "vitest";
import { FRAMES } from "#core/frames/frames";
import { startImport } from "#features/imports/import-job";
import { runDueJobs } from "#features/worker/worker";
import { apiClient } from "#testing/api";
import { textFile } from "#testing/biosamples";
import { addSamples } from "#testing/demo";
import { PICTURE } from "#testing/images";
import { formOf } from "#testing/models";
import { testSite } from "#testing/site";

const site = await testSite();
const cast = await addSamples(site);
const [visitor, admin] = [apiClient(site), apiClient(site, cast.admin)];

const owned = { lab: "sample-lab", award: "SAMPLE-001" };
const where = { assembly: "dm6", chromosome: "2L", start: 1, end: 9 };
await admin.create("/targets/", { label: "ABC", organism: "fly", investigated_as: ["control"] });
await admin.create("/constructs/", {
  ...owned,
  construct_type: "fusion protein",
  target: "ABC-fly",
  source: "sample-cells",
  tags: [{ name: "eGFP", location: "internal" }],
  insert_genome_coordinates: where,
});
await admin.create("/rnais/", { ...owned, rnai_type: "shRNA", target: "ABC-fly" });
for (const kind of ["fly", "worm"])
  await admin.create(`/${kind}-donors/`, { ...owned, organism: "fly" });
await admin.create("/biosample-characterizations/", {
  ...owned,
  characterizes: "sample-lab:mixed-up",
  attachment: textFile("Blot"),
});
await admin.create("/donor-characterizations/", {
  ...owned,
  characterizes: "sample-lab:donor-1",
  attachment: textFile("Blot"),
});
await admin.create("/services/", {
  status: "draft",
  biotools_url: "https://bio.tools/sample",
  edam_topics: ["topic_0121"],
});
await startImport(
  site,
  cast.admin,
  [{ name: "lab.csv", bytes: Buffer.from("name\nx") }],
  undefined,
  true,
);
const first = async (path) => (await admin.get(path)).body["@graph"][0];
const dataset = await first("/datasets/?privacy=public");
const subject = (await first(`/individuals/?dataset=${dataset.uuid}`)).uuid;
await admin.create("/locations/", { name: "Marsh", kind: "point", latitude: 45, longitude: 12 });
await admin.create("/media/", formOf(PICTURE, { dataset: dataset.uuid, subject, license: "CC0" }));
await admin.post(`${dataset["@id"]}@@release`);
await runDueJobs(site);

async function itemsOf(type) {
  const statuses = Object.keys(type.workflow.states)
    .map((status) => `status=${status}`)
    .join("&");
  const { body } = await admin.get(`/${type.collection}/?field=uuid&${statuses}`);
  expect(body.total).toBeGreaterThan(0);
  return body["@graph"].map((hit) => hit["@id"]);
}

const options = {
  base: site.env.url,
  documentLoader: async (url) => ({
    documentUrl: url,
    document: (await visitor.get(new URL(url).pathname)).body,
  }),
};

/** Every value of a document that is not a keyword's, however deep. */
const leaves = (value) =>
  typeof value === "object" ? Object.values(value ?? {}).flatMap(leaves) : [value];

const openApi = (await visitor.get("/openapi.json")).body;
const ajv = new Ajv2020({ strict: false, validateFormats: false, allErrors: true });
ajv.addSchema(openApi, "openapi");

/** How a reply departs from what the document promises for a GET of `path`. */
function departures(path, { status, body }) {
  const { responses } = openApi.paths[path].get;
  const { $ref } = (responses[status] ?? responses.default).content["application/json"].schema;
  return ajv.validate(`openapi${$ref}`, body) ? [] : ajv.errors;
}

describe.each(site.types.all.map((type) => [type.name, type]))("%s", (_, type) => {
  test("its page frame expands and converts to RDF with nothing dropped", async () => {
    for (const path of await itemsOf(type)) {
      const { body } = await admin.get(path);
      // Safe mode throws where a property or a value would be lost.
      const [expanded] = await jsonld.expand(body, { ...options, safe: true });
      const quads = await jsonld.toRDF(body, {
        ...options,
        safe: true,
        format: "application/n-quads",
      });
      expect(quads).toContain(
        `<${site.env.url}${path}> <https://schema.org/name> ${JSON.stringify(body.title)} .`,
      );
      expect(leaves(expanded).length).toBeGreaterThanOrEqual(leaves(body).length - 1);
    }
  });

  test("its replies fit the OpenAPI document, by default and in each frame", async () => {
    const collection = `/${type.collection}/`;
    expect(departures(collection, await admin.get(collection))).toEqual([]);
    for (const path of await itemsOf(type)) {
      const asked = ["", ...FRAMES.map((frame) => `?frame=${frame}`)];
      const replies = [visitor.get(path), ...asked.map((query) => admin.get(path + query))];
      for (const reply of await Promise.all(replies))
        expect(departures(`${collection}{name}/`, reply)).toEqual([]);
    }
  });

  test("its frames fit its profile, and the edit frame goes back unchanged", async () => {
    const { id: _id, ...profile } = (await visitor.get(`/profiles/${type.name}.json`)).body;
    const fits = new Ajv2020({ strict: false, validateFormats: false }).compile({
      ...profile,
      required: [],
    });
    for (const path of await itemsOf(type)) {
      const { body: object } = await admin.get(`${path}?frame=object`);
      expect(fits(object) ? [] : fits.errors).toEqual([]);
      if (!type.managed)
        expect((await admin.put(path, (await admin.get(`${path}?frame=edit`)).body)).item).toEqual(
          object,
        );
    }
  });
});

test("links are IRIs, values are typed, and a name means what its own type says", async () => {
  const quadsOf = async (path) =>
    jsonld.toRDF((await admin.get(`${path}/@@page`)).body, {
      ...options,
      format: "application/n-quads",
    });
  const quads = await quadsOf("/sample-lab:liver-1");
  expect(quads).toContain(
    "<https://schema.org/sourceOrganization> <http://registry.test/labs/sample-lab/>",
  );
  expect(quads).toContain(
    '<http://registry.test/terms/date_obtained> "2026-02-11"^^<http://www.w3.org/2001/XMLSchema#date>',
  );
  expect(await quadsOf(`/${cast.submitter.user.uuid}`)).toContain(
    "<https://schema.org/memberOf> <http://registry.test/labs/sample-lab/>",
  );
  expect(await quadsOf((await visitor.get("/services/?q=peptiscope")).item["@id"])).toContain(
    "<https://schema.org/about> <http://edamontology.org/topic_0121>",
  );
});

test("searches and the ontology itself are JSON-LD too", async () => {
  for (const path of ["/search/?q=liver", "/terms", "/terms/Biosample", "/terms/donor"]) {
    expect(
      await jsonld.toRDF((await visitor.get(path)).body, { ...options, safe: true }),
    ).not.toEqual([]);
  }
  expect((await visitor.get("/terms/Service")).body["rdfs:subClassOf"]).toContain(
    "https://schema.org/SoftwareApplication",
  );
});

test("profiles carry the keywords that clients read, and never a false one", async () => {
  const { body, headers } = await visitor.get("/profiles/");
  expect(body.Biosample).toMatchObject({
    id: "/profiles/biosample.json",
    $id: "/profiles/biosample.json",
    isAbstract: false,
    identifyingProperties: ["uuid", "accession", "aliases", "alternate_accessions"],
    facets: { "lab.title": { title: "Lab" } },
    properties: {
      accession: {
        serverDefault: "accession",
        accessionType: "BS",
        permission: "import_items",
        readonly: true,
      },
      lab: { linkTo: "Lab", linkSubmitsFor: true },
      aliases: { type: "array", items: { uniqueKey: "alias" } },
      characterizations: {
        calculatedProperty: true,
        notSubmittable: true,
        items: { linkFrom: "BiosampleCharacterization.characterizes" },
      },
    },
  });
  expect(body.Construct.properties.tags.items.properties.summary.calculatedProperty).toBe(true);
  expect(body.Donor).toMatchObject({
    isAbstract: true,
    children: ["HumanDonor", "MouseDonor", "FlyDonor", "WormDonor"],
    required: ["organism", "lab", "award"],
  });
  expect(body.HumanDonor["rdfs:subClassOf"]).toBe("/profiles/donor.json");
  expect((await admin.get("/profiles/")).text).not.toMatch(/"readonly"|"notSubmittable":false/);
  expect((await visitor.get("/profiles/", { "if-none-match": headers.get("etag") })).status).toBe(
    304,
  );
});

test("the OpenAPI document is valid 3.1, and each of its reads exists", async () => {
  const { body } = await visitor.get("/openapi.json");
  const validator = new Validator();
  expect([await validator.validate(body), validator.version]).toEqual([{ valid: true }, "3.1"]);
  const general = Object.keys(body.paths).filter(
    (path) => body.paths[path].get?.tags[0] === "General",
  );
  expect(general.length).toBeGreaterThan(10);
  for (const path of general)
    expect([
      path,
      (await admin.get(`${path.replace("{name}", "sample-lab:growth")}?type=Lab`)).status,
    ]).toEqual([path, 200]);
});

test("in the OpenAPI document, a link may be an object only where one can come", () => {
  const { Biosample, BiosampleInput } = openApi.components.schemas;
  expect([Biosample, BiosampleInput].map(({ properties }) => properties.lab.type)).toEqual([
    ["string", "object"],
    "string",
  ]);
});
