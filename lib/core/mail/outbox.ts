import { chunks } from "#db/bulk";
import { type Caller, requireAdministrator } from "../access/caller";
import { readSiteName } from "../config/state";
import { enqueue } from "../jobs/queue";
import type { Site, Tx } from "../site";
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

export async function readOutbox(
  site: Site,
  caller: Caller,
  page: { from: number; limit: number },
) {
  requireAdministrator(caller);
  const mails = site.db.selectFrom("mails");
  const [rows, { total }] = await Promise.all([
    mails.selectAll().orderBy("id", "desc").offset(page.from).limit(page.limit).execute(),
    mails.select(({ fn }) => fn.countAll<number>().as("total")).executeTakeFirstOrThrow(),
  ]);
  return { rows, total };
}
