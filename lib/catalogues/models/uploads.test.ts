import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { unzipSync } from "fflate";
import { describe, expect, onTestFinished, test } from "vitest";
import { apiClient, faultyFields } from "#testing/api";
import {
  act,
  cellml,
  formOf,
  neuroml,
  OTHER_SBML,
  omex,
  refitted,
  revise,
  sbml,
  upload,
} from "#testing/models";
import { addCurator, addPerson, mailTo } from "#testing/people";
import { testSite } from "#testing/site";

const site = await testSite({ settings: { models: { fileBytes: 100_000 } } });
const [person, curating] = [await addPerson(site), await addCurator(site)];
const [owner, curator, visitor] = [
  apiClient(site, person),
  apiClient(site, curating),
  apiClient(site),
];

const total = async (client, query) => (await client.get(`/models/?${query}`)).body.total;
const read = async (model, view = "") => (await owner.get(model["@id"] + view)).body;

describe("a first upload", () => {
  test("records what the file holds, and who sent it", async () => {
    const model = await upload(owner);
    expect(model).toMatchObject({
      name: "A sample chain",
      format: "SBML",
      species_count: 3,
      reaction_count: 2,
      annotations: ["go:0000278"],
      status: "unpublished",
      comment: "Initial import",
      uploaded_by: `/users/${person.user.uuid}/`,
    });
    expect(model.warnings.join()).toMatch(/Line \d+: .*units/);
    expect(model.submitter_email).toBeUndefined();
    expect((await owner.get(`${model["@id"]}@@download`)).text).toBe(sbml());
  });

  test("takes a name that is given, and an id where the file has no name", async () => {
    expect((await upload(owner, sbml(), { name: "My own name" })).name).toBe("My own name");
    expect((await upload(owner, neuroml())).name).toBe("sample_net");
  });

  test("is kept byte for byte when it is packed", async () => {
    for (const packed of [gzipSync(cellml()), omex({ "m.cellml": cellml() })]) {
      const model = await upload(owner, packed);
      expect(model.format).toBe("CellML");
      expect((await owner.get(`${model["@id"]}@@download`)).bytes).toEqual(packed);
    }
  });

  test("is found however an annotation is spelt, and by its format and counts", async () => {
    await upload(owner, sbml({ about: ["http://identifiers.org/obo.go/GO:0099901"] }));
    await upload(owner, sbml({ about: ["urn:miriam:go:GO%3A0099901"] }));
    await upload(owner, cellml(), {
      added_annotations: '[{"qualifier":"is","resource":"GO:0099901"}]',
    });
    for (const spelling of ["go:0099901", "GO:0099901", "https://identifiers.org/GO:0099901"]) {
      expect(await total(owner, `annotations=${spelling}`)).toBe(3);
      expect((await owner.get(`/search/?q=${spelling}`)).body.total).toBe(3);
    }
    expect(await total(owner, "annotations=go:0099901&.format=SBML&species_count=gte:3")).toBe(2);
    expect(await total(visitor, "annotations=go:0099901")).toBe(0);
  });

  test.each([
    [
      "an invalid model",
      formOf(sbml().replace("<ci>A</ci>", "<ci>Z</ci>")),
      "file",
      /^Line \d+: .*'Z'/,
    ],
    ["no file", formOf(undefined, { name: "Nothing" }), "file", /Choose a model file/],
    ["an empty file", formOf(""), "file", /empty/],
    ["a stated count", formOf(sbml(), { species_count: "9" }), "species_count", /calculated/],
    [
      "an annotation that is no identifier",
      formOf(sbml(), { added_annotations: '{"qualifier":"is","resource":"a cell"}' }),
      "added_annotations.0.resource",
      /not an identifier/,
    ],
    ["a file inside JSON", { file: { href: `data:;base64,${btoa(sbml())}` } }, "file", /multipart/],
  ])("with %s is refused, and stores no model", async (_, body, field, message) => {
    const before = await total(owner, "");
    const reply = await owner.post("/models/", body);
    expect([reply.status, faultyFields(reply)]).toEqual([422, [field]]);
    expect(reply.body.description).toMatch(message);
    expect(await total(owner, "")).toBe(before);
  });

  test("is refused past the size limit", async () => {
    expect((await owner.post("/models/", formOf("x".repeat(100_001)))).status).toBe(413);
  });

  test("without an account needs a name and an address, belongs to the curators, and brings mail", async () => {
    expect(faultyFields(await visitor.post("/models/", formOf(sbml())))).toEqual([
      "submitter_name",
      "submitter_email",
    ]);
    const model = await upload(visitor, sbml(), {
      submitter_name: "A Visitor",
      submitter_email: "visitor@example.org",
    });
    expect((await visitor.get(model["@id"])).status).toBe(403);
    expect((await act(curator, model, "begin-curation")).status).toBe(200);
    await act(curator, model, "reject", { reason: "The units are missing." });
    expect((await curator.get(model["@id"])).status).toBe(200);
    await act(curator, model, "begin-curation");
    await act(curator, model, "publish");
    const mails = await mailTo(site, "visitor@example.org");
    expect(mails.map(({ subject }) => /\] (.+?):/.exec(subject)[1])).toEqual([
      "Submitted",
      "Sent for curation",
      "Handed back",
      "Sent for curation",
      "Published",
    ]);
    expect(mails[2].body).toContain("The units are missing.");
    expect(mails[4].body).toContain(`http://registry.test${model["@id"]}`);
  });
});

