import { expect, test } from "vitest";
import { apiClient, withKey } from "#testing/api";
import { addDataset, addLists, addUser, finished, setRole, tablesIn } from "#testing/datasets";
import { addCurator, uniqueName } from "#testing/people";
import { testSite } from "#testing/site";

const site = await testSite();
const visitor = apiClient(site);
const [owner, viewer, stranger] = [await addUser(site), await addUser(site), await addUser(site)];
const lists = await addLists(owner);

const statusOf = async (reply) => (await reply).status;
const downloading = (release, ...clients) =>
  Promise.all(clients.map((client) => statusOf(client.get(`${release["@id"]}@@download`))));

async function freeze(dataset) {
  await finished(site, owner, owner.post(`${dataset["@id"]}@@release`));
  return (await owner.get(`/dataset-releases/?dataset=${dataset.uuid}`)).body["@graph"][0];
}

async function feedNames(release, after = 0) {
  const { releases, cursor } = (await visitor.get(`/@@feed?after=${after}`)).body;
  return { named: releases.some(({ uuid }) => uuid === release.uuid), cursor };
}

test("a release that was frozen in private stays closed until it is opened by name", async () => {
  const dataset = await addDataset(owner);
  await setRole(owner, dataset, viewer, "viewer");
  const release = await freeze(dataset);
  const { token } = (await owner.post(`${dataset["@id"]}@@reviewer-links`, { label: "Journal" }))
    .body;
  expect(await statusOf(owner.post(`${release["@id"]}@@open`))).toBe(409);
  await owner.patch(dataset["@id"], { privacy: "public" });
  expect(
    await downloading(release, visitor, stranger, viewer, apiClient(site, withKey(token))),
  ).toEqual([403, 403, 200, 200]);
  expect((await visitor.get(`/dataset-releases/?dataset=${dataset.uuid}`)).body.total).toBe(0);
  const { named, cursor } = await feedNames(release);
  expect(named).toBe(false);

  expect(await statusOf(viewer.post(`${release["@id"]}@@open`))).toBe(403);
  expect(await statusOf(owner.post(`${release["@id"]}@@open`))).toBe(200);
  expect(await downloading(release, visitor)).toEqual([200]);
  expect((await feedNames(release, cursor)).named).toBe(true);
  await owner.patch(dataset["@id"], { privacy: "authorized" });
  expect(await downloading(release, visitor, viewer)).toEqual([403, 200]);
});

test("a release for registered users stays theirs", async () => {
  const dataset = await addDataset(owner, { privacy: "registered" });
  const release = await freeze(dataset);
  await owner.patch(dataset["@id"], { privacy: "public" });
  expect(await downloading(release, visitor, stranger)).toEqual([403, 200]);
});

test("a release holds nothing about another dataset's hidden individual", async () => {
  const [dataset, other] = [await addDataset(owner), await addDataset(owner)];
  for (const [home, value] of [
    [dataset, 1],
    [other, 2],
  ]) {
    const individual = await owner.create("/individuals/", lists.individual(home));
    await owner.create("/measurements/", lists.measurement(dataset, individual, { value }));
  }
  const { bytes } = await owner.get(`${(await freeze(dataset))["@id"]}@@download`);
  const values = Object.values(tablesIn(bytes))
    .flat()
    .flatMap((row) => row.measurementValue ?? []);
  expect(values).toEqual(["1"]);
});

test("a withdrawn release keeps its page and citation, and says why", async () => {
  const release = await freeze(await addDataset(owner, { privacy: "public" }));
  const cited = (await visitor.get(`${release["@id"]}@@cite`)).text;
  const withdraw = (client, body) => statusOf(client.post(`${release["@id"]}@@withdraw`, body));
  expect([await withdraw(stranger, { reason: "No" }), await withdraw(owner, {})]).toEqual([
    403, 422,
  ]);
  expect(await withdraw(owner, { reason: "It shows nests" })).toBe(200);
  expect((await visitor.get(release["@id"])).body).toMatchObject({
    status: "withdrawn",
    withdrawal_reason: "It shows nests",
  });
  expect((await visitor.get(`${release["@id"]}@@cite`)).text).toBe(cited);
  expect(await downloading(release, visitor, owner)).toEqual([403, 200]);
  expect(await statusOf(visitor.get(release["@id"] + release.file.href))).toBe(403);
  await owner.post(`${release["@id"]}@@reinstate`);
  expect(await downloading(release, visitor)).toEqual([200]);
});

test("a release's citation stays as it was in every format", async () => {
  const author = (full_name) =>
    owner.create("/persons/", { full_name, abbreviation: uniqueName("A") });
  const [first, later] = [await author("Ada Sample"), await author("Bo Later")];
  const dataset = await addDataset(owner, { privacy: "public", authors: [first.uuid] });
  const release = await freeze(dataset);
  const citations = () =>
    Promise.all(
      ["text", "bibtex", "ris", "datacite"].map(
        async (format) => (await visitor.get(`${release["@id"]}@@cite?format=${format}`)).text,
      ),
    );
  const frozen = await citations();
  for (const text of frozen) expect(text).toContain("Ada Sample");
  await apiClient(site, await addCurator(site)).patch(first["@id"], { full_name: "Ada Renamed" });
  await owner.patch(dataset["@id"], { authors: [later.uuid], title: uniqueName("Other ") });
  expect(await statusOf(owner.send("DELETE", first["@id"]))).toBe(200);
  await (await addUser(site, "admin")).post("/@@rename", { site_name: "Another name" });
  expect(await citations()).toEqual(frozen);
  expect((await visitor.get(`${dataset["@id"]}@@cite?format=bibtex`)).text).toContain("Bo Later");
});

test("a release cannot be opened once its owner has hidden an individual in it", async () => {
  const [dataset, theirs] = [
    await addDataset(owner),
    await addDataset(stranger, { privacy: "public" }),
  ];
  const individual = await stranger.create("/individuals/", lists.individual(theirs));
  const measurement = await owner.create("/measurements/", lists.measurement(dataset, individual));
  const release = await freeze(dataset);
  await owner.send("DELETE", measurement["@id"]);
  await owner.patch(dataset["@id"], { privacy: "public" });
  await stranger.patch(theirs["@id"], { privacy: "authorized" });
  expect(await statusOf(owner.post(`${release["@id"]}@@open`))).toBe(409);
  await stranger.patch(theirs["@id"], { privacy: "public" });
  expect(await statusOf(owner.post(`${release["@id"]}@@open`))).toBe(200);
});
