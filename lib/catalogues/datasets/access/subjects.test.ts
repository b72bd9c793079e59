// What is said of a record is hidden with it, and what its owner cannot see does not bind them.
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { apiClient } from "#testing/api";
import { addDataset, addLists, addUser, exportOf, importInto, setRole } from "#testing/datasets";
import { PICTURE } from "#testing/images";
import { uniqueName } from "#testing/people";
import { testSite } from "#testing/site";

const site = await testSite();
const visitor = apiClient(site);
const [owner, stranger, colleague] = [
  await addUser(site),
  await addUser(site),
  await addUser(site),
];
const admin = await addUser(site, "admin");
const lists = await addLists(owner);
const photo = { href: `data:image/png;base64,${PICTURE.toString("base64")}` };

const statusOf = async (reply) => (await reply).status;
const reading = (client, records) =>
  Promise.all(records.map((each) => statusOf(client.get(each["@id"]))));
const textOf = (archive) =>
  Object.values(unzipSync(archive))
    .map((file) => strFromU8(file))
    .join();

/** A public individual, and all that a stranger can say of it in a public dataset of their own. */
async function addStory() {
  const [home, theirs] = [
    await addDataset(owner, { privacy: "public" }),
    await addDataset(stranger, { privacy: "public" }),
  ];
  const individual = await owner.create("/individuals/", lists.individual(home));
  const notes = uniqueName("secret");
  const voucher = await stranger.create("/vouchers/", lists.voucher(theirs, individual, { notes }));
  const trait = await stranger.create("/traits/", {
    name: "Note",
    export_name: uniqueName("note"),
    kind: "text",
    subjects: ["Voucher"],
  });
  const media = { file: photo, subject: individual.uuid, license: "CC0", description: notes };
  const about = [
    voucher,
    await stranger.create("/measurements/", lists.measurement(theirs, individual, { notes })),
    await stranger.create(
      "/measurements/",
      lists.measurement(theirs, voucher, { trait: trait.uuid, value: notes }),
    ),
    await stranger.create("/media/", { ...media, dataset: theirs.uuid }),
  ];
  return { home, theirs, individual, notes, about, loose: await stranger.create("/media/", media) };
}

describe("what is about an individual is hidden with it", () => {
  test.each([
    ["its dataset is closed", ({ home }) => owner.patch(home["@id"], { privacy: "authorized" })],
    [
      "it is patched into a closed dataset",
      async ({ individual }) =>
        owner.patch(individual["@id"], { dataset: (await addDataset(owner)).uuid }),
    ],
    [
      "it is moved into a closed dataset",
      async ({ home }) =>
        owner.post(`${home["@id"]}@@move-records`, {
          all: true,
          to: (await addDataset(owner)).uuid,
        }),
    ],
  ])("when %s", async (_, hide) => {
    const story = await addStory();
    const { theirs, notes, about, loose } = story;
    const all = [...about, loose];
    expect(await reading(visitor, all)).toEqual([200, 200, 200, 200, 200]);
    expect(textOf((await visitor.get(`${theirs["@id"]}@@download`)).bytes)).toContain(notes);
    expect(await statusOf(hide(story))).toBe(200);

    expect(await reading(visitor, all)).toEqual([403, 403, 403, 403, 403]);
    for (const view of ["@@thumbnail", "@@download"])
      expect(await statusOf(visitor.get(loose["@id"] + view))).toBe(403);
    expect((await visitor.get(`/search/?q=${notes}`)).body.total).toBe(0);
    const summary = (await visitor.get(`${theirs["@id"]}@@summary`)).body;
    expect([Object.values(summary.counts), summary.traits]).toEqual([[0, 0, 0, 0, 0], []]);
    expect(textOf((await visitor.get(`${theirs["@id"]}@@download`)).bytes)).not.toContain(notes);
    // The dataset's members keep their work, and so does whoever can still read the individual.
    expect(await reading(stranger, all)).toEqual([200, 200, 200, 200, 403]);
    expect(textOf(await exportOf(site, stranger, theirs))).toContain(notes);
    expect(await reading(owner, all)).toEqual([200, 200, 200, 200, 200]);
  });

  test("when the dataset that measured it is opened, or a former viewer moves a measurement", async () => {
    const [home, theirs, open] = [
      await addDataset(owner),
      await addDataset(stranger),
      await addDataset(stranger, { privacy: "public" }),
    ];
    const individual = await owner.create("/individuals/", lists.individual(home));
    await setRole(owner, home, stranger, "viewer");
    const [kept, moved] = [
      await stranger.create("/measurements/", lists.measurement(theirs, individual)),
      await stranger.create("/measurements/", lists.measurement(theirs, individual)),
    ];
    await setRole(owner, home, stranger, undefined);
    expect(await statusOf(stranger.patch(moved["@id"], { dataset: open.uuid }))).toBe(200);
    await stranger.patch(theirs["@id"], { privacy: "public" });
    expect(await reading(visitor, [kept, moved])).toEqual([403, 403]);
    await owner.patch(home["@id"], { privacy: "public" });
    expect(await reading(visitor, [kept, moved])).toEqual([200, 200]);
  });

  test("from a project's people, who cannot move it to where they would see it", async () => {
    const project = await owner.create("/projects/", { name: uniqueName("Project ") });
    await setRole(owner, project, colleague, "administrator");
    const shared = await addDataset(owner, { privacy: "project", project: project.uuid });
    const individual = await owner.create(
      "/individuals/",
      lists.individual(await addDataset(owner)),
    );
    const measurement = await owner.create("/measurements/", lists.measurement(shared, individual));
    expect(await reading(colleague, [measurement])).toEqual([403]);
    const to = (await addDataset(colleague)).uuid;
    expect(
      (await colleague.post(`${shared["@id"]}@@move-records`, { all: true, to })).body.total,
    ).toBe(0);
    expect((await colleague.send("DELETE", shared["@id"])).body.description).toContain(
      "records that you cannot see",
    );
  });

  test("in an export that was made before", async () => {
    const { home, theirs } = await addStory();
    await exportOf(site, colleague, theirs);
    const [job] = (await colleague.get("/jobs/")).body["@graph"];
    expect(await statusOf(colleague.get(`${job["@id"]}@@download`))).toBe(200);
    await owner.patch(home["@id"], { privacy: "authorized" });
    expect(await statusOf(colleague.get(`${job["@id"]}@@download`))).toBe(403);
  });
});

