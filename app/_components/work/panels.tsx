import { getSignedIn } from "#app/_server/pages";
import { inSentence } from "#base/text";
import { urls } from "#base/urls";
import { openCatalogues } from "#core/catalogue";
import { formatMoment } from "#core/types/display";
import { MEMBER_ROLES } from "#features/accounts/memberships";
import type { MyWork } from "#features/curation/my-work";
import { StateBadge } from "../badges";
import { ActionForm } from "../form/action-form";
import { Panel } from "../headings";
import { Link } from "../link";
import { LabelLink } from "../values";
import { markSeenAction } from "./actions";
import { BrowserDrafts } from "./browser-drafts";

const LIST = "peer divide-y divide-line text-sm empty:hidden";
const ROW = "flex flex-wrap items-baseline justify-between gap-x-3 py-2.5";
const FIRST = 5;

const Otherwise = ({ children }: { children: string }) => (
  <p className="hidden text-sm text-muted peer-empty:block">{children}</p>
);

export async function Awaiting({ awaiting }: Pick<MyWork, "awaiting">) {
  const { site, user } = await getSignedIn();
  const open = openCatalogues(site).map(({ name }) => name);
  const forms = [
    ...site.types.all.filter(({ catalogue }) => open.includes(catalogue ?? "")),
    ...site.types.abstract,
  ].map((type) => ({
    type: type.name,
    title: inSentence(type.title),
    href: urls.submit(type),
  }));
  return (
    <Panel title="Waiting for you">
      <ul className={LIST}>
        {awaiting.map(({ title, total, state, assigned, href }) => (
          <li key={href + title} className={ROW}>
            <Link href={href} className="link min-h-6 font-medium">
              {title}
              {total > 1 && `: ${total.toLocaleString("en")}`}
            </Link>
            <StateBadge state={assigned ? { ...state, label: "Assigned to you" } : state} />
          </li>
        ))}
        <BrowserDrafts user={user.uuid} forms={forms} />
      </ul>
      <Otherwise>Nothing is waiting for you.</Otherwise>
    </Panel>
  );
}

function Folded<T>({
  rows,
  row,
  none,
}: {
  rows: T[];
  row(each: T): React.ReactNode;
  none: string;
}) {
  return (
    <div>
      <ul className={LIST}>{rows.slice(0, FIRST).map(row)}</ul>
      <Otherwise>{none}</Otherwise>
      {rows.length > FIRST && (
        <details>
          <summary className="link w-fit py-1 text-sm">{rows.length - FIRST} more</summary>
          <ul className={LIST}>{rows.slice(FIRST).map(row)}</ul>
        </details>
      )}
    </div>
  );
}

export function Shared({ shared }: Pick<MyWork, "shared">) {
  return (
    <Panel title="Shared with you">
      <Folded
        rows={shared}
        none="Labs, groups, models and datasets that others let you into will appear here."
        row={(item) => (
          <li key={item["@id"]} className={ROW}>
            <LabelLink label={item.title} href={item["@id"]} />
            <span className="text-muted">
              {[item.type, item.role && MEMBER_ROLES[item.role]].filter(Boolean).join(" · ")}
            </span>
          </li>
        )}
      />
    </Panel>
  );
}

export function Notifications({ notifications }: Pick<MyWork, "notifications">) {
  return (
    <Panel title="Notifications">
      <Folded
        rows={notifications}
        none="Decisions, comments and invitations will appear here."
        row={({ id, text, at, seen, "@id": href }) => (
          <li key={id} className="py-2.5">
            <p className={seen ? "" : "font-semibold"}>
              <LabelLink label={text} href={href} />
            </p>
            <p className="text-muted">
              {!seen && "New · "}
              {formatMoment(at)}
            </p>
          </li>
        )}
      />
      {notifications.some(({ seen }) => !seen) && (
        <ActionForm
          action={markSeenAction}
          submit="Mark all as read"
          hidden={{ up_to: String(Math.max(...notifications.map(({ id }) => id))) }}
          compact
        />
      )}
    </Panel>
  );
}
