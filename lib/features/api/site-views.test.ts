import { parse } from "csv-parse/sync";
import { afterAll, describe, expect, test } from "vitest";
import { runDueJobs } from "#features/worker/worker";
import { apiClient, faultyFields, withKey } from "#testing/api";
import { serve, serveMail } from "#testing/loopback";
import { linkIn, mailTo, uniqueName } from "#testing/people";
import { serviceReview } from "#testing/service-review";
import { owl } from "#testing/services";
import { reconfigured, testSite } from "#testing/site";

const smtp = await serveMail();
const edam = { status: 200 };
const edamServer = await serve((_, response) => response.writeHead(edam.status).end(owl()));
afterAll(() => {
  smtp.close();
  edamServer.close();
});
const site = await testSite({ variables: { ACCESSIO_EDAM_URL: edamServer.url } });
const { people, visitor, owner, stranger, curator, admin, submitted } = await serviceReview(site);

test.each([
  ["GET", "events"],
  ["GET", "outbox"],
  ["GET", "failures"],
  ["GET", "sources"],
  ["POST", "retry"],
  ["POST", "sync"],
  ["POST", "send-held-mail"],
])("%s /@@%s is for administrators alone", async (method, name) => {
  for (const client of [visitor, curator])
    expect((await client.send(method, `/@@${name}`)).status).toBe(403);
  expect((await admin.send("DELETE", `/@@${name}`)).status).toBe(405);
});

describe("the event log", () => {
  const actions = async (query) =>
    (await admin.get(`/@@events?${query}`)).body.events.map(({ action }) => action);

  test("is searched by record, person, action and day, and outlives the person's account", async () => {
    const { item, path } = await submitted();
    await owner.patch(path, { comments: "More" });
    await curator.post(`${path}@@reject`, { reason: "Too short" });
    const q = `q=${item.accession}`;
    expect((await admin.get(`/@@events?${q}`)).body.events).toMatchObject([
      { action: "reject", note: "Too short", person: people.curator.user.name },
      { action: "edit", fields: ["comments"], title: item.title },
      { action: "create" },
    ]);
    expect(await actions(`${q}&user=${people.curator.user.username}`)).toEqual(["reject"]);
    expect(await actions(`${q}&action=edit&since=2020-01-01`)).toEqual(["edit"]);
    expect(await actions(`${q}&until=2020-01-01`)).toEqual([]);
    expect(faultyFields(await admin.get("/@@events?since=yesterday"))).toEqual(["since"]);
  });

  test("continues where a page ended", async () => {
    for (let count = 0; count < 50; count++)
      await curator.create("/service-categories/", { name: uniqueName("C") });
    const { events, before } = (await admin.get("/@@events")).body;
    expect((await admin.get(`/@@events?before=${before}`)).body.events[0].id).toBe(
      events.at(-1).id - 1,
    );
  });
});

test("a queue is exported whole, with its filters, and inert in a spreadsheet", async () => {
  const word = uniqueName("Batch");
  for (let count = 0; count < 26; count++) await submitted({ service_name: `=${word} ${count}` });
  const rows = parse((await curator.get(`/@@queue?format=csv&q=${word}`)).text, {
    columns: true,
    bom: true,
  });
  expect(rows).toHaveLength(26);
  expect(rows[0]).toMatchObject({ title: `'=${word} 0`, type: "Service", status: "Submitted" });
  expect((await owner.get(`/@@submissions?q=${word}`)).body).toHaveLength(26);
  expect((await stranger.get(`/@@submissions?q=${word}`)).body).toEqual([]);
  for (const path of ["/@@queue", "/@@submissions"])
    expect((await visitor.get(path)).status).toBe(403);
  expect((await owner.get("/@@queue")).status).toBe(403);
});

test("a source shows its state, syncs when asked, and keeps its copy through a failure", async () => {
  const synced = async () => {
    expect((await admin.post("/@@sync", { name: "edam" })).status).toBe(202);
    await runDueJobs(site);
    return (await admin.get("/@@sources")).body.sources[0];
  };
  const loaded = await synced();
  expect(loaded).toMatchObject({ held: expect.stringMatching(/^Version .* terms/), errors: [] });
  edam.status = 502;
  expect(await synced()).toEqual({
    ...loaded,
    errors: ["The EDAM server answered with status 502."],
  });
  expect((await admin.post("/@@sync", { name: "biotools" })).status).toBe(409);
  expect((await admin.post("/@@sync", { name: "other" })).status).toBe(404);
});

test("held mail can be sent later, and mail that failed tried again", async () => {
  await site.pool.query("delete from mails");
  await submitted();
  expect((await admin.post("/@@send-held-mail")).status).toBe(409);
  const mailing = reconfigured(site, { env: { smtpUrl: smtp.url } });
  const { total } = (await apiClient(mailing, people.admin).post("/@@send-held-mail")).body;
  smtp.refusing = 450;
  await runDueJobs(mailing);
  const { tasks } = (await admin.get("/@@failures")).body;
  expect(tasks).toHaveLength(total);
  expect(tasks[0]).toMatchObject({
    task: "send-mail",
    error: expect.stringContaining("Mailbox unavailable"),
  });
  smtp.refusing = undefined;
  for (const { id } of tasks) await admin.post("/@@retry", { id });
  await runDueJobs(mailing);
  expect(smtp.messages).toHaveLength(total);
  expect((await admin.post("/@@retry", { id: tasks[0].id })).status).toBe(404);
});

describe("a lost key", () => {
  async function asked() {
    const email = `${uniqueName("contact")}@example.org`;
    const service = await submitted({ internal_contact_email: email });
    const reply = await visitor.post("/@@request-key", { accession: service.item.accession });
    const token = new URL(linkIn((await mailTo(site, email)).at(-1))).searchParams.get("token");
    return { ...service, reply, recover: () => visitor.post("/@@recover-key", { token }) };
  }

  test("is replaced once, by the link that its contact gets", async () => {
    const { path, reply, recover } = await asked();
    expect((await visitor.post("/@@request-key", { accession: "ACCSV999999" })).text).toBe(
      reply.text,
    );
    const holder = apiClient(site, withKey((await recover()).body.api_key));
    expect((await holder.patch(path, { comments: "Back in" })).status).toBe(200);
    expect((await recover()).status).toBe(422);
  });

  test("is not replaced once the link is old, or the contact another", async () => {
    const moved = await asked();
    await owner.patch(moved.path, { internal_contact_email: "new@example.org" });
    expect((await moved.recover()).status).toBe(422);
    const late = await asked();
    await site.pool.query("update key_recoveries set expires_at = now() - interval '1 second'");
    expect((await late.recover()).status).toBe(422);
  });
});