describe("a stranger's hidden records bind nobody", () => {
  async function addHidden(collection, input) {
    const home = await addDataset(owner, { privacy: "public" });
    const individual = await owner.create("/individuals/", lists.individual(home));
    const theirs = await addDataset(stranger);
    return {
      home,
      theirs,
      individual,
      hidden: await stranger.create(collection, input(theirs, individual)),
    };
  }

  test("the individual can be deleted, and the stranger keeps the measurement", async () => {
    const { theirs, individual, hidden } = await addHidden("/measurements/", lists.measurement);
    expect(await statusOf(owner.send("DELETE", individual["@id"]))).toBe(200);
    expect(await statusOf(stranger.patch(hidden["@id"], { value: 4 }))).toBe(200);
    await stranger.patch(theirs["@id"], { privacy: "public" });
    expect(await reading(visitor, [hidden])).toEqual([403]);
  });

  test("a catalogue number is free, and either voucher can still be edited once both show", async () => {
    const voucher = (...given) => lists.voucher(...given, { catalog_number: "17" });
    const { home, theirs, individual, hidden } = await addHidden("/vouchers/", voucher);
    const own = await owner.create("/vouchers/", voucher(home, individual));
    const again = await owner.post("/vouchers/", voucher(home, individual));
    expect([again.status, again.body.errors.length]).toEqual([409, 1]);
    await stranger.patch(theirs["@id"], { privacy: "public" });
    expect(await statusOf(owner.patch(own["@id"], { notes: "Mine" }))).toBe(200);
    expect(await statusOf(stranger.patch(hidden["@id"], { notes: "Mine too" }))).toBe(200);
    expect(
      await statusOf(
        colleague.post("/vouchers/", voucher(await addDataset(colleague), individual)),
      ),
    ).toBe(409);
  });

  test("a biocollection that becomes managed gets no hold on the individual", async () => {
    const collection = await stranger.create("/biocollections/", { acronym: uniqueName("m") });
    const { home, individual, hidden } = await addHidden("/vouchers/", (...given) =>
      lists.voucher(...given, { biocollection: collection.uuid }),
    );
    await admin.patch(collection["@id"], { managed: true });
    await setRole(admin, collection, colleague, "collaborator");
    expect(await statusOf(owner.patch(individual["@id"], { notes: "Still mine" }))).toBe(200);
    expect(await statusOf(colleague.patch(individual["@id"], { notes: "Ours" }))).toBe(403);
    const request = await stranger.create("/biocollection-requests/", {
      biocollection: collection.uuid,
      kind: "change",
      records: [hidden.uuid],
      new_tag: "Taken",
      message: "Please",
    });
    expect(await statusOf(colleague.post(`${request["@id"]}@@decide`, { state: "applied" }))).toBe(
      409,
    );
    await owner.patch(home["@id"], { privacy: "authorized" });
    expect(await reading(colleague, [individual, hidden])).toEqual([403, 403]);
  });
});

test("an import's check names what would join the public lists, and adds nothing", async () => {
  const name = uniqueName("Secret, ");
  const table = `occurrenceID,recordedBy,scientificName\n1,"${name}",Arcanum rarum\n`;
  const { log } = await importInto(site, owner, await addDataset(owner), table, {
    check_only: "true",
  });
  expect(log.join()).toContain("anyone can see these names");
  expect(log).toEqual(
    expect.arrayContaining([`New persons: ${name}`, "New taxa: Arcanum; Arcanum rarum"]),
  );
  expect((await visitor.get("/taxa/?q=arcanum")).body.total).toBe(0);
});

test("a request to register lapses with its maker's right to the individual", async () => {
  const collection = await admin.create("/biocollections/", {
    acronym: uniqueName("m"),
    managed: true,
  });
  const home = await addDataset(owner);
  await setRole(owner, home, stranger, "collaborator");
  const records = [(await owner.create("/individuals/", lists.individual(home))).uuid];
  const request = await stranger.create("/biocollection-requests/", {
    biocollection: collection.uuid,
    kind: "register",
    records,
    message: "Take it",
  });
  await setRole(owner, home, stranger, undefined);
  expect(await statusOf(admin.post(`${request["@id"]}@@decide`, { state: "registered" }))).toBe(
    409,
  );
});

test("a dataset's own plot is its to move, and whoever uses it is told and exports where it is", async () => {
  const [home, theirs] = [
    await addDataset(owner, { privacy: "public" }),
    await addDataset(stranger),
  ];
  const plot = await owner.create("/locations/", {
    dataset: home.uuid,
    name: "Plot 9",
    kind: "plot",
    latitude: 1,
    longitude: 2,
  });
  await stranger.create(
    "/individuals/",
    lists.individual(theirs, { locations: [{ location: plot.uuid }] }),
  );
  expect(await statusOf(owner.patch(plot["@id"], { latitude: -60.125 }))).toBe(200);
  expect((await stranger.get("/@@work")).body.notifications[0].text).toBe(
    "The location Plot 9 was changed.",
  );
  expect(textOf(await exportOf(site, stranger, theirs))).toContain("-60.125");
});
