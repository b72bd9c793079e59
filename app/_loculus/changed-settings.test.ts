import { describe, expect, test } from "vitest";
import { findOrganism } from "#catalogues/sequences/organisms/organisms";
import { wakePipeline } from "#catalogues/sequences/processing/pipelines";
import { openSearchDownload } from "#catalogues/sequences/public/downloads";
import { VISITOR } from "#core/access/caller";
import { runDueJobs } from "#features/worker/worker";
import { apiClient } from "#testing/api";
import { addAdministrator, addPerson } from "#testing/people";
import { loculusClient, passedThrough } from "#testing/sequences";
import { restarted, testSite } from "#testing/site";

const base = await testSite();
const [member, administrator] = [await addPerson(base), await addAdministrator(base)];
const robot = await addPerson(base, "pipeline", { roles: ["preprocessing_pipeline"] });
const groupId = await loculusClient(base, member).addGroup();

const COUNTRY = { name: "country", options: ["Italy", "Peru"], facet: true };
const FIELDS = [
  COUNTRY,
  { name: "host", displayName: "Host animal" },
  { name: "authors", type: "authors" },
];
const OLD = { country: "Peru", host: "Alpaca", authors: "Sample, Sam; Example, Eve" };
const ERROR = { errors: [{ message: "Wrong" }] };

const organisms = {};

/** An organism of the test's own, with one released entry. */
async function organismWith(first = {}, result = passedThrough) {
  const key = `toy${Object.keys(organisms).length}`;
  const it = {
    key,
    async restart(changes) {
      organisms[key] = { displayName: "Toy virus", metadata: FIELDS, ...first, ...changes };
      it.site = await restarted(base, { sequences: { organisms } });
      it.client = loculusClient(it.site, member);
      it.pipeline = loculusClient(it.site, robot);
      await wakePipeline(it.site, findOrganism(it.site, key));
      await runDueJobs(it.site);
    },
    async upload(values, fields) {
      const [name] = await it.client.submit(
        key,
        groupId,
        [{ id: "s", ...values }],
        { s: "ACGT" },
        fields,
      );
      await runDueJobs(it.site);
      return name;
    },
    async run(version, make = passedThrough) {
      const lines = (await it.pipeline.extract(key, version)).map((entry) => make(entry));
      const reply = await it.pipeline.sendLines(
        `/${key}/submit-processed-data?pipelineVersion=${version}`,
        lines,
      );
      await runDueJobs(it.site);
      return reply.status;
    },
    states: async () =>
      (await it.client.entries(key, groupId))
        .slice(1)
        .map(({ status, processingResult }) => processingResult ?? status),
    errorsOf: async ({ accession }) =>
      (await it.client.ok("GET", `/${key}/get-data-to-edit/${accession}/1`)).errors.map(
        ({ message }) => message,
      ),
    holdUps: async (query = "") =>
      (await loculusClient(it.site, administrator).ok("GET", `/admin/pipeline-hold-ups${query}`))[
        key
      ],
    released: async () => (await it.client.released(key, groupId))[0],
    async download(format) {
      let text = "";
      const opened = await openSearchDownload(
        it.site,
        VISITOR,
        new URLSearchParams({ accession: it.old.accession }),
      );
      for await (const part of opened[format]()) text += part;
      return text;
    },
  };
  await it.restart();
  it.old = await it.upload(OLD, { releaseDirectly: true });
  if (first.pipeline) await it.run(1, result);
  return it;
}

const REQUIRING = [...FIELDS, { name: "lab", required: true }];

