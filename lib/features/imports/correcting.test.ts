import { describe, expect, test } from "vitest";
import { runDueJobs } from "#features/worker/worker";
import { writeWorkbook } from "#formats/tables/write-workbook";
import { apiClient } from "#testing/api";
import { addLab } from "#testing/biosamples";
import { testSite } from "#testing/site";

const site = await testSite();
const { admin, member, sample, lab, mouse, source } = await addLab(site, "batch");
const stranger = await addLab(site, "other");

async function finished(client, reply) {
  expect(reply.status, reply.text).toBe(202);
  await runDueJobs(site);
  return (await client.get(reply.item["@id"])).body;
}

async function send(content, parameters = "", client = member, name = "biosample.csv") {
  const form = new FormData();
  form.append("file", new File([content], name));
  return finished(client, await client.post(`/biosamples/@@import?${parameters}`, form));
}

const step = async (job, name, body = {}) =>
  finished(member, {
    ...(await member.post(`${job["@id"]}@@${name}`, body)),
    status: 202,
    item: job,
  });
const read = async (name) => (await member.get(`/biosamples/${name}/?frame=object`)).body;
const named = async (alias) =>
  (await member.get(`/biosamples/?aliases=${alias}&frame=object`)).body["@graph"][0];
const messages = ({ problems }) => problems.map(({ message }) => message);
const HEADER = "Aliases,Kind of sample,Term id,Organism,Source";
const table = (...rows) => [HEADER, ...rows].join("\n");
const row = (alias, organism = mouse, from = source) =>
  `${alias},tissue,UBERON:0002107,${organism},${from}`;

describe("a link may be given as the site shows it", () => {
  test("by title or another name, in any case", async () => {
    await admin.create("/organisms/", {
      name: "rat",
      taxon_id: "10116",
      scientific_name: "Rattus norvegicus",
    });
    const job = await send(
      table(
        row("shown:1", "RATTUS  norvegicus", "source BATCH"),
        row("shown:2", "10116", "Source batch"),
      ),
    );
    expect(job.problems ?? []).toEqual([]);
    for (const alias of ["shown:1", "shown:2"])
      expect(await named(alias)).toMatchObject({
        organism: "/organisms/rat/",
        source: `/sources/${source}/`,
      });
  });

  test("a name that several bear lists them, and stores nothing", async () => {
    const [message] = messages(await send(table(row("shown:3", "Homo sapiens"))));
    expect(message).toContain("human-batch");
    expect(message).toContain("human-other");
    expect(await named("shown:3")).toBeUndefined();
  });

  test("a hidden record neither matches nor is listed", async () => {
    const hidden = await stranger.member.create(
      "/biosamples/",
      stranger.sample({ biosample_term_name: "secret organ" }),
    );
    const ask = async (name, client) =>
      messages(
        await send(`${HEADER},part_of\n${row("", mouse)},"${name}"`, "check_only=true", client),
      )
        .join()
        .replace(name, "");
    const title = "Secret organ, tissue";
    expect(await ask(title, stranger.member)).toBe("");
    expect(await ask(title)).toBe(await ask("no such organ"));
    expect(await ask("secret")).not.toContain(hidden.accession);
  });
});

describe("the check", () => {
  test("shows the rows in words, with findings across sheets and likely duplicates", async () => {
    const header = ["Kind of sample", "Term id", "Organism", "Source", "Donor"];
    const cells = ["tissue", "UBERON:0002107", mouse, source, "check:donor"];
    const book = await writeWorkbook([
      { name: "Biosamples", rows: [header, cells, cells] },
      {
        name: "Human donors",
        rows: [
          ["Aliases", "Organism", "Sex", "Age", "age_units"],
          ["check:donor", "human-batch", "F", "32", "years"],
        ],
      },
    ]);
    const { status, log, preview } = await send(book, "check_only=true", member, "batch.xlsx");
    expect(status).toBe("checked");
    expect(log[0]).not.toContain("No problems");
    expect(preview.doubts.filter(({ level }) => level === "ERROR").map(({ row }) => row)).toEqual([
      2, 3,
    ]);
    expect(preview.doubts).toContainEqual(
      expect.objectContaining({ row: 3, category: "likely duplicate" }),
    );
    expect(preview.tables[0].rows[0].cells).toContain("Mus musculus");
    expect(preview.tables[1].rows[0].cells.join()).toMatch(/female/i);
  });

  test("is mended without a new upload, and the job leads to just its records", async () => {
    const failed = await send(
      `${HEADER},Remrk\n${row("mend:1", "muose")},a\n${row("mend:2", "muose")},b\n${row("mend:3", "?")},c`,
      "check_only=true",
    );
    expect(failed.status).toBe("failed");
    const file = "biosample.csv";
    const mends = {
      cells: [2, 3].map((row) => ({ file, row, column: "Organism", value: mouse })),
      columns: [{ file, column: "Remrk", to: "Description" }],
      leave_out: [{ file, row: 4 }],
    };
    expect((await stranger.member.post(`${failed["@id"]}@@mend`, mends)).status).toBe(403);
    expect((await member.post(`${failed["@id"]}@@mend`, { cells: [{ row: 0 }] })).status).toBe(422);
    expect((await step(failed, "mend", mends)).status).toBe("checked");
    expect(await named("mend:1")).toBeUndefined();
    const done = await step(failed, "proceed");
    expect(done.status).toBe("success");
    expect((await member.post(`${done["@id"]}@@mend`, mends)).status).toBe(409);
    const hits = (await member.get(`/biosamples/?import_job=${done.uuid}&frame=object`)).body[
      "@graph"
    ];
    expect(hits.map(({ description }) => description).sort()).toEqual(["a", "b"]);
    const receipt = (await member.get(`${done["@id"]}@@download`)).text;
    expect(receipt).toContain(`${file},3,created,${(await named("mend:2")).accession}`);
  });
});

