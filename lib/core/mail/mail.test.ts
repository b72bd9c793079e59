import { afterAll, expect, test } from "vitest";
import { serveMail } from "#testing/loopback";
import { addAdministrator, addCurator, mailTo } from "#testing/people";
import { refusalOf, testSite } from "#testing/site";
import { runDueJobs } from "../jobs/worker";
import { inTransaction } from "../site";
import { post, readOutbox } from "./outbox";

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

test("a refusal is recorded and tried again; a personal link is erased once it is sent", async () => {
  smtp.refusing = true;
  await send({ to: "d@example.org", body: "A personal link", secret: true });
  expect(await mailTo(site, "d@example.org")).toMatchObject([
    { status: "failed", error: expect.stringContaining("Mailbox busy") },
  ]);
  smtp.refusing = false;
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
