import { describe, expect, test } from "vitest";
import { decideAll, previewCompanions } from "#features/curation/decisions";
import { apiClient, faultyFields } from "#testing/api";
import { addLab, textFile } from "#testing/biosamples";
import { addCurator, addPerson, mailTo } from "#testing/people";
import { testSite } from "#testing/site";

const site = await testSite();
const ours = await addLab(site, "ours");
const theirs = await addLab(site, "theirs");
const { admin, member, sample, human, mouse } = ours;
const curatorPerson = await addCurator(site);
const [visitor, curator] = [apiClient(site), apiClient(site, curatorPerson)];
const add = (changes) => member.create("/biosamples/", sample(changes));
const addDonor = (changes) => member.create("/human-donors/", { organism: human, ...changes });

test("SnoVault's documented example works as written", async () => {
  await admin.create("/awards/", { name: "my-award", project: "P", rfa: "R" });
  await admin.create("/labs/", { name: "my-lab", title: "My Lab" });
  await admin.create("/sources/", { name: "some-source", title: "Some source" });
  await admin.create("/organisms/", { name: "human", taxon_id: "9606" });
  const person = await addPerson(site);
  await admin.post("/labs/my-lab/@@members", { user: person.user.username, role: "collaborator" });
  const item = await apiClient(site, person).create("/biosample", {
    biosample_type: "DNA",
    biosample_term_id: "UBERON:349829",
    aliases: ["my-lab:sample1"],
    award: "my-award",
    lab: "my-lab",
    source: "some-source",
    organism: "human",
  });
  expect(item).toMatchObject({
    status: "in progress",
    award: "/awards/my-award/",
    submitted_by: `/users/${person.user.uuid}/`,
    name: item.accession,
    title: `Biosample ${item.accession} (human)`,
    characterizations: [],
  });
});

test("every declared path is embedded, forward and reverse, with calculated parts", async () => {
  const document = (await member.create("/document", { document_type: "protocol" })).uuid;
  await member.create("/target", { label: "ABC", organism: mouse, investigated_as: ["control"] });
  const reagent = { target: `ABC-${mouse}`, source: ours.source, documents: [document] };
  const construct = {
    ...reagent,
    construct_type: "fusion protein",
    tags: [{ name: "eGFP", location: "internal" }],
  };
  expect(
    faultyFields(
      await member.post("/construct", { ...construct, tags: [{ name: "x", summary: "y" }] }),
    ),
  ).toContain("tags.summary");
  const { uuid } = await add();
  const item = await add({
    donor: (await addDonor()).uuid,
    derived_from: uuid,
    part_of: uuid,
    pooled_from: [uuid],
    protocol_documents: [document],
    treatments: [
      (
        await member.create("/treatment", {
          treatment_term_name: "heat",
          treatment_type: "exposure",
          protocols: [document],
        })
      ).uuid,
    ],
    constructs: [(await member.create("/construct", construct)).uuid],
    rnais: [(await member.create("/rnai", { ...reagent, rnai_type: "shRNA" })).uuid],
  });
  await member.create("/biosample_characterization", {
    characterizes: item.uuid,
    attachment: textFile("Blot"),
  });
  const { body } = await member.get(item["@id"]);
  const owners = [
    "treatments.protocols",
    "constructs.documents",
    "protocol_documents",
    "characterizations",
    "rnais.documents",
  ].flatMap((path) => ["submitted_by", "lab", "award"].map((link) => `${path}.${link}`));
  for (const path of [
    ...owners,
    "donor.organism",
    "submitted_by",
    "lab",
    "award",
    "source",
    "constructs.target",
    "derived_from",
    "part_of",
    "pooled_from",
    "rnais.target.organism",
    "rnais.source",
    "organism",
  ]) {
    expect([
      path,
      typeof path.split(".").reduce((value, key) => [value[key]].flat()[0], body).uuid,
    ]).toEqual([path, "string"]);
  }
  expect(body.constructs[0].tags).toEqual([
    { name: "eGFP", location: "internal", summary: "eGFP, internal" },
  ]);
  expect(await member.titles("/biosamples/?constructs.tags.summary=eGFP, internal")).toEqual([
    item.title,
  ]);
  expect(body["aggregated-items"].protocols).toMatchObject([
    {
      parent: item.treatments[0],
      embedded_path: "treatments.protocols",
      item: { document_type: "protocol" },
    },
  ]);
  expect(
    (await member.get(`/${uuid}/@@links`)).body.uuids_linking_to.map(({ field }) => field).sort(),
  ).toEqual(["derived_from", "part_of", "pooled_from"]);
});

