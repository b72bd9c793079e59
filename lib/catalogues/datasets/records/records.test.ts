import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { dayOf } from "#base/text";
import { openForm } from "#features/forms/form";
import { apiClient, faultyFields } from "#testing/api";
import { addDataset, addLists, addUser, setRole, workspaceOf } from "#testing/datasets";
import { PICTURE } from "#testing/images";
import { formOf } from "#testing/models";
import { uniqueName } from "#testing/people";
import { testSite } from "#testing/site";

const site = await testSite();
const [owner, other] = [await addUser(site), await addUser(site)];
const lists = await addLists(owner);
const dataset = await addDataset(owner);
const individual = await owner.create("/individuals/", lists.individual(dataset));

const addTrait = (values) =>
  owner.create("/traits/", {
    name: "Trait",
    export_name: uniqueName("t"),
    subjects: ["Individual"],
    ...values,
  });
const measure = (trait, changes) =>
  owner.post(
    "/measurements/",
    lists.measurement(dataset, individual, { trait: trait.uuid, ...changes }),
  );

const categories = ["small", "Medium", "large"];

test.each([
  [
    { kind: "integer", unit: "1", minimum: 0, maximum: 5 },
    { 5: "5", 0: "0" },
    [6, -1, 2.5, "many"],
  ],
  [
    { kind: "real", unit: "m", maximum: 2.5 },
    { "2.50": "2.50", "-1e3": "-1e3" },
    [2.51, "2,5", "1e999"],
  ],
  [{ kind: "categorical", categories }, { medium: "Medium" }, ["huge", "small; large"]],
  [{ kind: "multiple", categories }, { "large|small": "small; large" }, ["small; huge", ";"]],
  [{ kind: "ordinal", categories }, { large: "large" }, ["3"]],
  [{ kind: "text" }, { "<b>p < 0.05": "<b>p < 0.05" }, [" "]],
  [{ kind: "colour" }, { "#A0f": "#a0f", "#00aa77": "#00aa77" }, ["#abcd", "green"]],
  [
    { kind: "spectral", unit: "a", first_wavenumber: 100, last_wavenumber: 300, value_count: 3 },
    { "0.1; 5;900": "0.1;5;900" },
    ["1;2", "1;2;x"],
  ],
])("a trait of %o judges its values", async (definition, good, bad) => {
  const trait = await addTrait(definition);
  for (const [value, stored] of Object.entries(good))
    expect((await measure(trait, { value })).item.value).toBe(stored);
  for (const value of bad) expect(faultyFields(await measure(trait, { value }))).toEqual(["value"]);
});

describe("measurements", () => {
  test("a link takes a taxon, and perhaps a number", async () => {
    const trait = await addTrait({ kind: "link" });
    expect(faultyFields(await measure(trait, { value: 3 }))).toEqual(["linked_taxon"]);
    expect((await measure(trait, { value: null, linked_taxon: lists.taxon.uuid })).status).toBe(
      201,
    );
  });

  test("the subject must be one that the trait permits", async () => {
    expect(faultyFields(await measure(lists.trait, { subject: lists.taxon.uuid }))).toEqual([
      "subject",
    ]);
  });

  test("one cannot be more open than its subject", async () => {
    const open = await addDataset(owner, { privacy: "public" });
    expect(faultyFields(await measure(lists.trait, { dataset: open.uuid }))).toEqual(["subject"]);
    expect(
      faultyFields(
        await owner.post("/media/", formOf(PICTURE, { subject: individual.uuid, license: "CC0" })),
      ),
    ).toEqual(["subject"]);
  });

  test("a trait in use is changed only by those it concerns, and not so as to spoil its values", async () => {
    const trait = await addTrait({ kind: "real", unit: "m" });
    expect((await other.patch(trait["@id"], { description: "Free to change" })).status).toBe(200);
    await measure(trait, { value: 7 });
    expect((await other.patch(trait["@id"], { description: "Not now" })).status).toBe(403);
    expect(faultyFields(await owner.patch(trait["@id"], { maximum: 5 }))).toEqual(["maximum"]);
    expect((await owner.patch(trait["@id"], { maximum: 7 })).status).toBe(200);
    expect((await owner.send("DELETE", trait["@id"])).status).toBe(409);
  });
});

