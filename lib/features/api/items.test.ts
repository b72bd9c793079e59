import { createHash } from "node:crypto";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { apiClient, faultyFields } from "#testing/api";
import { addLab, textFile } from "#testing/biosamples";
import { reconfigured, testSite } from "#testing/site";

const site = await testSite();
const { admin, member, person, sample, lab, human } = await addLab(site, "one");
const visitor = apiClient(site);
const add = (changes, client = member) => client.create("/biosamples/", sample(changes));

describe("addresses", () => {
  test("every spelling leads a read to the item's own address, keeping the query", async () => {
    const item = await add(
      { aliases: ["my-lab:with a space"], alternate_accessions: ["OLDBS000AAA"] },
      admin,
    );
    const { accession, uuid } = item;
    const spellings = [
      `/${uuid}`,
      `/${uuid.toUpperCase()}/`,
      `/${accession}`,
      `/${accession.toLowerCase()}/`,
      "/OLDBS000AAA",
      "/my-lab:with%20a%20space",
      `/biosamples/${accession}`,
      `/biosample/${uuid}/`,
      `/Biosample/${accession}/`,
    ];
    for (const path of spellings) {
      const { status, headers } = await member.get(`${path}?frame=object&redirected_from=x`);
      expect([path, status, headers.get("location")]).toEqual([
        path,
        301,
        `${item["@id"]}?frame=object&redirected_from=x`,
      ]);
      expect((await member.patch(path, {})).status).toBe(200);
    }
    expect((await member.get(`/${accession}.1`)).headers.get("location")).toBe(
      `${item["@id"]}?version=1`,
    );
    expect((await member.get(`/${uuid}/@@object`)).body).toEqual(
      (await member.get(`${item["@id"]}?frame=object`)).body,
    );
  });

  test("a name resolves at the root only if it fits one item", async () => {
    expect((await visitor.get(`/${lab}`)).headers.get("location")).toBe(`/labs/${lab}/`);
    await admin.create("/sources/", { name: lab, title: "A namesake" });
    expect([
      (await visitor.get(`/${lab}`)).status,
      (await visitor.get(`/labs/${lab}/`)).status,
    ]).toEqual([404, 200]);
  });

  test.each([
    "/nothing",
    "/labs/nothing/",
    `/organisms/${lab}/`,
    `/labs/${lab}/more`,
    `/labs/${lab}/?frame=nope`,
    `/labs/${lab}/?version=2`,
    `/labs/${lab}/@@nope`,
    "/%00",
    "/%E0%A4%A",
    "/constructor",
    "/labs/x/@@constructor",
    "/profiles/nope.json",
  ])("%s is not found", async (path) => {
    expect((await visitor.get(path)).body).toMatchObject({
      "@type": ["HTTPNotFound", "Error"],
      status: "error",
      code: 404,
      detail: expect.any(String),
    });
  });
});

test("the five frames hold what they should, each for its own readers", async () => {
  const item = await add({ status: "released", aliases: ["frames:one"] }, admin);
  const frame = async (name, client = member) =>
    (await client.get(`${item["@id"]}?frame=${name}`)).body;
  const [raw, edit, object, embedded, page] = await Promise.all(
    ["raw", "edit", "object", "embedded", "page"].map((name) => frame(name)),
  );
  const stored = {
    accession: item.accession,
    status: "released",
    schema_version: "1",
    aliases: ["frames:one"],
  };
  expect(raw).toMatchObject({ ...stored, uuid: item.uuid, lab: embedded.lab.uuid });
  expect(edit).toMatchObject({ ...stored, lab: `/labs/${lab}/` });
  expect(
    ["@id", "@type", "uuid", "title", "characterizations"].filter((name) => name in edit),
  ).toEqual([]);
  expect(object).toMatchObject({
    ...edit,
    "@type": ["Biosample", "Item"],
    name: item.accession,
    title: `Biosample ${item.accession} (${human})`,
    characterizations: [],
  });
  expect(embedded.organism).toMatchObject({ "@id": `/organisms/${human}/`, taxon_id: "9606" });
  expect(Object.keys(page).filter((name) => !(name in embedded))).toEqual([
    "@context",
    "actions",
    "audit",
    "validation-errors",
    "aggregated-items",
  ]);
  expect([
    (await frame("raw", visitor)).code,
    (await frame("edit", visitor)).code,
    (await frame("object", visitor)).uuid,
  ]).toEqual([403, 403, item.uuid]);
});

