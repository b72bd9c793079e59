import { getAdministrator, offsetIn, parametersOf, type SearchParams } from "#app/_server/pages";
import { StateBadge } from "#components/badges";
import { ActionForm } from "#components/form/action-form";
import { Empty, PageHeading } from "#components/headings";
import { Pager } from "#components/pager";
import { formatMoment } from "#core/types/display";
import { OUTBOX_PAGE, readOutbox } from "#features/mail/outbox";
import { sendHeldAction } from "../actions";
import { RefusedMail } from "../refused-mail";

export const metadata = { title: "Outbox" };

const STATES = {
  held: { label: "Held", tone: "muted" },
  queued: { label: "Sending", tone: "progress" },
  sent: { label: "Sent" },
  failed: { label: "Failed", tone: "refused" },
  refused: { label: "Refused", tone: "refused" },
} as const;

export default async function Page({ searchParams }: { searchParams: SearchParams }) {
  const { site, caller } = await getAdministrator();
  const parameters = await parametersOf(searchParams);
  const from = offsetIn(parameters);
  const { rows, total } = await readOutbox(site, caller, from);
  const intro = site.env.smtpUrl
    ? "Mail that fails is tried again for about a day, unless the server has refused it for good."
    : "No mail server is set, so messages are held here for you to pass on.";
  return (
    <>
      <PageHeading title="Outbox" intro={intro}>
        {site.env.smtpUrl && rows.some(({ status }) => status === "held") && (
          <ActionForm
            action={sendHeldAction}
            submit="Send all held mail"
            confirm="Send every message that was held, however old?"
            compact
          />
        )}
      </PageHeading>
      <RefusedMail site={site} caller={caller} />
      {rows.length === 0 ? (
        <Empty title="No mail yet" />
      ) : (
        <ul aria-label="Messages" className="card divide-y divide-line">
          {rows.map((mail) => (
            <li key={mail.id}>
              <details className="text-sm">
                <summary className="flex list-none items-start justify-between gap-4 p-4 hover:bg-sunken">
                  <span className="min-w-0">
                    <span className="block font-medium">{mail.subject}</span>
                    <span className="text-muted">
                      To {mail.recipient} · {formatMoment(mail.created_at)}
                    </span>
                  </span>
                  <StateBadge state={STATES[mail.refused_at ? "refused" : mail.status]} />
                </summary>
                {mail.error && <p className="px-4 pb-3 text-danger">{mail.error}</p>}
                <p className="px-4 pb-4 whitespace-pre-wrap wrap-anywhere">
                  {mail.body ||
                    "The text held a personal link, and was erased once it had been sent."}
                </p>
              </details>
            </li>
          ))}
        </ul>
      )}
      <Pager
        path="/admin/outbox"
        parameters={parameters}
        from={from}
        size={OUTBOX_PAGE}
        total={total}
      />
    </>
  );
}
