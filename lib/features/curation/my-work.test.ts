import { expect, test } from "vitest";
import { addDataset, addUser, setRole } from "#testing/datasets";
import { serviceReview } from "#testing/service-review";
import { serviceAnswers } from "#testing/services";
import { testSite } from "#testing/site";

const site = await testSite();
const { people, visitor, owner, stranger, curator, admin, submitted, approved } =
  await serviceReview(site);
const workOf = async (client) => (await client.get("/@@work")).body;

test("a rejection awaits its submitter, who is notified until they have seen it", async () => {
  const { path, item } = await submitted();
  expect((await workOf(owner)).notifications).toEqual([]);
  await curator.post(`${path}@@reject`, { reason: "Too short" });
  const { awaiting, notifications } = await workOf(owner);
  expect(awaiting).toMatchObject([
    { total: 1, state: { label: "Rejected" }, href: `/review/${item.accession}` },
  ]);
  expect(notifications).toMatchObject([
    { text: expect.stringMatching(/was rejected\.$/), "@id": path, seen: false },
  ]);
  expect(await workOf(stranger)).toEqual({ awaiting: [], shared: [], notifications: [] });
  await curator.post(`${path}@@comment`, { comment: "Any news?" });
  await owner.post("/@@mark-seen", { up_to: notifications[0].id });
  expect((await workOf(owner)).notifications.map(({ seen }) => seen)).toEqual([false, true]);
  await admin.send("DELETE", path);
  expect((await workOf(owner)).notifications[0].text).toBe("A record was commented on.");
  expect((await visitor.get("/@@work")).status).toBe(403);
});

test("what others share is listed, and what is one's own is not", async () => {
  const [host, guest] = [await addUser(site), await addUser(site)];
  const dataset = await addDataset(host);
  await setRole(host, dataset, guest, "viewer");
  expect((await workOf(guest)).shared).toMatchObject([{ "@id": dataset["@id"], role: "viewer" }]);
  expect((await workOf(host)).shared).toEqual([]);
});

test("one's own submissions span the catalogues, and hold nobody else's", async () => {
  const [host, guest] = [await addUser(site), await addUser(site)];
  const dataset = await addDataset(host);
  const service = await host.create("/services/", await serviceAnswers(site, { status: "draft" }));
  await setRole(host, dataset, guest, "viewer");
  const listed = async (client) =>
    (await client.get("/@@submissions")).body.map(({ accession }) => accession);
  expect(await listed(host)).toEqual(
    expect.arrayContaining([dataset.accession, service.accession]),
  );
  expect(await listed(guest)).not.toContain(dataset.accession);
});

test("a waiting record is assigned by and to those who can decide on it", async () => {
  const { path, item } = await submitted();
  const assign = async (client, { user }) =>
    (await client.post(`${path}@@assign`, { user: user?.username })).status;
  const mine = async () =>
    (await curator.get("/@@queue?assignee=me")).body.map(({ accession }) => accession);
  expect([await assign(owner, people.curator), await assign(admin, people.stranger)]).toEqual([
    403, 422,
  ]);
  expect(await assign(admin, people.curator)).toBe(200);
  expect(await mine()).toEqual([item.accession]);
  expect(await workOf(curator)).toMatchObject({
    awaiting: [{ assigned: true }],
    notifications: [{ text: expect.stringContaining("assigned to you") }],
  });
  await assign(curator, {});
  expect(await mine()).toEqual([]);
  await curator.post(`${path}@@approve`);
  expect(await assign(admin, people.curator)).toBe(403);
});

test("every number of the dashboard is the length of its list, and a wait is timed from its start", async () => {
  await submitted({ status: "draft" });
  const { path } = await approved();
  await owner.patch(path, { comments: "Again" });
  await site.pool.query(`
    alter table events disable trigger append_only;
    update events set at = at - interval '3 days' where action = 'create';
    alter table events enable trigger append_only`);
  const { waiting, assigned, catalogues, weeks, oldest } = (await curator.get("/@@dashboard")).body;
  const figures = [
    waiting,
    assigned,
    ...catalogues.flatMap(({ states }) => states),
    ...weeks.flatMap(({ submitted, decided }) => [submitted, decided]),
  ];
  for (const { total, href } of figures) {
    const { body } = await curator.get(href.replace("/curate", "/@@queue"));
    expect(body["@graph"] ?? body, href).toHaveLength(total);
  }
  expect(catalogues.map(({ title }) => title)).toEqual(["Services", "Datasets"]);
  expect(oldest).toHaveLength(1);
  expect(weeks.at(-1)).toMatchObject({
    submitted: { total: 2 },
    decided: { total: 2, median_days: expect.closeTo(3, 1) },
  });
  expect((await owner.get("/@@dashboard")).status).toBe(403);
});
