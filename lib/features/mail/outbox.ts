import { type RawBuilder, sql } from "kysely";
import { Refusal } from "#base/errors";
import { type Caller, requireAdministrator } from "#core/access/caller";
import { readSiteName } from "#core/settings/state";
import type { Site, Tx } from "#core/site";
import { inTransaction } from "#core/site";
import { enqueue } from "#core/tasks/enqueue";
import { chunks } from "#db/bulk";
import { sendMail } from "./send";

export interface Mail {
  to: string;
  subject: string;
  /** Plain text. */
  body: string;
  /** Holds a link that acts for the recipient. The text is erased once it has been sent. */
  secret?: boolean;
}

/** Mail leaves only if the transaction commits. Without a mail server it stays in the outbox. */
export async function post(tx: Tx, mails: Mail[]): Promise<void> {
  if (mails.length === 0) return;
  const siteName = await readSiteName(tx);
  const rows = mails.map(({ to, subject, body, secret = false }) => ({
    recipient: to,
    subject: `[${siteName}] ${subject}`.replace(/\s+/g, " "),
    body: `${body}\n\n${siteName}\n${tx.env.url}/`,
    secret,
    status: tx.env.smtpUrl ? ("queued" as const) : ("held" as const),
  }));
  for (const chunk of chunks(rows)) {
    const stored = await tx.db.insertInto("mails").values(chunk).returning("id").execute();
    if (tx.env.smtpUrl)
      await enqueue(
        tx,
        sendMail,
        stored.map(({ id }) => ({ payload: { id } })),
      );
  }
}

export const OUTBOX_PAGE = 25;

function sendWaiting(site: Site, caller: Caller, which: RawBuilder<boolean>): Promise<number> {
  requireAdministrator(caller);
  if (!site.env.smtpUrl) throw new Refusal(409, "No mail server is set.");
  return inTransaction(site, async (tx) => {
    const waiting = await tx.db
      .updateTable("mails")
      .set({ status: "queued", error: null, refused_at: null })
      .where(which)
      .returning("id")
      .execute();
    await enqueue(
      tx,
      sendMail,
      waiting.map(({ id }) => ({ payload: { id } })),
    );
    return waiting.length;
  });
}

/** For once a mail server has been set. Returns how many there were. */
export const sendHeldMail = (site: Site, caller: Caller) =>
  sendWaiting(site, caller, sql`status = 'held'`);

/** An address that is gone must not be complained of for ever. */
const REFUSED_LATELY = sql<boolean>`refused_at > now() - interval '7 days'`;

/** For once the cause, such as a wrong password, has been mended. Returns how many there were. */
export const sendRefusedMail = (site: Site, caller: Caller) =>
  sendWaiting(site, caller, REFUSED_LATELY);

/** How many messages were refused in the last week, and the latest reason. Nothing if none was. */
export function readRefusals(site: Site, caller: Caller) {
  requireAdministrator(caller);
  return site.db
    .selectFrom("mails")
    .select(["recipient", "error", sql<number>`count(*) over ()`.as("total")])
    .where(REFUSED_LATELY)
    .orderBy("refused_at", "desc")
    .limit(1)
    .executeTakeFirst();
}

export async function readOutbox(site: Site, caller: Caller, from = 0) {
  requireAdministrator(caller);
  const mails = site.db.selectFrom("mails");
  const [rows, { total }] = await Promise.all([
    mails.selectAll().orderBy("id", "desc").offset(from).limit(OUTBOX_PAGE).execute(),
    mails.select(({ fn }) => fn.countAll<number>().as("total")).executeTakeFirstOrThrow(),
  ]);
  return { rows, total };
}