describe("writing", () => {
  test("PUT replaces, PATCH merges, and delete_fields brings defaults back", async () => {
    const { "@id": path, submitted_by } = await add({
      description: "First",
      lot_id: "7",
      aliases: ["write:one"],
      dbxrefs: ["a:1", "a:2"],
    });
    expect((await member.patch(path, { dbxrefs: ["a:3"] })).item).toMatchObject({
      dbxrefs: ["a:3"],
      lot_id: "7",
    });
    const trimmed = (await member.patch(`${path}?delete_fields=lot_id,aliases`, {})).item;
    expect([trimmed.lot_id, trimmed.aliases]).toEqual([undefined, []]);
    expect(faultyFields(await member.patch(`${path}?delete_fields=organism`, {}))).toEqual([
      "organism",
    ]);
    const replaced = (await member.put(path, sample())).item;
    expect([replaced.description, replaced.submitted_by]).toEqual([undefined, submitted_by]);
  });

  test("guarded properties may be sent back, but not changed; calculated ones not even sent", async () => {
    const item = await add();
    const { uuid, accession, submitted_by, date_created } = item;
    expect(
      (await member.patch(item["@id"], { uuid, accession, submitted_by, date_created })).status,
    ).toBe(200);
    const other = (await add({}, admin)).submitted_by;
    const refused = await member.patch(item["@id"], {
      uuid: crypto.randomUUID(),
      accession: "ACCBS999999",
      submitted_by: other,
      title: item.title,
      characterizations: [],
      "@id": item["@id"],
    });
    expect(faultyFields(refused).sort()).toEqual([
      "@id",
      "accession",
      "characterizations",
      "submitted_by",
      "title",
      "uuid",
    ]);
    expect(refused.body).toMatchObject({
      "@type": ["ValidationFailure", "Error"],
      errors: expect.arrayContaining([
        { location: "body", name: ["uuid"], description: "uuid never changes" },
      ]),
    });
  });

  test("check_only stores nothing, and reports conflicts too", async () => {
    await add({ aliases: ["check:taken"] });
    const check = (changes, flags = "") =>
      member.post(`/biosample?check_only=True${flags}`, sample(changes));
    expect(await check({ aliases: ["check:free"] })).toMatchObject({
      status: 200,
      item: undefined,
    });
    expect((await member.get("/check:free")).status).toBe(404);
    expect((await check({ aliases: ["check:taken"] })).body).toMatchObject({
      code: 409,
      detail: expect.stringContaining("check:taken"),
    });
    expect([
      (await check({ donor: "later:donor" })).status,
      (await check({ donor: "later:donor" }, "&skip_links=true")).status,
    ]).toEqual([422, 200]);
    expect((await member.post("/biosample?skip_links=true", sample())).status).toBe(400);
  });

  test("render and validate do as asked; the latter only for administrators", async () => {
    expect((await member.post("/biosample?render=false", sample())).item).toMatch(
      /^\/biosamples\/ACCBS\d+\/$/,
    );
    expect((await member.post("/biosample?render=uuid", sample())).item).toMatch(
      /^\/[\da-f-]{36}\/$/,
    );
    const incomplete = sample({ source: null });
    expect([
      (await member.post("/biosample?validate=false", incomplete)).status,
      (await admin.post("/biosample?validate=false", incomplete)).status,
    ]).toEqual([422, 201]);
  });

  test("an imported accession is never given out again", async () => {
    const next = Number((await add()).accession.slice(-6)) + 1;
    await add({ accession: `ACCBS${String(next).padStart(6, "0")}` }, admin);
    expect(Number((await add()).accession.slice(-6))).toBe(next + 1);
  });

  test("an ETag gives 304 until the item or what it embeds changes, and If-Match guards a write", async () => {
    const { "@id": path } = await add();
    const etag = (await member.get(path)).headers.get("etag");
    expect((await member.get(path, { "if-none-match": etag })).status).toBe(304);
    await admin.patch(`/labs/${lab}/`, { city: "Newtown" });
    expect((await member.get(path, { "if-none-match": etag })).status).toBe(200);
    expect((await member.patch(path, { lot_id: "1" }, { "if-match": etag })).status).toBe(200);
    expect((await member.put(path, sample(), { "if-match": etag })).body["@type"]).toEqual([
      "HTTPPreconditionFailed",
      "Error",
    ]);
  });

  test("twenty simultaneous POSTs of one alias give one 201 and nineteen 409s", async () => {
    const replies = await Promise.all(
      Array.from({ length: 20 }, () =>
        member.post("/biosample", sample({ aliases: ["race:one"] })),
      ),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([201, ...Array(19).fill(409)]);
  });

  test.each(["in progress", "released"])(
    "simultaneous PATCHes of different fields lose none, on an item that is %s",
    async (status) => {
      const { "@id": path } = await add({ status }, admin);
      const names = [
        "description",
        "lot_id",
        "product_id",
        "phase",
        "notes",
        "submitter_comment",
        "biosample_term_name",
        "fly_life_stage",
      ];
      const replies = await Promise.all(names.map((name) => member.patch(path, { [name]: name })));
      expect(replies.map((reply) => reply.status)).toEqual(names.map(() => 200));
      expect((await member.get(path)).body).toMatchObject(
        Object.fromEntries(names.map((name) => [name, name])),
      );
    },
  );
});

test("a lab can delete its own mistake, until it has been released", async () => {
  const [mistake, cited] = [await add(), await add()];
  await admin.post(`${cited["@id"]}@@release`);
  await member.patch(cited["@id"], { description: "Pending" });
  const remove = async (client, item) =>
    (await client.patch(item["@id"], { status: "deleted" })).status;
  expect([
    await remove(visitor, mistake),
    await remove(member, cited),
    await remove(member, mistake),
  ]).toEqual([403, 403, 200]);
  expect((await admin.get(mistake["@id"])).body.status).toBe("deleted");
});

test("only a deleted item that nothing links to can be purged, and its values go with it", async () => {
  const whole = await add({ aliases: ["purge:me"] });
  await member.patch(whole["@id"], { description: "A secret" });
  const part = await add({ part_of: whole.uuid });
  const remove = (client, { uuid }, query = "") => client.send("DELETE", `/${uuid}${query}`);
  expect([
    (await remove(member, whole)).status,
    (await remove(member, whole, "?purge=true")).status,
    (await remove(admin, whole, "?purge=true")).status,
  ]).toEqual([403, 403, 422]);
  expect((await remove(admin, whole)).body).toMatchObject({
    notification: expect.stringContaining("deleted"),
    "@graph": [{ status: "deleted" }],
  });
  expect((await remove(admin, whole, "?purge=True")).body).toMatchObject({
    code: 423,
    comment: [part["@id"]],
  });
  await member.patch(`${part["@id"]}?delete_fields=part_of`, {});
  expect((await remove(admin, whole, "?purge=True")).item).toBe(whole.uuid);
  expect((await admin.get(whole["@id"])).status).toBe(404);
  expect(
    JSON.stringify(await site.db.selectFrom("event_details").selectAll().execute()),
  ).not.toContain("A secret");
  await add({ aliases: ["purge:me"] });
});

test("the revision history gives each earlier state, oldest first, to editors", async () => {
  const { "@id": path } = await add({ lot_id: "1" });
  await member.patch(path, { lot_id: "2", phase: "S" });
  await admin.post(`${path}@@release`);
  await member.patch(`${path}?delete_fields=phase`, {});
  const { revisions } = (await member.get(`${path}@@revision-history`)).body;
  expect(
    revisions.map(({ lot_id, phase, status, version }) => [lot_id, phase, status, version]),
  ).toEqual([
    ["1", undefined, "in progress", 1],
    ["2", "S", "in progress", 1],
    ["2", "S", "released", 1],
    ["2", undefined, "in progress", 2],
  ]);
  expect(revisions.map(({ sid }) => sid)).toEqual(
    revisions.map(({ sid }) => sid).toSorted((a, b) => a - b),
  );
  expect((await visitor.get(`${path}@@revision-history`)).status).toBe(403);
});

describe("attachments", () => {
  const post = (attachment) => member.post("/document", { document_type: "other", attachment });

  test("are stored byte for byte, and kept when their href is sent back", async () => {
    const png = await sharp({ create: { width: 3, height: 2, channels: 3, background: "red" } })
      .png()
      .toBuffer();
    const { item } = await post({
      download: "Gel “1”.png",
      type: "image/png",
      href: `data:image/png;base64,${png.toString("base64")}`,
    });
    expect(item.attachment).toMatchObject({
      width: 3,
      height: 2,
      md5sum: createHash("md5").update(png).digest("hex"),
      href: expect.stringMatching(/^@@download\/attachment\/Gel/),
    });
    await member.patch(item["@id"], {
      description: "Changed",
      attachment: { href: item.attachment.href },
    });
    const download = await member.get(item["@id"] + item.attachment.href);
    expect([download.bytes.equals(png), download.headers.get("content-disposition")]).toEqual([
      true,
      expect.stringContaining("Gel%20%E2%80%9C1"),
    ]);
    expect((await visitor.get(item["@id"] + item.attachment.href)).status).toBe(403);
  });

  test.each([
    [{ download: "a.exe" }, "name must end in"],
    [{ download: "a.pdf" }, "has the type application/pdf"],
    [{ download: "a.pdf", type: "application/pdf" }, "content is not"],
    [{ md5sum: "0".repeat(32) }, "md5sum"],
    [{ href: "http://127.0.0.1:1/a.txt" }, "data: URI"],
    [{ href: "data:text/plain;base64,***" }, "base64"],
    [{ href: "@@download/attachment/someone-elses.txt" }, "already attached"],
  ])("are refused when their parts disagree: %j", async (changes, message) => {
    expect((await post({ ...textFile("Words"), ...changes })).body.errors).toMatchObject([
      { name: ["attachment"], description: expect.stringContaining(message) },
    ]);
  });
});

describe("limits and malformed requests", () => {
  test.each([
    ["{", {}, 400],
    ["[]", {}, 422],
    ["null", {}, 422],
    ['{"__proto__": {"a": 1}, "constructor": 1}', {}, 422],
    ['{"passage_number": 1e999, "status": {}, "uuid": [], "date_created": "0000-01-01"}', {}, 422],
    [`${"[".repeat(100_000)}`, {}, 422],
    ["a=1", { "content-type": "application/x-www-form-urlencoded" }, 415],
  ])("body %#", async (body, headers, status) => {
    expect((await member.post("/biosamples/", body, headers)).body).toMatchObject({
      status: "error",
      code: status,
    });
  });

  test("a large body is refused", async () => {
    const strict = apiClient(reconfigured(site, { limits: { bodyBytes: 100 } }), person);
    expect((await strict.post("/biosamples/", sample())).status).toBe(413);
  });

  test("the request rate is counted in the database, apart for those with a key", async () => {
    const strict = reconfigured(site, { limits: { requestsPerMinute: 2 } });
    const [first, second] = [
      apiClient(strict, { address: "192.0.2.50" }),
      apiClient({ ...strict }, { address: "192.0.2.50" }),
    ];
    expect([
      (await first.get("/")).status,
      (await second.get("/")).status,
      (await first.get("/")).status,
    ]).toEqual([200, 200, 429]);
    expect([
      (await first.get("/health")).status,
      (await apiClient(strict, { ...person, address: "192.0.2.50" }).get("/")).status,
    ]).toEqual([200, 200]);
  });
});
