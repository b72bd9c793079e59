import { unzipSync } from "fflate";
import { decompress } from "fzstd";
import { describe, expect, it } from "vitest";
import { SEQUENCE_DOWNLOADS } from "#app/_catalogues/sequences/downloads";
import { sha256 } from "#base/secrets";
import { removeUnusedLetters } from "#catalogues/sequences/entries/letters";
import { latestRestriction, today } from "#catalogues/sequences/entries/terms";
import { approveEntries } from "#catalogues/sequences/members/decisions";
import { readSequenceReview } from "#catalogues/sequences/members/review";
import { findOrganism } from "#catalogues/sequences/organisms/organisms";
import { runBuiltInPipeline } from "#catalogues/sequences/processing/built-in";
import { loadUser } from "#features/accounts/accounts";
import { apiClient } from "#testing/api";
import { addLab } from "#testing/biosamples";
import { addAdministrator, addPerson, uniqueName } from "#testing/people";
import { loculusClient, sampleRow, uploadOf } from "#testing/sequences";
import { testSite } from "#testing/site";

const site = await testSite();
const zika = findOrganism(site, "zika");
const visitor = loculusClient(site);
const stranger = loculusClient(site, await addPerson(site));
const process = () => runBuiltInPipeline(site, zika);

/** A new group, with a processed entry for each set of changes. */
async function groupWith(changes, fields) {
  const person = await addPerson(site);
  const client = loculusClient(site, person);
  const groupId = await client.addGroup();
  const rows = changes.map((each, index) => sampleRow(`s${index}`, each));
  const names = await client.submit(
    "zika",
    groupId,
    rows,
    Object.fromEntries(rows.map(({ id }) => [id, "acgt"])),
    fields,
  );
  await process();
  const revise = (table, sequences) =>
    client.send("POST", "/zika/revise", uploadOf(table, sequences, { releaseDirectly: "true" }));
  const statuses = async () => (await client.entries("zika", groupId)).map(({ status }) => status);
  return { person, client, groupId, names, accession: names[0].accession, revise, statuses };
}

const MIXED = [{}, { sampleCollectionDate: "2024" }, { geoLocCountry: "" }];
const RELEASED = "APPROVED_FOR_RELEASE";
const directly = { releaseDirectly: "true" };