describe("a revision", () => {
  test("needs a comment of its own, and inherits neither that nor being minor", async () => {
    const model = await upload(owner);
    expect(faultyFields(await revise(owner, model, refitted(2), { comment: " " }))).toEqual([
      "comment",
    ]);
    expect((await revise(owner, model, refitted(2), { minor: "true" })).item).toMatchObject({
      version: 2,
      minor: true,
    });
    expect(faultyFields(await owner.patch(model["@id"], formOf(refitted(3))))).toEqual(["comment"]);
    await revise(owner, model, refitted(3), { comment: "Again" });
    expect((await read(model, "@@revisions")).revisions).toMatchObject([
      {
        version: 1,
        comment: "Initial import",
        minor: false,
        format: "SBML",
        status: "unpublished",
        uploader: person.user.name,
      },
      { version: 2, comment: "Refitted", minor: true },
      { version: 3, comment: "Again", minor: false },
    ]);
    expect((await owner.get(`/${model.accession}.1/@@download`)).text).toBe(sbml());
  });

  test.each([
    [cellml(), /it is CellML, and the previous one is SBML/],
    [OTHER_SBML, /none of its 4 identifiers/],
  ])("that seems unrelated must be confirmed, each time (%#)", async (content, reason) => {
    const model = await upload(owner);
    expect((await revise(owner, model, content)).body.description).toMatch(reason);
    expect((await revise(owner, model, content, { confirm_unrelated: "true" })).item.version).toBe(
      2,
    );
    expect((await revise(owner, model, sbml())).status).toBe(422);
  });

  test("renames the model only if its name came from the file", async () => {
    const [plain, named] = [await upload(owner), await upload(owner, sbml(), { name: "Mine" })];
    expect((await revise(owner, plain, sbml({ name: "Renamed" }))).item.name).toBe("Renamed");
    expect((await revise(owner, named, sbml({ name: "Renamed" }))).item.name).toBe("Mine");
  });

  test("survives another at the same moment", async () => {
    const model = await upload(owner);
    const contents = [refitted(2), refitted(3), refitted(3)];
    const replies = await Promise.all(contents.map((content) => revise(owner, model, content)));
    expect(replies.map(({ item }) => item.version).sort()).toEqual([2, 3, 4]);
    for (const [index, { item }] of replies.entries())
      expect((await owner.get(`${model["@id"]}@@download?version=${item.version}`)).text).toBe(
        contents[index],
      );
  });

  test("is not opened by a change of details, nor by sending the edit frame back", async () => {
    const model = await upload(owner);
    const patched = await owner.patch(model["@id"], {
      added_annotations: [{ qualifier: "is", resource: "taxonomy:9606" }],
    });
    expect(patched.item).toMatchObject({
      version: 1,
      annotations: ["taxonomy:9606", "go:0000278"],
    });
    const again = await owner.put(model["@id"], await read(model, "@@edit"));
    expect(again.headers.get("etag")).toBe(patched.headers.get("etag"));
  });

  test("is compared with any other, by meaning and by text", async () => {
    const model = await upload(owner);
    await revise(owner, model, refitted(2));
    await revise(owner, model, gzipSync(refitted(3)));
    const { differences, hunks } = await read(model, "@@compare?with=1");
    expect(differences).toMatchObject([{ id: "k_first", values: [{ old: "1", new: "3" }] }]);
    expect(
      hunks[0].lines.filter((line) => /^[+-]/.test(line)).map((line) => line.replace(/\s+/, "")),
    ).toEqual(['-<parameter id="k_first" value="1"/>', '+<parameter id="k_first" value="3"/>']);
  });
});

