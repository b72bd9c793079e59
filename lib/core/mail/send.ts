import { createTransport } from "nodemailer";
import { escapeXml } from "#formats/xml";
import { readSiteName } from "../config/state";
import { messageOf } from "../errors";
import type { Task } from "../jobs/queue";
import type { Site } from "../site";

const TIMEOUT_MS = 20_000;

/** Only a line that is wholly one of the site's own addresses becomes a link. */
function asHtml(site: Site, body: string): string {
  const lines = body.split("\n").map((line) => {
    const text = escapeXml(line);
    return line.startsWith(`${site.env.url}/`) && !/\s/.test(line)
      ? `<a href="${text}">${text}</a>`
      : text;
  });
  return `<div style="font-family:sans-serif;line-height:1.5">${lines.join("<br>\n")}</div>`;
}

async function deliver(site: Site, mail: { recipient: string; subject: string; body: string }) {
  if (!site.env.smtpUrl) throw new Error("SMTP_URL is not set for the worker.");
  const transport = createTransport({
    url: site.env.smtpUrl,
    connectionTimeout: TIMEOUT_MS,
    greetingTimeout: TIMEOUT_MS,
    socketTimeout: TIMEOUT_MS,
  });
  const address =
    site.settings.mailFrom ??
    `no-reply@${new URL(site.env.url).hostname.replace(/^[\d.]+$|^\[.*/, "localhost")}`;
  await transport.sendMail({
    from: { name: await readSiteName(site), address },
    to: { name: "", address: mail.recipient },
    subject: mail.subject,
    text: mail.body,
    html: asHtml(site, mail.body),
  });
}

export const sendMail: Task = {
  name: "send-mail",
  attempts: 12,
  queue: "mail",
  async run(site, { id }) {
    const mail = await site.db
      .selectFrom("mails")
      .selectAll()
      .where("id", "=", Number(id))
      .executeTakeFirst();
    if (!mail || mail.status === "sent") return;
    const update = site.db.updateTable("mails").where("id", "=", mail.id);
    try {
      await deliver(site, mail);
    } catch (error) {
      await update.set({ status: "failed", error: messageOf(error) }).execute();
      throw error;
    }
    await update.set({ status: "sent", error: null, body: mail.secret ? "" : mail.body }).execute();
  },
};