describe("with the built-in pipeline, new uploads are processed", () => {
  test.each([
    ["a new required field", { metadata: REQUIRING }, "lab is required"],
    [
      "narrower options",
      { metadata: [{ ...COUNTRY, options: ["Italy"] }] },
      "country must be one of Italy, not “Peru”",
    ],
    [
      "a changed type",
      { metadata: [COUNTRY, { name: "host", type: "int" }] },
      "host must be a whole number, not “Alpaca”",
    ],
  ])(
    "after %s, while administrators see what holds up the switch-over",
    async (_what, changes, error) => {
      const it = await organismWith();
      await it.restart({ ...changes, pipelineVersion: 2 });
      await it.upload({ country: "Italy", lab: "Unit" }, { releaseDirectly: true });
      const faulty = await it.upload(OLD);
      expect(
        (await it.client.released(it.key, groupId)).map(({ metadata }) => metadata),
      ).toMatchObject([
        { ...OLD, pipelineVersion: 1 },
        { country: "Italy", pipelineVersion: 2 },
      ]);
      expect(await it.errorsOf(faulty)).toEqual([error]);
      expect(await it.holdUps()).toMatchObject({
        currentVersion: 1,
        unprocessed: 0,
        switchOver: {
          version: 2,
          withErrors: 1,
          notYetProcessed: 0,
          entries: [{ accession: it.old.accession, version: 1, released: true, errors: [error] }],
        },
      });
      expect((await it.holdUps("?from=1")).switchOver.entries).toEqual([]);
      expect((await it.client.send("GET", "/admin/pipeline-hold-ups")).status).toBe(403);
    },
  );

  test("after an edit, and mended settings finish the switch-over", async () => {
    const it = await organismWith();
    await it.restart({ metadata: REQUIRING, pipelineVersion: 2 });
    const name = await it.upload(OLD);
    const data = { metadata: { ...OLD, lab: "Unit" }, unalignedNucleotideSequences: { s: "ACGT" } };
    await it.client.ok("POST", `/${it.key}/submit-edited-data`, { ...name, data });
    await runDueJobs(it.site);
    expect(await it.states()).toEqual(["NO_ISSUES"]);
    await it.restart({ metadata: [...FIELDS, { name: "lab" }], pipelineVersion: 2 });
    expect(await it.holdUps()).toMatchObject({ currentVersion: 2, switchOver: null });
  });

  test("after going back from a version that never took over, which also undoes its errors", async () => {
    const it = await organismWith();
    await it.restart({ metadata: REQUIRING, pipelineVersion: 2 });
    await it.upload(OLD);
    expect(await it.states()).toEqual(["HAS_ERRORS"]);
    await it.restart();
    await it.upload(OLD);
    expect([await it.states(), (await it.holdUps()).switchOver]).toEqual([
      ["NO_ISSUES", "NO_ISSUES"],
      null,
    ]);
  });

  test("after going back from a version that took over, and after going on again", async () => {
    const it = await organismWith();
    await it.restart({ pipelineVersion: 3 });
    await it.restart({ pipelineVersion: 1 });
    await it.upload(OLD);
    expect([await it.states(), await it.holdUps()]).toMatchObject([
      ["NO_ISSUES"],
      { currentVersion: 3, builtInVersion: 1 },
    ]);
    await it.client.approve(it.key);
    await it.restart({ pipelineVersion: 4 });
    expect(
      (await it.client.released(it.key, groupId)).map(({ metadata }) => metadata.pipelineVersion),
    ).toEqual([4, 4]);
  });

  test("if they were left received with a result that never showed", async () => {
    const it = await organismWith();
    await it.restart({ pipeline: "external" });
    await it.upload({ ...OLD, lab: "Unit" });
    await base.pool.query(`
      insert into sequence_results (version_id, pipeline_version, finished_at, outcome)
      select id, 2, now(), 'HAS_ERRORS' from versions where status = 'RECEIVED'`);
    await it.restart({ metadata: REQUIRING, pipelineVersion: 2 });
    expect(await it.states()).toEqual(["NO_ISSUES"]);
  });
});