describe("downloads", () => {
  test("the COMBINE archive holds the model and its files, and can be uploaded again", async () => {
    const model = await upload(owner, gzipSync(sbml()), {
      "additional_files.file": new File(["1,2"], "data.csv"),
    });
    const { bytes } = await owner.get(`${model["@id"]}@@archive`);
    const files = unzipSync(bytes);
    expect(Object.keys(files)).toEqual(["manifest.xml", "model.xml", "data.csv"]);
    expect(Buffer.from(files["manifest.xml"]).toString()).toMatch(
      /model\.xml" format="[^"]+\/sbml" master="true"/,
    );
    expect((await upload(owner, bytes)).species_count).toBe(3);
  });

  test("git clones the history that the caller may read, with the comments as messages", async () => {
    const model = await upload(owner);
    await revise(owner, model, gzipSync(refitted(2)), {
      comment: "Faster <first> step\n\nFrom the café's data.",
    });
    await revise(owner, model, refitted(3), { comment: "A mistake" });
    await act(owner, model, "delete-revision");
    const friend = await addPerson(site);
    await act(owner, model, "share", {
      user: friend.user.username,
      access: "revision",
      revision: 1,
    });
    const folder = mkdtempSync(join(tmpdir(), "accessio-git-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const git = (...words) =>
      execFileSync("git", words, { cwd: folder, encoding: "utf8", stdio: "pipe" });
    async function logFor(client, name) {
      writeFileSync(
        join(folder, `${name}.bundle`),
        (await client.get(`${model["@id"]}@@git`)).bytes,
      );
      git("clone", `${name}.bundle`, name);
      git("-C", name, "fsck", "--strict");
      return git("-C", name, "log", "--format=%an: %B");
    }
    const { name } = person.user;
    expect(await logFor(owner, "all")).toBe(
      `${name}: Faster <first> step\n\nFrom the café's data.\n\n${name}: Initial import\n\n`,
    );
    expect(readFileSync(join(folder, "all", `${model.accession}.xml`), "utf8")).toBe(refitted(2));
    expect(await logFor(apiClient(site, friend), "one")).toBe(`${name}: Initial import\n\n`);
  });
});

test("the API's description names each of a type's own views", () => {
  const answered = site.catalogues.flatMap(({ views = {} }) => Object.entries(views));
  expect(answered.map(([name]) => name)).toContain("Model");
  for (const [name, { read: reads, write }] of answered) {
    const { views } = site.types.get(name);
    expect([views.read, views.write].map((each) => Object.keys(each).sort())).toEqual(
      [reads, write].map((each) => Object.keys(each).sort()),
    );
  }
});