describe("individuals and vouchers", () => {
  test.each([
    ["1988", 201],
    [1988, 201],
    ["1988-08", 201],
    ["1988-02-29", 201],
    ["1989-02-29", 422],
    ["1988-13", 422],
    ["2999", 422],
    ["88", 422],
  ])("the date %s gives %i", async (date, status) => {
    expect((await owner.post("/individuals/", lists.individual(dataset, { date }))).status).toBe(
      status,
    );
  });

  test("an identification needs its identifier and date", async () => {
    expect(
      faultyFields(
        await owner.post("/individuals/", lists.individual(dataset, { taxon: lists.taxon.uuid })),
      ),
    ).toEqual(["identified_by", "identified_on"]);
  });

  test("tag, main collector and first location are unique, until the first is deleted", async () => {
    const values = lists.individual(dataset);
    const first = await owner.create("/individuals/", values);
    expect((await owner.post("/individuals/", values)).body.description).toMatch(/has this tag/);
    expect(
      (await owner.post("/individuals/", { ...values, locations: [{ locality: "Elsewhere" }] }))
        .status,
    ).toBe(201);
    await owner.send("DELETE", first["@id"]);
    expect((await owner.post("/individuals/", values)).status).toBe(201);
  });

  test("a missing catalogue number counts as a value, and a voucher keeps its individual from deletion", async () => {
    const own = await owner.create("/individuals/", lists.individual(dataset));
    expect((await owner.create("/vouchers/", lists.voucher(dataset, own))).type_status).toBe(
      "not a type",
    );
    expect((await owner.post("/vouchers/", lists.voucher(dataset, own))).status).toBe(409);
    expect((await owner.send("DELETE", own["@id"])).body.description).toMatch(/used by 1 voucher/);
  });
});

describe("media", () => {
  const add = (content, fields = {}) =>
    owner.post(
      "/media/",
      formOf(
        content,
        { dataset: dataset.uuid, subject: individual.uuid, license: "CC0", ...fields },
        "file",
      ),
    );

  test("an image is kept as it is, and has a thumbnail", async () => {
    const { item } = await add(PICTURE);
    expect((await owner.get(`${item["@id"]}@@download`)).bytes).toEqual(PICTURE);
    expect(
      await sharp((await owner.get(`${item["@id"]}@@thumbnail`)).bytes).metadata(),
    ).toMatchObject({ width: 480, height: 320 });
  });

  test("the kind is told by content, and a drawing loses its script", async () => {
    expect((await add(Buffer.from("RIFF\0\0\0\0WAVEfmt "))).item.file.type).toBe("audio/wav");
    const { item } = await add(
      '<svg xmlns="http://www.w3.org/2000/svg"><script>1</script><rect/></svg>',
    );
    expect((await owner.get(`${item["@id"]}@@download`)).text).not.toContain("script");
    for (const content of ["<html>", PICTURE.subarray(0, 60)])
      expect(faultyFields(await add(content))).toEqual(["file"]);
  });

  test("authors are needed unless it is CC0", async () => {
    expect(faultyFields(await add(PICTURE, { license: "CC-BY-4.0" }))).toEqual(["authors"]);
  });

  test("without a dataset it is public, and its uploader's to change", async () => {
    const { item } = await add(PICTURE, { dataset: "", subject: lists.taxon.uuid });
    expect((await apiClient(site).get(`${item["@id"]}@@download`)).status).toBe(200);
    expect([
      (await other.send("DELETE", item["@id"])).status,
      (await owner.send("DELETE", item["@id"])).status,
    ]).toEqual([403, 200]);
  });
});