describe("an update", () => {
  const create = (changes) =>
    member.create(
      "/biosamples/",
      sample({ description: "old", lot_id: "L1", product_id: "P1", ...changes }),
    );

  test("changes only the cells that say something, and shows old and new first", async () => {
    const { accession } = await create({ aliases: ["update:1", "update:also"] });
    const content = "Aliases,Description,lot_id,product_id\nupdate:1,new,,(clear)";
    expect(messages(await send(content)).join()).toMatch(/update:1/);
    const checked = await send(content, "update=true&check_only=true");
    expect(checked.preview.changes.map((change) => [change.old, change.new]).sort()).toEqual([
      ["P1", ""],
      ["old", "new"],
    ]);
    expect((await read(accession)).description).toBe("old");
    await step(checked, "proceed");
    const after = await read(accession);
    expect(after).toMatchObject({
      description: "new",
      lot_id: "L1",
      aliases: ["update:1", "update:also"],
    });
    expect(after.product_id).toBeUndefined();
  });

  test("needs the right to edit, and an accession that exists", async () => {
    const { accession } = await create();
    for (const [name, client] of [
      [accession, stranger.member],
      ["ACCBS999999", member],
    ])
      expect(
        (await send(`accession,description\n${name},taken`, "update=true", client)).status,
      ).toBe("failed");
    expect((await read(accession)).description).toBe("old");
  });

  test("of a downloaded row is reported if its record has changed since", async () => {
    const { accession } = await create();
    const { text } = await member.get(`/biosamples/@@editable?accession=${accession}&format=csv`);
    expect(messages(await send(text)).join()).toContain("Import them as an update");
    await member.patch(`/biosamples/${accession}/`, { lot_id: "L2" });
    const edited = text.replace(",old,", ",new,");
    expect(messages(await send(edited, "update=true")).join()).toContain("has changed since");
    expect(await read(accession)).toMatchObject({ description: "old", lot_id: "L2" });
  });

  test("of a released record waits for review", async () => {
    const { accession } = await create();
    await admin.patch(`/biosamples/${accession}/`, { status: "released" });
    const job = await send(`accession,description\n${accession},new`, "update=true");
    expect(job.status).toBe("success");
    expect((await apiClient(site).get(`/biosamples/${accession}/`)).body.description).toBe("old");
  });

  test("can set one field of all that match, or discard some", async () => {
    const made = [
      await create({ lot_id: "bulk" }),
      await create({ lot_id: "bulk" }),
      await create(),
    ];
    const change = (body, client = member) =>
      client.post(`/biosamples/@@change-all?lot_id=bulk&lab.name=${lab}`, body);
    const now = (field) =>
      Promise.all(
        made.map(
          async ({ accession }) => (await admin.get(`/biosamples/${accession}/`)).body[field],
        ),
      );
    const value = '=a, "b"\nc';
    await finished(member, await change({ field: "description", value }));
    expect(await now("description")).toEqual([value, value, "old"]);
    expect((await change({ field: "description", value }, stranger.member)).status).toBe(403);
    expect((await change({ field: "description", value }, apiClient(site))).status).toBe(403);
    expect((await change({ field: "aliases", value: "a:b" })).status).toBe(422);
    expect((await change({ discard: true, records: [made[2].accession] })).status).toBe(422);
    await finished(member, await change({ discard: true, records: [made[0].accession] }));
    expect(await now("status")).toEqual(["deleted", "in progress", "in progress"]);
  });
});