describe("with an external pipeline", () => {
  const EXTERNAL = { pipeline: "external" };

  test("a version that is held up still processes new uploads, even in one batch with the old", async () => {
    const it = await organismWith(EXTERNAL);
    await it.restart({ metadata: REQUIRING });
    await it.upload({ lab: "Unit" });
    expect([await it.run(2), await it.states()]).toEqual([204, ["NO_ISSUES"]]);
    expect((await it.holdUps()).switchOver.entries).toMatchObject([
      { accession: it.old.accession, errors: ["lab is required"] },
    ]);
  });

  test("the current version has the last word on what a newer one did in its place", async () => {
    const it = await organismWith(EXTERNAL);
    await it.upload(OLD);
    await it.run(2, (entry) => passedThrough(entry, {}, ERROR));
    expect(await it.states()).toEqual(["HAS_ERRORS"]);
    await it.run(1);
    await it.run(3, (entry) => passedThrough(entry, {}, ERROR));
    expect(await it.states()).toEqual(["NO_ISSUES"]);
  });

  test("administrators see why it is refused, until it is answered again", async () => {
    const it = await organismWith(EXTERNAL);
    await it.run(2);
    await it.upload(OLD);
    await expect(it.run(1)).rejects.toThrow(/422/);
    expect(await it.holdUps()).toMatchObject({
      unprocessed: 1,
      lastRefusal: expect.stringMatching(/version 1 is outdated/),
    });
    await it.run(2);
    expect(await it.holdUps()).toMatchObject({ unprocessed: 0, lastRefusal: null });
  });

  test.each([[undefined], [{}], [{ main: null }], [{ main: "" }]])(
    "a result with %j for sequences is an error of its entry",
    async (unalignedNucleotideSequences) => {
      const it = await organismWith(EXTERNAL);
      const bare = await it.upload(OLD, { releaseDirectly: true });
      await it.upload(OLD);
      await it.run(1, (entry) =>
        passedThrough(
          entry,
          entry.accession === bare.accession ? { unalignedNucleotideSequences } : {},
        ),
      );
      expect([await it.states(), await it.errorsOf(bare)]).toEqual([
        ["HAS_ERRORS", "NO_ISSUES"],
        ["The pipeline returned no sequence"],
      ]);
    },
  );
});

describe("a released entry keeps", () => {
  async function expectKept(it) {
    const visitor = apiClient(it.site);
    const path = `/${it.key}-sequences/`;
    const found = async (query) => (await visitor.get(`${path}?${query}`)).body.total;
    expect((await it.released()).metadata).toMatchObject({ ...OLD, pipelineVersion: 2 });
    expect((await visitor.get(`${path}${it.old.accession}/`)).body.metadata).toMatchObject(OLD);
    expect([
      await found("metadata.host=Alpaca"),
      await found("metadata.country=Peru"),
      await found("searchTerm=alpaca"),
      await found("searchTerm=vicuna"),
    ]).toEqual([1, 1, 1, 0]);
    for (const value of Object.values(OLD)) expect(await it.download("tsv")).toContain(value);
    expect((await visitor.get(`${path}${it.old.accession}/@@cite?format=bibtex`)).text).toMatch(
      /Sample, Sam.* and .*Example, Eve/,
    );
  }

  test("the fields that left the settings, under their labels, while new entries do not get them", async () => {
    const it = await organismWith();
    await it.restart({ metadata: [{ name: "lab" }], pipelineVersion: 2 });
    await it.restart({ metadata: [{ name: "unit" }], pipelineVersion: 2 });
    await it.upload(OLD, { releaseDirectly: true });
    await expectKept(it);
    const { type } = findOrganism(it.site, it.key);
    expect(it.site.types.get(type).sheets.metadata.fields.host.label).toBe("Host animal");
  });

  test.each([
    ["nothing", {}],
    ["nulls and blanks", { country: null, host: " ", authors: "" }],
    ["fewer authors", { ...OLD, authors: "Sample, Sam" }],
  ])("its values when a pipeline returns %s", async (_what, metadata) => {
    const it = await organismWith({ pipeline: "external" });
    await it.run(2, (entry) => passedThrough(entry, { metadata }));
    await expectKept(it);
  });

  test("a field that left the settings and that its pipeline goes on sending", async () => {
    const it = await organismWith({ pipeline: "external" });
    await it.restart({ metadata: [COUNTRY] });
    expect(await it.run(2)).toBe(204);
    await expectKept(it);
  });

  test("its segments, alignments and genes, even once they have left the settings", async () => {
    const sequences = {
      unalignedNucleotideSequences: { L: "ACGT", S: "GG" },
      alignedNucleotideSequences: { L: "AC-T" },
      nucleotideInsertions: { L: ["2:G"] },
      alignedAminoAcidSequences: { G: "MK*" },
    };
    const it = await organismWith(
      { pipeline: "external", segments: [{ name: "L" }, { name: "S" }], genes: [{ name: "G" }] },
      (entry) => passedThrough(entry, sequences),
    );
    const fasta = await it.download("fasta");
    await it.restart({ segments: [{ name: "L" }], genes: [] });
    await it.run(2, (entry) =>
      passedThrough(entry, { unalignedNucleotideSequences: { L: "ACGT" } }),
    );
    expect(await it.released()).toMatchObject({ ...sequences, metadata: { pipelineVersion: 2 } });
    expect(await it.download("fasta")).toBe(fasta);
  });
});