describe("labs", () => {
  test("only its own members submit for a lab, and see its work in progress", async () => {
    const { "@id": path } = await add();
    const outsider = apiClient(site, await addPerson(site));
    expect([
      (await outsider.post("/biosample", sample())).status,
      (await visitor.post("/biosample", sample())).status,
    ]).toEqual([403, 403]);
    expect(faultyFields(await theirs.member.post("/biosample", sample()))).toEqual(["lab"]);
    expect([
      (await theirs.member.get(path)).status,
      (await theirs.member.patch(path, { lot_id: "x" })).status,
    ]).toEqual([403, 403]);
    expect(
      faultyFields(await theirs.member.post("/biosample", theirs.sample({ part_of: path }))),
    ).toEqual(["part_of"]);
    expect((await member.patch(path, { status: "Released" })).status).toBe(403);
  });

  test("a user's submits_for and the lab's members stay in step, and nobody adds themselves", async () => {
    const person = await addPerson(site);
    const [client, path, labPath] = [
      apiClient(site, person),
      `/users/${person.user.uuid}/`,
      `/labs/${ours.lab}/`,
    ];
    const role = async () =>
      (await admin.get(`${labPath}@@members`)).body.members.find(
        ({ uuid }) => uuid === person.user.uuid,
      )?.role;
    expect(
      faultyFields(await client.patch(path, { submits_for: [ours.lab], groups: ["admin"] })).sort(),
    ).toEqual(["groups", "submits_for"]);
    await admin.patch(path, { lab: ours.lab });
    expect([await role(), (await client.post("/biosample", sample())).status]).toEqual([
      "viewer",
      403,
    ]);
    await admin.post(`${labPath}@@members`, { user: person.user.email, role: "administrator" });
    expect([await role(), (await client.get(path)).body.submits_for]).toEqual([
      "administrator",
      [labPath],
    ]);
    await admin.patch(path, { submits_for: [] });
    expect(await role()).toBe("viewer");
    await admin.post(`${labPath}@@members`, { user: person.user.email });
    expect([await role(), (await client.get(path)).body.lab]).toEqual([undefined, undefined]);
  });

  test("groups on an imported user are only labels", async () => {
    const person = await addPerson(site);
    await admin.patch(`/${person.user.uuid}`, { groups: ["admin"] });
    expect(
      (await apiClient(site, person).post("/labs/", { name: "mine", title: "Mine" })).status,
    ).toBe(403);
  });
});

