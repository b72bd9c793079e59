import { messageOf } from "#base/errors";
import { log } from "#base/log";
import { cleanText } from "#base/text";
import { readSiteName } from "#core/settings/state";
import type { Site } from "#core/site";
import type { Task } from "#core/tasks/enqueue";
import { escapeXml } from "#formats/xml";
import { transportOf } from "./transport";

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
  const address =
    site.settings.mailFrom ??
    `no-reply@${new URL(site.env.url).hostname.replace(/^[\d.]+$|^\[.*/, "localhost")}`;
  await transportOf(site.env).sendMail({
    from: { name: await readSiteName(site), address },
    to: { name: "", address: mail.recipient },
    subject: mail.subject,
    text: mail.body,
    html: asHtml(site, mail.body),
  });
}

/** After a reply in the 500s, the same request must not be made again (RFC 5321, 4.2.1). */
const isRefusal = (error: unknown) =>
  error instanceof Error && "responseCode" in error && Number(error.responseCode) >= 500;

function reasonOf(error: unknown): string {
  const advice =
    error instanceof Error && "command" in error && error.command === "STARTTLS"
      ? ". The server offers no encryption, so nothing was sent. Try smtps:// in SMTP_URL."
      : "";
  return cleanText(messageOf(error)) + advice;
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
    if (!mail || mail.status === "sent" || mail.refused_at) return;
    const update = site.db.updateTable("mails").where("id", "=", mail.id);
    try {
      await deliver(site, mail);
    } catch (error) {
      const refused_at = isRefusal(error) ? new Date() : null;
      await update.set({ status: "failed", error: reasonOf(error), refused_at }).execute();
      if (refused_at) return log.warn({ mail: mail.id }, "The mail server refused a message");
      throw error;
    }
    await update.set({ status: "sent", error: null, body: mail.secret ? "" : mail.body }).execute();
  },
};