describe("shared lists", () => {
  const addTaxon = (values) => owner.post("/taxa/", { name: uniqueName("T"), ...values });

  test("a taxon stands under one of higher rank, and never under itself", async () => {
    const genus = lists.taxon.uuid;
    expect(faultyFields(await addTaxon({ rank: "species" }))).toEqual(["parent"]);
    for (const rank of ["family", "variety"])
      expect(faultyFields(await addTaxon({ rank, parent: genus }))).toEqual(["parent"]);
    const { item: species } = await addTaxon({ rank: "species", parent: genus });
    expect(
      (await addTaxon({ name: species.name, rank: "species", parent: genus, author: "Other" }))
        .status,
    ).toBe(409);
    expect(
      (
        await addTaxon({
          name: species.name,
          rank: "species",
          parent: genus,
          author: "Other",
          accepted: species.uuid,
        })
      ).item.valid,
    ).toBe(false);
    const { item: top } = await addTaxon({ rank: "clade" });
    const { item: below } = await addTaxon({ rank: "clade", parent: top.uuid });
    expect(faultyFields(await owner.patch(top["@id"], { parent: below.uuid }))).toEqual(["parent"]);
  });

  test("a location's outline must be WKT, and its own", async () => {
    const add = (wkt) => owner.post("/locations/", { name: uniqueName("L"), kind: "plot", wkt });
    expect((await add("POLYGON ((10 50, 12 50, 12 51, 10 50))")).item.centre).toEqual({
      latitude: 50.5,
      longitude: 11,
    });
    expect((await add("polygon((10 50,12 50,12 51,10 50))")).status).toBe(409);
    for (const wkt of ["POINT(10)", "POINT(200 10)", "POLYGON((1 1, 2 2)", "a field"])
      expect(faultyFields(await add(wkt))).toEqual(["wkt"]);
  });

  test("a person belongs to one user, whose forms start with them", async () => {
    const claim = (user) => user.patch(`/${user.person.user.uuid}`, { person: lists.person.uuid });
    expect([(await claim(owner)).status, (await claim(other)).status]).toEqual([200, 409]);
    const { values } = await openForm(site, await owner.fresh(), site.types.get("Individual"));
    expect(values).toMatchObject({
      collectors: [lists.person.uuid],
      dataset: (await workspaceOf(owner)).uuid,
    });
  });
});

describe("a dataset as a publication", () => {
  test("an open one needs a licence and a title", async () => {
    expect(
      faultyFields(
        await owner.post("/datasets/", { name: uniqueName("D"), privacy: "registered" }),
      ),
    ).toEqual(["license", "title"]);
    expect(
      faultyFields(await owner.post("/datasets/", { name: uniqueName("D"), privacy: "project" })),
    ).toEqual(["project"]);
  });

  test("its version is the day on which any record was last edited", async () => {
    const own = await addDataset(owner, { authors: [lists.person.uuid] });
    await setRole(owner, own, other, "collaborator");
    await site.db
      .updateTable("versions")
      .set({ updated_at: new Date("2020-02-02") })
      .where("type", "=", "Dataset")
      .execute();
    const version = async () => (await owner.get(own["@id"])).body.dataset_version;
    expect(await version()).toBe("2020-02-02");
    await other.create("/individuals/", lists.individual(own));
    const today = dayOf(new Date());
    expect(await version()).toBe(today);
    expect((await owner.get(`${own["@id"]}@@summary`)).body.citation).toContain(
      `Sam Sample (${today.slice(0, 4)}). ${own.title}. Version ${today}. Accessio. Licensed under CC BY 4.0.`,
    );
  });

  test("its summary counts records, values and places", async () => {
    const own = await addDataset(owner);
    const subject = await owner.create("/individuals/", lists.individual(own));
    const size = await addTrait({ kind: "multiple", categories });
    for (const value of [0, 1, 1, 12])
      await owner.create("/measurements/", lists.measurement(own, subject, { value }));
    await owner.create(
      "/measurements/",
      lists.measurement(own, subject, { trait: size.uuid, value: ["large", "small"] }),
    );
    expect((await owner.get(`${own["@id"]}@@summary`)).body).toMatchObject({
      counts: { Individual: 1, Measurement: 5, Voucher: 0 },
      places: [{ latitude: 50.5, longitude: 8.25, count: 1 }],
      traits: [
        {
          name: "Height",
          range: { lowest: 0, highest: 12 },
          bins: [1, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1],
        },
        {
          categories: [
            { name: "small", count: 1 },
            { name: "Medium", count: 0 },
            { name: "large", count: 1 },
          ],
        },
      ],
    });
  });
});
