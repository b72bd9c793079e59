import { afterAll, expect, test } from "vitest";
import { inTransaction } from "#core/site";
import { runDueJobs } from "#features/worker/worker";
import { apiClient } from "#testing/api";
import { serveMail } from "#testing/loopback";
import { addAdministrator, addCurator, mailTo } from "#testing/people";
import { refusalOf, testSite } from "#testing/site";
import { post, readOutbox, readRefusals } from "./outbox";

const smtp = await serveMail();
afterAll(smtp.close);
const site = await testSite({ variables: { SMTP_URL: smtp.url } });
const send = (mail) =>
  inTransaction(site, (tx) => post(tx, [{ subject: "Hello", body: "Text", ...mail }])).then(() =>
    runDueJobs(site),
  );
const received = (address) => smtp.messages.filter(({ to }) => to.includes(address));

test("people's text stays text, in the headers and in the HTML part", async () => {
  await send({ to: "a@example.org", subject: "Hi\r\nBcc: b@example.org", body: "<b>R&D</b>" });
  const [{ to, raw, text }] = received("a@example.org");
  expect(to).toEqual(["a@example.org"]);
  expect(raw).not.toMatch(/^Bcc:/m);
  expect(text).toContain("&lt;b&gt;R&amp;D&lt;/b&gt;");
});

test("nothing leaves if the transaction does not commit", async () => {
  const failing = inTransaction(site, (tx) =>
    post(tx, [{ to: "c@example.org", subject: "x", body: "x" }]).then(() =>
      Promise.reject(new Error("Undone")),
    ),
  );
  await expect(failing).rejects.toThrow("Undone");
  await runDueJobs(site);
  expect([received("c@example.org"), await mailTo(site, "c@example.org")]).toEqual([[], []]);
});

test("a passing refusal is recorded and tried again; a personal link is erased once it is sent", async () => {
  smtp.refusing = 450;
  await send({ to: "d@example.org", body: "A personal link", secret: true });
  expect(await mailTo(site, "d@example.org")).toMatchObject([
    { status: "failed", error: expect.stringContaining("450 Mailbox unavailable") },
  ]);
  smtp.refusing = undefined;
  await site.pool.query("update graphile_worker._private_jobs set run_at = now()");
  await runDueJobs(site);
  expect(received("d@example.org")).toMatchObject([
    { text: expect.stringContaining("A personal link") },
  ]);
  expect(await mailTo(site, "d@example.org")).toMatchObject([
    { status: "sent", error: null, body: "" },
  ]);
});

test("only administrators read the outbox", async () => {
  expect((await refusalOf(readOutbox(site, await addCurator(site)))).code).toBe(403);
  expect((await readOutbox(site, await addAdministrator(site))).total).toBe(2);
});

test("mails take turns and all leave, however slowly the queue notes that one is done", async () => {
  await site.pool.query(`
    create function dawdle() returns trigger language plpgsql as
      $$ begin perform pg_sleep(0.05); return old; end $$;
    create trigger dawdle before delete on graphile_worker._private_jobs
      for each row execute function dawdle()`);
  const mail = { to: "e@example.org", subject: "Hello", body: "Text" };
  await inTransaction(site, (tx) => post(tx, [mail, mail, mail]));
  await runDueJobs(site);
  expect(received("e@example.org")).toHaveLength(3);
});

test("mails share one connection", async () => {
  const before = smtp.connections;
  for (let sent = 0; sent < 4; sent++) await send({ to: "f@example.org" });
  expect(received("f@example.org")).toHaveLength(4);
  expect(smtp.connections - before).toBeLessThanOrEqual(1);
});

test("a refusal for good is shown to administrators, and tried again only when they ask", async () => {
  const [admin, curator] = [await addAdministrator(site), await addCurator(site)];
  expect(await readRefusals(site, admin)).toBeUndefined();
  smtp.refusing = 550;
  await send({ to: "g@example.org" });
  smtp.refusing = undefined;
  expect((await site.pool.query("select from graphile_worker.jobs")).rows).toEqual([]);
  expect(await readRefusals(site, admin)).toEqual({
    total: 1,
    recipient: "g@example.org",
    error: expect.stringContaining("550 Mailbox unavailable"),
  });
  expect((await refusalOf(() => readRefusals(site, curator))).code).toBe(403);
  expect((await apiClient(site, curator).post("/@@send-refused-mail")).status).toBe(403);
  expect((await apiClient(site, admin).post("/@@send-refused-mail")).body.total).toBe(1);
  await runDueJobs(site);
  expect([received("g@example.org").length, await readRefusals(site, admin)]).toEqual([
    1,
    undefined,
  ]);
});
