import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { installCatalogues } from "#features/site/create-site";
import { apiClient, faultyFields, withKey } from "#testing/api";
import { addDataset, addLists, addUser, finished, setRole, workspaceOf } from "#testing/datasets";
import { addPerson, mailTo, uniqueName } from "#testing/people";
import { testSite } from "#testing/site";

const site = await testSite();
const [owner, other, admin, novice] = [
  await addUser(site),
  await addUser(site),
  await addUser(site, "admin"),
  await addUser(site, "registered"),
];
const visitor = apiClient(site);
const lists = await addLists(owner);

const statusOf = async (reply) => (await reply).status;
const rolesOn = async (item) =>
  Object.fromEntries(
    (await admin.get(`${item["@id"]}@@members`)).body.members.map(({ uuid, role }) => [uuid, role]),
  );
const lastMail = async (user) => (await mailTo(site, user.person.user.email)).at(-1);

describe("roles", () => {
  test("only full users create projects and datasets, and hold the higher roles", async () => {
    for (const path of ["/projects/", "/datasets/"])
      expect(await statusOf(novice.post(path, { name: "Mine" }))).toBe(403);
    const dataset = await addDataset(owner);
    expect(
      await Promise.all(
        ["administrator", "collaborator", "viewer"].map((role) =>
          statusOf(setRole(owner, dataset, novice, role)),
        ),
      ),
    ).toEqual([422, 422, 200]);
  });

  test("the last administrator cannot leave", async () => {
    for (const item of [
      await addDataset(owner),
      await owner.create("/projects/", { name: uniqueName("P") }),
    ])
      expect(await statusOf(setRole(owner, item, owner, "viewer"))).toBe(409);
  });

  test("a demoted user becomes a viewer at once, once a successor is named where one is needed", async () => {
    const user = await addUser(site);
    const [alone, shared] = [await addDataset(user), await addDataset(owner)];
    await setRole(owner, shared, user, "collaborator");
    const demote = (successor) =>
      admin.post(`/${user.person.user.uuid}/@@privileges`, { level: "registered", successor });
    const asked = await demote();
    expect([asked.status, faultyFields(asked), asked.body.description]).toEqual([
      409,
      ["successor"],
      expect.stringContaining(alone.title),
    ]);
    expect(await statusOf(demote(novice.name))).toBe(422);
    expect(await statusOf(user.post("/individuals/", lists.individual(shared)))).toBe(201);
    expect(await statusOf(demote(other.name))).toBe(200);
    expect(await rolesOn(alone)).toEqual({
      [user.person.user.uuid]: "viewer",
      [other.person.user.uuid]: "administrator",
    });
    expect(await statusOf(user.post("/individuals/", lists.individual(shared)))).toBe(422);
    expect(
      await statusOf(user.post("/individuals/", lists.individual(await workspaceOf(user)))),
    ).toBe(201);
  });

  test("a dataset joins only a project in which one can write", async () => {
    const project = await owner.create("/projects/", { name: uniqueName("P") });
    await setRole(owner, project, other, "viewer");
    expect(
      faultyFields(
        await other.post("/datasets/", { name: uniqueName("D"), project: project.uuid }),
      ),
    ).toEqual(["project"]);
  });
});

describe("a workspace", () => {
  test("is private and unlisted, and stays so", async () => {
    const workspace = await workspaceOf(novice);
    expect(workspace.project.status).toBe("workspace");
    for (const item of [workspace, workspace.project])
      expect(await statusOf(other.get(item["@id"]))).toBe(403);
    expect((await admin.get("/datasets/?limit=all")).text).not.toContain(workspace.accession);
    expect(
      await statusOf(
        novice.patch(workspace["@id"], { privacy: "public", title: "T", license: "CC0" }),
      ),
    ).toBe(422);
    expect(await statusOf(novice.send("DELETE", workspace["@id"]))).toBe(403);
  });

  test("needs no unique name, as other datasets do", async () => {
    const { name } = await addDataset(owner);
    expect(await statusOf(other.post("/datasets/", { name: name.toUpperCase() }))).toBe(409);
    for (const user of [novice, other])
      expect(await statusOf(user.patch((await workspaceOf(user))["@id"], { name }))).toBe(200);
  });

  test("is given to the accounts that are older than the catalogue", async () => {
    const earlier = await addPerson({ ...site, catalogues: [] });
    expect(await workspaceOf(apiClient(site, earlier))).toBeUndefined();
    await sql`delete from site_state where key = 'installed:datasets'`.execute(site.db);
    await installCatalogues(site);
    expect((await workspaceOf(apiClient(site, earlier))).status).toBe("workspace");
  });
});