describe("release", () => {
  async function family() {
    const grandparent = await addDonor();
    const donor = await addDonor({ parents: [grandparent.uuid] });
    await member.patch(grandparent["@id"], { twin: donor.uuid });
    return { grandparent, donor, item: await add({ donor: donor.uuid }) };
  }
  const statuses = (...items) =>
    Promise.all(items.map(async (item) => (await visitor.get(item["@id"])).status));

  test("takes along what the item links to, near and far, and can be previewed", async () => {
    const { grandparent, donor, item } = await family();
    const unrelated = await add({ part_of: item.uuid });
    expect((await curator.post(`${item["@id"]}@@release?check_only=true`)).body.along).toEqual([
      grandparent["@id"],
      donor["@id"],
    ]);
    expect(await statuses(item, donor)).toEqual([403, 403]);
    await curator.patch(item["@id"], { status: "RELEASED" });
    expect(await statuses(item, donor, grandparent, unrelated)).toEqual([200, 200, 200, 403]);
    expect((await mailTo(site, ours.person.user.email)).at(-1).subject).toContain(
      "News of 3 records",
    );
  });

  test("does not go ahead if the list that the curator saw has changed", async () => {
    const { grandparent, item } = await family();
    const preview = async () =>
      (await previewCompanions(site, curatorPerson, [item.uuid], "release")).map(
        ({ sighting }) => sighting,
      );
    const decide = (companions) =>
      decideAll(site, curatorPerson, [{ uuid: item.uuid, tag: "1.1" }], "release", { companions });
    const seen = await preview();
    await member.patch(grandparent["@id"], { notes: "Slipped in" });
    expect(await decide(seen)).toMatchObject({
      done: 0,
      refused: [{ message: expect.stringContaining("have changed") }],
    });
    expect(await statuses(item)).toEqual([403]);
    expect(await decide(await preview())).toMatchObject({ done: 3, refused: [] });
  });

  test("is all or nothing, naming the linked record that is not ready", async () => {
    const donor = await admin.create("/human-donors/?validate=false", {
      lab: ours.lab,
      award: ours.award,
    });
    const item = await add({ donor: donor.uuid });
    expect((await curator.post(`${item["@id"]}@@release`)).body.description).toContain(
      `(${donor.accession}), which it links to, is not ready`,
    );
    expect(await statuses(item)).toEqual([403]);
  });

  test("leaves a linked item's pending changes alone; a member's edit opens such a version", async () => {
    const { donor, item } = await family();
    await curator.post(`${donor["@id"]}@@release`);
    expect((await member.patch(donor["@id"], { sex: "male" })).item).toMatchObject({
      status: "in progress",
      version: 2,
    });
    await curator.post(`${item["@id"]}@@release`);
    expect((await visitor.get(item["@id"])).body.donor.version).toBe(1);
  });
});

describe("audits", () => {
  const categories = async (item, client = member) =>
    Object.values((await client.get(`${item["@id"]}@@audit`)).body.audit)
      .flat()
      .map(({ category }) => category);

  test("a sound sample has no findings", async () => {
    expect(await categories(await add({ donor: (await addDonor()).uuid }), curator)).toEqual([]);
  });

  test("findings do not block a write, and include the donor's", async () => {
    const donor = await addDonor({ organism: mouse });
    const item = await add({ donor: donor.uuid });
    expect((await member.get(item["@id"])).body.audit.ERROR).toEqual([
      {
        category: "inconsistent organism",
        detail: "The sample's organism is “Homo sapiens”, but its donor's is “Mus musculus”.",
        level: 60,
        level_name: "ERROR",
        path: item["@id"],
        name: "donor_organism",
      },
      expect.objectContaining({ path: donor["@id"], name: "not_human" }),
    ]);
  });

  test("each rule finds its own fault", async () => {
    const whole = await add({ donor: (await addDonor()).uuid });
    await curator.post(`${whole["@id"]}@@release`);
    await curator.post(`${whole["@id"]}@@revoke`);
    const item = await add({
      donor: (await addDonor()).uuid,
      part_of: whole.uuid,
      culture_start_date: "2020-02-01",
      culture_harvest_date: "2020-01-01",
      mouse_life_stage: "adult",
      award: theirs.award,
    });
    await member.patch(item["@id"], { originated_from: item.uuid });
    const found = [
      "made from itself",
      "harvested before it was started",
      "inconsistent donor",
      "links to a withdrawn record",
      "model-organism details on a human sample",
    ];
    expect([await categories(item), await categories(item, curator)]).toEqual([
      found,
      [...found, "award of another lab"],
    ]);
    expect(await categories(await add())).toEqual(["missing donor"]);
    await curator.patch(whole["@id"], { donor: item.donor });
    await curator.post(`${whole["@id"]}@@reinstate`);
    expect(await categories(whole, curator)).toEqual(["links to an unreleased record"]);
  });
});