describe("before release", () => {
  it("lists, filters and counts a group's own entries", async () => {
    const { client, groupId, names, person } = await groupWith(MIXED);
    const list = await client.ok(
      "GET",
      "/zika/get-sequences?processingResultFilter=HAS_ERRORS,NO_ISSUES&page=1&size=1",
    );
    expect(list).toEqual({
      sequenceEntries: [
        {
          ...names[2],
          status: "PROCESSED",
          processingResult: "HAS_ERRORS",
          groupId,
          submitter: person.user.username,
          isRevocation: false,
          dataUseTerms: { type: "OPEN" },
        },
      ],
      statusCounts: { RECEIVED: 0, IN_PROCESSING: 0, PROCESSED: 3, APPROVED_FOR_RELEASE: 0 },
      processingResultCounts: { NO_ISSUES: 1, HAS_WARNINGS: 1, HAS_ERRORS: 1 },
    });
    const reply = await client.send(
      "GET",
      `/zika/get-submitted-metadata?fields=geoLocCountry&fields=none&accessionVersionsFilter=${names[0].accession}.1`,
    );
    expect(reply.headers.get("x-total-records")).toBe("1");
    expect(reply.body[0].submittedMetadata).toEqual({ geoLocCountry: "Italy", none: null });
  });

  it("keeps them from everybody else, in the protocol and in frames", async () => {
    const {
      groupId,
      names: [name],
      accession,
    } = await groupWith([{}]);
    for (const [method, path, body] of [
      ["GET", `/zika/get-sequences?groupIdsFilter=${groupId}`],
      ["GET", `/zika/get-data-to-edit/${accession}/1`],
      ["POST", "/zika/submit-edited-data", { ...name, data: { metadata: {} } }],
      ["POST", "/zika/approve-processed-data", { scope: "ALL", accessionVersionsFilter: [name] }],
      [
        "DELETE",
        "/zika/delete-sequence-entry-versions",
        { scope: "ALL", accessionVersionsFilter: [name] },
      ],
      ["POST", "/zika/revoke", { accessions: [accession] }],
      ["POST", "/zika/revise", uploadOf([sampleRow("a", { accession })], { a: "A" })],
      ["POST", "/zika/get-submitted-data", { groupId }],
      ["PUT", "/data-use-terms", { accessions: [accession], newDataUseTerms: { type: "OPEN" } }],
    ])
      expect([path, (await stranger.send(method, path, body)).status]).toEqual([path, 403]);
    expect((await stranger.send("GET", `/data-use-terms/${accession}`)).status).toBe(404);
    expect(await stranger.approve("zika")).toEqual([]);
    expect(await visitor.released("zika", groupId)).toEqual([]);
    expect((await apiClient(site).get(`/zika-sequences/${accession}/`)).status).toBe(403);
    expect(
      await loculusClient(site, await addAdministrator(site)).entries("zika", groupId),
    ).toHaveLength(1);
  });

  it("approves by scope, and never an entry with errors", async () => {
    const { client, names, statuses } = await groupWith(MIXED);
    const approve = (body) => client.send("POST", "/zika/approve-processed-data", body);
    expect((await approve({ scope: "ALL", accessionVersionsFilter: names })).status).toBe(422);
    expect((await approve({ scope: "ALL", submitterNamesFilter: ["nobody"] })).body).toEqual([]);
    expect(
      (
        await client.send("POST", "/lassa/approve-processed-data", {
          scope: "ALL",
          accessionVersionsFilter: [names[0]],
        })
      ).status,
    ).toBe(422);
    expect((await approve({ scope: "WITHOUT_WARNINGS" })).body).toEqual([
      { accession: names[0].accession, version: 1 },
    ]);
    await approve({ scope: "ALL" });
    expect(await statuses()).toEqual([RELEASED, RELEASED, "PROCESSED"]);
  });

  it("releases from the review page only what that page counted", async () => {
    const { client, person, groupId, statuses } = await groupWith(MIXED);
    const caller = { user: await loadUser(site, person.user.id) };
    const { counts, kinds, lastId } = await readSequenceReview(site, caller, zika, { from: 0 });
    expect(counts).toEqual({ errors: 1, warnings: 1, clean: 1, waiting: 0 });
    expect(kinds.map(({ severity, subject }) => `${severity} ${subject}`)).toEqual([
      "error Country",
      "warning Collection date",
    ]);
    await client.submit("zika", groupId, [sampleRow("late")], { late: "ACGT" });
    await process();
    await approveEntries(site, caller, zika, { upToId: lastId });
    expect(await statuses()).toEqual([RELEASED, RELEASED, "PROCESSED", "PROCESSED"]);
  });

  it("edits in place, keeps the original, and releases directly once the errors are gone", async () => {
    const { client, person, names, statuses } = await groupWith(MIXED, directly);
    expect(await statuses()).toEqual([RELEASED, RELEASED, "PROCESSED"]);
    const data = {
      metadata: { sampleCollectionDate: "2024-01-02", geoLocCountry: "Spain" },
      unalignedNucleotideSequences: { s2: "GGGG" },
    };
    const edit = (name) => client.send("POST", "/zika/submit-edited-data", { ...name, data });
    expect([
      (await edit(names[0])).status,
      (await edit(names[2])).status,
      (await edit(names[2])).status,
    ]).toEqual([422, 204, 422]);
    expect((await statuses())[2]).toBe("RECEIVED");
    await process();
    const path = `/zika-sequences/${names[2].accession}/`;
    const { body } = await apiClient(site, person).get(path);
    expect(body).toMatchObject({
      status: RELEASED,
      metadata: { geoLocCountry: "Spain" },
      archive_of_submitted_data: { metadata: { geoLocCountry: "" } },
    });
    expect((await apiClient(site).get(path)).body).not.toHaveProperty("archive_of_submitted_data");
    expect((await apiClient(site, person).patch(path, { submission_id: "other" })).status).toBe(
      403,
    );
  });

  it("discards for good, and later erases the letters that nothing else has", async () => {
    const { client, groupId, names, statuses } = await groupWith(MIXED);
    const discard = (body) => client.send("DELETE", "/zika/delete-sequence-entry-versions", body);
    await client.approve("zika", [names[0]]);
    expect((await discard({ scope: "ALL", accessionVersionsFilter: names })).status).toBe(422);
    expect((await discard({ scope: "PROCESSED_WITH_ERRORS" })).body).toEqual([
      { accession: names[2].accession, version: 1 },
    ]);
    await client.submit("zika", groupId, [sampleRow("a")], { a: "GATTACA" });
    await discard({ scope: "ALL" });
    expect(await statuses()).toEqual([RELEASED]);
    await removeUnusedLetters(site, [zika.type]);
    const hashes = (await site.db.selectFrom("sequence_letters").select("hash").execute()).map(
      ({ hash }) => hash,
    );
    expect(["GATTACA", "acgt", "ACGT"].map((letters) => hashes.includes(sha256(letters)))).toEqual([
      false,
      true,
      true,
    ]);
  });
});