describe("a restricted dataset", () => {
  const ask = (client, dataset) =>
    client.post("/access-requests/", {
      dataset: dataset.uuid,
      use: "exploration",
      description: "For a thesis.",
      accepts_conditions: true,
    });

  test("is asked for, and its administrators decide", async () => {
    const dataset = await addDataset(owner);
    const individual = await owner.create("/individuals/", lists.individual(dataset));
    expect(await statusOf(ask(visitor, dataset))).toBe(403);
    const { item: request } = await ask(novice, dataset);
    expect((await lastMail(owner)).body).toContain("For a thesis.");
    expect(await statusOf(ask(novice, dataset))).toBe(409);
    for (const client of [novice, other])
      expect(await statusOf(client.post(`${request["@id"]}@@grant`, {}))).toBe(403);
    await owner.post(`${request["@id"]}@@refuse`, { reason: "Say more." });
    expect((await lastMail(novice)).body).toContain("Say more.");
    expect(await statusOf(novice.get(individual["@id"]))).toBe(403);
    await owner.post(`${(await ask(novice, dataset)).item["@id"]}@@grant`, {});
    expect(await statusOf(novice.get(individual["@id"]))).toBe(200);
  });

  test("opens to a reviewer link, which outlives a change of its settings", async () => {
    const dataset = await addDataset(owner);
    const individual = await owner.create("/individuals/", lists.individual(dataset));
    const reviewer = apiClient(
      site,
      withKey(
        (await owner.post(`${dataset["@id"]}@@reviewer-links`, { label: "Journal" })).body.token,
      ),
    );
    await owner.patch(dataset["@id"], { description: "Changed" });
    for (const path of [individual["@id"], `${dataset["@id"]}@@download`])
      expect(await statusOf(reviewer.get(path))).toBe(200);
    expect(await statusOf(reviewer.patch(individual["@id"], { notes: "x" }))).toBe(403);
  });

  test("keeps a finished export from everyone but its owner, and from them once they may not read", async () => {
    const dataset = await addDataset(owner, { privacy: "public" });
    const download = `${(await finished(site, novice, novice.post(`${dataset["@id"]}@@export`, {})))["@id"]}@@download`;
    expect(
      await Promise.all([novice, owner, visitor].map((client) => statusOf(client.get(download)))),
    ).toEqual([200, 403, 403]);
    await owner.patch(dataset["@id"], { privacy: "authorized" });
    expect(await statusOf(novice.get(download))).toBe(403);
  });

  test("refuses an import whose owner has lost the right since starting it", async () => {
    const dataset = await addDataset(owner);
    await setRole(owner, dataset, other, "collaborator");
    const form = new FormData();
    form.set("file", new File(["tag\n1"], "t.csv"));
    const started = await other.post(`${dataset["@id"]}@@import`, form);
    await setRole(owner, dataset, other, "viewer");
    expect((await finished(site, other, started)).status).toBe("failed");
  });
});

describe("moving records", () => {
  async function filled(client, dataset) {
    const individual = await client.create("/individuals/", lists.individual(dataset));
    const voucher = await client.create("/vouchers/", lists.voucher(dataset, individual));
    return [
      individual,
      voucher,
      await client.create("/measurements/", lists.measurement(dataset, individual)),
    ];
  }
  const move = (client, from, to, choice) =>
    client.post(`${from["@id"]}@@move-records`, { to: to["@id"], ...choice });

  test("takes an individual's vouchers and measurements along, into the new privacy", async () => {
    const [workspace, open] = [
      await workspaceOf(owner),
      await addDataset(owner, { privacy: "public" }),
    ];
    const [moved, left] = [await filled(owner, workspace), await filled(owner, workspace)];
    expect((await move(owner, workspace, open, { records: [moved[0]["@id"]] })).body.total).toBe(3);
    expect(
      await Promise.all([...moved, ...left].map((item) => statusOf(visitor.get(item["@id"])))),
    ).toEqual([200, 200, 200, 403, 403, 403]);
    expect((await move(owner, workspace, open, { all: true })).body.total).toBe(3);
  });

  test("takes an administrator where they are, and a writer where they go", async () => {
    const [mine, theirs] = [await addDataset(owner), await addDataset(other)];
    const [individual] = await filled(owner, mine);
    await setRole(owner, mine, other, "collaborator");
    expect(await statusOf(move(owner, mine, theirs, { all: true }))).toBe(403);
    expect(await statusOf(move(other, mine, theirs, { all: true }))).toBe(403);
    expect(faultyFields(await other.patch(individual["@id"], { dataset: theirs.uuid }))).toEqual([
      "dataset",
    ]);
    expect(faultyFields(await move(other, theirs, mine, { records: [individual.uuid] }))).toEqual([
      "records",
    ]);
  });

  test("a dataset is deleted only once it is empty", async () => {
    const dataset = await addDataset(owner);
    await filled(owner, dataset);
    expect(await statusOf(owner.send("DELETE", dataset["@id"]))).toBe(409);
    expect((await owner.post(`${dataset["@id"]}@@delete-records`, { all: true })).body.total).toBe(
      3,
    );
    expect(await statusOf(owner.send("DELETE", dataset["@id"]))).toBe(200);
  });
});
