import { readFileSync } from "node:fs";
import { sql } from "kysely";
import { describe, expect, it } from "vitest";
import { findOrganism } from "#catalogues/sequences/organisms/organisms";
import { switchIfReady } from "#catalogues/sequences/processing/switch-over";
import { addAdministrator, addPerson } from "#testing/people";
import { loculusClient, passedThrough, TOY_ORGANISM } from "#testing/sequences";
import { testSite } from "#testing/site";

// Each test has an organism of its own, since a pipeline takes every group's entries.
const KEYS = Array.from({ length: 8 }, (_, index) => `toy${index}`);
const documented = JSON.parse(
  /```json\n([^`]+)```/.exec(readFileSync("docs/sequences.md", "utf8"))[1],
).sequences.organisms;
const site = await testSite({
  settings: {
    sequences: {
      organisms: { ...documented, ...Object.fromEntries(KEYS.map((key) => [key, TOY_ORGANISM])) },
    },
  },
});
const client = loculusClient(site, await addPerson(site));
const groupId = await client.addGroup();
const admin = loculusClient(site, await addAdministrator(site));
const pipeline = loculusClient(
  site,
  await addPerson(site, "pipeline", { roles: ["preprocessing_pipeline"] }),
);
const archive = loculusClient(
  site,
  await addPerson(site, "archive", { roles: ["external_metadata_updater"] }),
);

async function organismWith(amount) {
  const key = KEYS.pop();
  const ids = Array.from({ length: amount }, (_, index) => `s${index}`);
  const names = await client.submit(
    key,
    groupId,
    ids.map((id) => ({ id, country: "Italy" })),
    Object.fromEntries(ids.map((id) => [id, "acgtacgt"])),
  );
  const answer = (lines, version = 1) =>
    pipeline.sendLines(`/${key}/submit-processed-data?pipelineVersion=${version}`, lines);
  const run = async (version, make = passedThrough, most = 100) =>
    answer(
      (await pipeline.extract(key, version, most)).map((entry) => make(entry)),
      version,
    );
  const statuses = async () => (await client.entries(key, groupId)).map(({ status }) => status);
  return { key, names, answer, run, statuses };
}

const ERROR = { errors: [{ message: "Wrong", unprocessedFields: [], processedFields: [] }] };

it("keeps the routes to their roles, which an administrator does not inherit", async () => {
  for (const caller of [client, admin, archive]) {
    expect(
      (
        await caller.send(
          "POST",
          "/toy0/extract-unprocessed-data?pipelineVersion=1&numberOfSequenceEntries=1",
        )
      ).status,
    ).toBe(403);
    expect(
      (await caller.sendLines("/toy0/submit-processed-data?pipelineVersion=1", [])).status,
    ).toBe(403);
  }
  for (const caller of [client, admin, pipeline])
    expect(
      (await caller.sendLines("/toy0/submit-external-metadata?externalMetadataUpdater=ena", []))
        .status,
    ).toBe(403);
  expect(
    (
      await pipeline.send(
        "POST",
        "/toy0/extract-unprocessed-data?pipelineVersion=1&numberOfSequenceEntries=100001",
      )
    ).status,
  ).toBe(400);
});

describe("claims", () => {
  it("never give two callers the same entry", async () => {
    const { key, names } = await organismWith(40);
    const batches = await Promise.all(Array.from({ length: 8 }, () => pipeline.extract(key, 1, 7)));
    const taken = [...batches.flat(), ...(await pipeline.extract(key))];
    expect(taken.map(({ accession }) => accession).sort()).toEqual(
      names.map(({ accession }) => accession),
    );
    expect(taken[0]).toMatchObject({
      version: 1,
      groupId,
      submittedAt: expect.any(Number),
      data: { metadata: { country: "Italy" }, files: null },
    });
  });

  it("expire, and the tag then changes", async () => {
    const { key, names, answer, statuses } = await organismWith(1);
    const ask = (etag = "") =>
      pipeline.send(
        "POST",
        `/${key}/extract-unprocessed-data?pipelineVersion=1&numberOfSequenceEntries=5`,
        undefined,
        { "if-none-match": etag },
      );
    const first = await ask();
    expect(await statuses()).toEqual(["IN_PROCESSING"]);
    expect(
      (
        await client.send("DELETE", `/${key}/delete-sequence-entry-versions`, {
          scope: "ALL",
          accessionVersionsFilter: names,
        })
      ).status,
    ).toBe(422);
    const idle = (await ask(first.headers.get("etag"))).headers.get("etag");
    expect((await ask(idle)).status).toBe(304);
    await sql`update sequence_results set claimed_at = now() - interval '61 seconds' where finished_at is null`.execute(
      site.db,
    );
    expect((await ask(idle)).body).toEqual(first.body);
    const lines = first.body.map((entry) => passedThrough(entry));
    expect([(await answer(lines)).status, (await answer(lines)).status]).toEqual([204, 422]);
  });
});

describe("results", () => {
  it("are checked, and one bad line undoes its batch", async () => {
    const { key, answer, statuses } = await organismWith(2);
    const [good, bad] = await pipeline.extract(key);
    for (const [changes, detail] of [
      [{ metadata: { country: "Italy", colour: "red" } }, /colour/],
      [{ metadata: {} }, /country is required/],
      [{ metadata: { country: "Italy", age: "5" } }, /age must be of the type int/],
      [{ metadata: { country: "Italy", age: 2 ** 31 } }, /age must be/],
      [{ metadata: { country: "Italy", date: "2024-03" } }, /date must be/],
      [{ unalignedNucleotideSequences: { other: "A" } }, /other/],
      [{ unalignedNucleotideSequences: { main: "AC-" } }, /letter "-"/],
      [{ alignedNucleotideSequences: { main: "AC-" } }, /reference has 8/],
      [{ alignedAminoAcidSequences: { G: "MJ*" } }, /letter "J"/],
      [{ nucleotideInsertions: { main: ["GA"] } }, /248:GA/],
    ])
      expect((await answer([passedThrough(good), passedThrough(bad, changes)])).body).toMatchObject(
        { status: 422, detail: expect.stringMatching(detail) },
      );
    expect((await answer([passedThrough(good), { accession: 5 }])).body).toMatchObject({
      status: 400,
      detail: expect.stringMatching(/Line 2/),
    });
    expect(await statuses()).toEqual(["IN_PROCESSING", "IN_PROCESSING"]);

    const aligned = {
      alignedNucleotideSequences: { main: "acgt--gt" },
      nucleotideInsertions: { main: ["2:GA"] },
      files: {},
    };
    expect(
      (
        await answer([
          passedThrough(good, aligned),
          passedThrough(bad, { metadata: { age: "x" } }, ERROR),
        ])
      ).status,
    ).toBe(204);
    await client.approve(key);
    expect(await client.released(key, groupId)).toMatchObject([
      {
        metadata: { country: "Italy", age: null, pipelineVersion: 1 },
        unalignedNucleotideSequences: { main: "ACGTACGT" },
        alignedNucleotideSequences: { main: "ACGT--GT" },
        alignedAminoAcidSequences: { G: null },
        nucleotideInsertions: { main: ["2:GA"] },
        aminoAcidInsertions: { G: [] },
      },
    ]);
  });

  it("of a newer pipeline take over once it has caught up without errors", async () => {
    const { key, run } = await organismWith(2);
    const renamed = (country) => (entry) => passedThrough(entry, { metadata: { country } });
    const state = async () => {
      await switchIfReady(site, findOrganism(site, key));
      const [{ metadata }] = await client.released(key, groupId);
      return [
        (await admin.ok("GET", "/admin/current-pipeline-versions"))[key],
        metadata.country,
        metadata.version,
      ];
    };
    await run(1);
    await client.approve(key);
    await run(2, (entry) => passedThrough(entry, {}, ERROR));
    await run(3, renamed("Italia"), 1);
    expect(await state()).toEqual([1, "Italy", 1]);
    await run(3, renamed("Italia"));
    expect(await state()).toEqual([3, "Italia", 1]);
    expect((await admin.ok("GET", "/admin/pipeline-statistics"))[key]).toEqual({ 2: 2, 3: 2 });
    await expect(pipeline.extract(key, 2)).rejects.toThrow(/422/);
  });
});

it("takes external metadata for released versions, from its own updater, without a new version", async () => {
  const {
    key,
    names: [name, pending],
    run,
  } = await organismWith(2);
  await run(1);
  await client.approve(key, [name]);
  const update = async (updater, externalMetadata, about = name) =>
    (
      await archive.sendLines(
        `/${key}/submit-external-metadata?externalMetadataUpdater=${updater}`,
        [{ ...about, externalMetadata }],
      )
    ).status;
  expect([
    await update("ena", { archiveId: "A1" }, pending),
    await update("ena", { mirrorId: "M1" }),
    await update("ena", { archiveRun: "one" }),
    await update("nobody", {}),
    await update("ena", { archiveId: "A1", archiveRun: 1 }),
    await update("mirror", { mirrorId: "M1" }),
    await update("ena", { archiveId: "A2" }),
  ]).toEqual([422, 422, 422, 422, 204, 204, 204]);
  expect(await client.released(key, groupId)).toMatchObject([
    { metadata: { version: 1, archiveId: "A2", archiveRun: null, mirrorId: "M1" } },
  ]);
});

it("accepts what the dummy pipeline sends for the organism in the manual", async () => {
  await client.submit("dummy", groupId, [{ id: "a", date: "", country: "Italy" }], { a: "ACGT" });
  const [entry] = await pipeline.extract("dummy");
  const genes = (value) =>
    Object.fromEntries(documented.dummy.genes.map(({ name, length }) => [name, value(length)]));
  const line = passedThrough(entry, {
    metadata: { ...entry.data.metadata, pangoLineage: "A.1" },
    alignedNucleotideSequences: { main: "N".repeat(29_903) },
    alignedAminoAcidSequences: genes((length) => "X".repeat(length)),
    aminoAcidInsertions: genes(() => []),
    sequenceNameToFastaId: { main: "unknown_submission" },
    files: {},
  });
  expect(
    (await pipeline.sendLines("/dummy/submit-processed-data?pipelineVersion=1", [line])).status,
  ).toBe(204);
  expect(await client.approve("dummy")).toHaveLength(1);
});