describe("after release", () => {
  it("gives each version its status", async () => {
    const { client, groupId, accession, revise } = await groupWith([{}], directly);
    const seen = async () =>
      (await visitor.released("zika", groupId)).map(({ metadata }) => metadata.versionStatus);
    const row = sampleRow("s0", { accession, geoLocCity: "Sampleton" });
    expect((await revise([row], { s0: "TTTT" })).body).toEqual([
      { accession, version: 2, submissionId: "s0" },
    ]);
    expect((await revise([row], { s0: "TTTT" })).status).toBe(422);
    expect(await seen()).toEqual(["LATEST_VERSION"]);
    await process();
    expect(await seen()).toEqual(["REVISED", "LATEST_VERSION"]);
    const revoke = () =>
      client.send("POST", "/zika/revoke", { accessions: [accession], versionComment: "Mixed up" });
    await revoke();
    await client.approve("zika");
    expect(await seen()).toEqual(["REVOKED", "REVOKED", "LATEST_VERSION"]);
    expect((await revoke()).status).toBe(422);
    expect((await visitor.released("zika", groupId))[2]).toMatchObject({
      metadata: { isRevocation: true, versionComment: "Mixed up", geoLocCountry: null },
      unalignedNucleotideSequences: { main: null },
    });
    expect((await apiClient(site).get(`/sequences/?accession=${accession}`)).body.total).toBe(0);
    expect((await revise([row])).body.detail).toMatch(/sequence file is needed/);
    await revise([row], { s0: "CCCC" });
    await process();
    expect(await seen()).toEqual(["REVOKED", "REVOKED", "REVISED", "LATEST_VERSION"]);
  });

  it("hands a group its data in files that a revision takes unchanged", async () => {
    const { client, groupId, revise } = await groupWith(
      [{ authors: 'Sample, "Sam"', geoLocCity: "=1+1" }],
      directly,
    );
    await client.submit("zika", groupId, [sampleRow("s0")], { s0: "GG" }, directly);
    await process();
    const files = unzipSync(
      (await client.send("POST", "/zika/get-submitted-data", { groupId })).bytes,
    );
    expect((await revise(files["metadata.tsv"], files["sequences.fasta"])).status).toBe(200);
    await process();
    const contents = (await visitor.released("zika", groupId)).map(
      ({ metadata, unalignedNucleotideSequences: { main } }) => [
        metadata.authors,
        metadata.geoLocCity,
        main,
      ],
    );
    expect(contents).toEqual([
      ['Sample, "Sam"', "=1+1", "ACGT"],
      ['Sample, "Sam"', "=1+1", "ACGT"],
      [null, null, "GG"],
      [null, null, "GG"],
    ]);
  });

  it("names each accession that it cannot hand back", async () => {
    const { client, groupId, accession, revise } = await groupWith([{}], directly);
    const foreign = (await groupWith([{}], directly)).accession;
    const ask = (...accessionsFilter) =>
      client.send("POST", "/zika/get-submitted-data", { groupId, accessionsFilter });
    const table = unzipSync((await ask(accession.toLowerCase())).bytes)["metadata.tsv"];
    expect(Buffer.from(table).toString()).toContain(accession);
    expect((await ask(accession, foreign, "NONE")).body).toMatchObject({
      status: 422,
      detail: expect.stringContaining(`: ${foreign}, NONE.`),
    });
    await revise([sampleRow("s0", { accession })], { s0: "CC" });
    expect((await ask(accession)).body).toMatchObject({
      status: 422,
      detail: expect.stringContaining(accession),
    });
    await process();
    expect((await ask(accession)).status).toBe(200);
  });

  it("keeps its biosample through a revision, unless the column is there and empty", async () => {
    const { admin, sample } = await addLab(site, "linked");
    const biosample = await admin.create("/biosamples/", sample());
    await admin.post(`${biosample["@id"]}@@release`);
    const { accession, revise } = await groupWith([{ biosample: biosample.accession }], directly);
    const linked = [];
    for (const changes of [{}, { biosample: "" }]) {
      await revise([sampleRow("s0", { accession, ...changes })]);
      await process();
      linked.push(
        (await apiClient(site).get(`/zika-sequences/${accession}/`)).body.biosample?.accession,
      );
    }
    expect(linked).toEqual([biosample.accession, undefined]);
  });

  it("tags released data, and packs it on request", async () => {
    await groupWith([{}], directly);
    const plain = await visitor.send("GET", "/zika/get-released-data");
    const again = () =>
      visitor.send("GET", "/zika/get-released-data", undefined, {
        "if-none-match": plain.headers.get("etag"),
      });
    expect(Number(plain.headers.get("x-total-records"))).toBe(plain.body.length);
    expect(
      Buffer.from(
        decompress((await visitor.send("GET", "/zika/get-released-data?compression=zstd")).bytes),
      ),
    ).toEqual(plain.bytes);
    expect((await again()).status).toBe(304);
    await groupWith([{}], directly);
    expect((await again()).status).toBe(200);
  });

  it("is searched by its metadata, and any search downloads as FASTA or as a table", async () => {
    const geoLocCountry = uniqueName("Land");
    const { accession } = await groupWith(
      [
        { geoLocCountry, geoLocCity: "=1+1" },
        { geoLocCountry, hostAge: "x" },
      ],
      directly,
    );
    const query = `metadata.geoLocCountry=${geoLocCountry}`;
    expect((await apiClient(site).get(`/sequences/?${query}`)).body.total).toBe(1);
    const download = async (name) =>
      (
        await SEQUENCE_DOWNLOADS[name]({
          site,
          caller: {},
          url: new URL(`${site.env.url}/?${query}`),
        })
      ).text();
    expect(await download("search.fasta")).toBe(`>${accession}.1\nACGT\n`);
    const [header, row, ...rest] = (await download("search.tsv"))
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split("\t"));
    expect([row[0], row[header.indexOf("geoLocCity")], rest]).toEqual([
      `${accession}.1`,
      "'=1+1",
      [],
    ]);
  });
});

describe("data-use terms", () => {
  const until = (restrictedUntil) => ({ type: "RESTRICTED", restrictedUntil });
  const soon = new Date(Date.now() + 30 * 86_400_000).toISOString().slice(0, 10);
  const restricted = () =>
    groupWith([{}], {
      ...directly,
      dataUseTermsType: "RESTRICTED",
      restrictedUntil: latestRestriction(),
    });

  it("only loosen, and keep their history", async () => {
    const { client, accession, person } = await restricted();
    const statuses = [];
    for (const newDataUseTerms of [
      until("2001-01-01"),
      until(soon),
      until(latestRestriction()),
      { type: "OPEN" },
      { type: "OPEN" },
      until(soon),
    ])
      statuses.push(
        (await client.send("PUT", "/data-use-terms", { accessions: [accession], newDataUseTerms }))
          .status,
      );
    expect(statuses).toEqual([400, 204, 422, 204, 422, 422]);
    const history = await visitor.ok("GET", `/data-use-terms/${accession}`);
    expect(history.map(({ dataUseTerms }) => dataUseTerms)).toEqual([
      until(latestRestriction()),
      until(soon),
      { type: "OPEN" },
    ]);
    expect(history[0]).toMatchObject({
      accession,
      userName: person.user.username,
      changeDate: expect.stringMatching(/T[\d:.]+$/),
    });
  });

  it("cover every version, and lapse on their date", async () => {
    const { client, groupId, accession, revise } = await restricted();
    await revise([sampleRow("s0", { accession })]);
    await process();
    const seen = async () =>
      (await visitor.released("zika", groupId)).map(({ metadata }) => [
        metadata.dataUseTerms,
        metadata.dataBecameOpenAt,
      ]);
    expect(await seen()).toEqual([
      ["RESTRICTED", null],
      ["RESTRICTED", null],
    ]);
    await client.ok("PUT", "/data-use-terms", {
      accessions: [accession],
      newDataUseTerms: until(today()),
    });
    expect(await seen()).toEqual([
      ["OPEN", today()],
      ["OPEN", today()],
    ]);
  });
});
