import { Braces } from "lucide-react";
import type { ReactNode } from "react";
import { inSentence, withArticle } from "#base/text";
import { referenceTo, urls } from "#base/urls";
import type { ItemPage } from "#core/frames/item-page";
import { formatDay } from "#core/types/display";
import { Accession, StateBadge } from "../badges";
import { Banner } from "../banner";
import { Link } from "../link";
import { LastReason } from "../review/last-reason";
import { AuditFindings } from "./audit-findings";
import { Citing } from "./citing";
import { Related } from "./related";
import { SideBox } from "./side-box";

/** Says so when this is not simply the current public version. */
function Standing({ page: { type, version, versions, state, path } }: { page: ItemPage }) {
  const released = versions.findLast((each) => each.released);
  if (released && released.number > version.number) {
    return (
      <Banner tone="warning" title={`This is version ${version.number}, which has been superseded`}>
        <Link href={path} className="link">
          See the current version
        </Link>
      </Banner>
    );
  }
  if (!state.tone) return null;
  const subject =
    released && !version.released_at
      ? `Version ${version.number}`
      : `This ${inSentence(type.title)}`;
  return (
    <Banner
      tone={version.released_at ? "warning" : "info"}
      title={`${subject} is ${state.unlisted === "to others" ? withArticle(inSentence(state.label)) : inSentence(state.label)}`}
    >
      <p>
        {state.notice}{" "}
        {!version.released_at &&
          type.versioning !== "live" &&
          (released ? (
            <>
              The public still sees{" "}
              <Link href={`${path}?version=${released.number}`} className="link">
                version {released.number}
              </Link>
              .
            </>
          ) : (
            "The public cannot see it."
          ))}
      </p>
    </Banner>
  );
}

function AboutRecord({
  page: { version, versions, path },
  listsVersions,
}: Pick<Props, "page" | "listsVersions">) {
  const pinned = version.number === versions.at(-1)?.number ? "" : `&version=${version.number}`;
  return (
    <SideBox title="This record">
      <p className="text-muted">
        Added {formatDay(version.created_at)}, last changed {formatDay(version.updated_at)}.
      </p>
      {versions.length > 1 && !listsVersions && (
        <ul>
          {versions.toReversed().map(({ number, released, state }) => (
            <li key={number} className="flex justify-between gap-3 py-1">
              {number === version.number ? (
                <strong>Version {number}</strong>
              ) : (
                <Link href={`${path}?version=${number}`} className="link">
                  Version {number}
                </Link>
              )}
              <span className="text-muted">{released ? formatDay(released) : state.label}</span>
            </li>
          ))}
        </ul>
      )}
      <a href={`${path}?format=json${pinned}`} className="link flex w-fit items-center gap-2 py-1">
        <Braces aria-hidden className="size-4" />
        View as JSON-LD
      </a>
    </SideBox>
  );
}

interface PageProps<Page> {
  page: Page;
  parameters: URLSearchParams;
}

export type ViewProps<Name extends string = string> = string extends Name
  ? PageProps<ItemPage>
  : PageProps<ItemPage<Name>>;

interface Props {
  page: ItemPage;
  picture?: ReactNode;
  side?: ReactNode;
  /** Buttons of the type's own. */
  actions?: ReactNode;
  /** In place of the usual notice about the version. */
  standing?: ReactNode;
  /** The type shows its versions itself. */
  listsVersions?: boolean;
  children: ReactNode;
}

/** What every item's page has, around what its type shows. */
export function ItemFrame({
  page,
  picture,
  side,
  actions,
  standing,
  listsVersions,
  children,
}: Props) {
  const { type, version, frame, insider, editable, correctable, state } = page;
  const reference = referenceTo(version);
  return (
    <article className="space-y-6">
      <header className="flex flex-wrap items-center gap-x-5 gap-y-4">
        {picture}
        <div className="min-w-0 flex-1 basis-48 space-y-1.5">
          <p className="flex flex-wrap items-baseline gap-x-3">
            <Link href={urls.collection(type)} className="eyebrow py-1 hover:text-accent">
              {type.title}
            </Link>
            <Accession>{version.accession}</Accession>
            {insider && type.versioning !== "live" && <StateBadge state={state} />}
          </p>
          <h1>{version.title}</h1>
        </div>
        <div className="flex flex-wrap gap-3">
          {actions}
          {insider && (
            <Link href={urls.review(reference)} className="button">
              {type.managed ? "History" : "Manage"}
            </Link>
          )}
          {(editable || correctable) && (
            <Link href={urls.edit(reference)} className="button">
              {editable ? "Edit" : "Propose a correction"}
            </Link>
          )}
        </div>
      </header>
      {standing ?? <Standing page={page} />}
      <LastReason version={version} />
      <AuditFindings frame={frame} editable={editable} />
      <div className="grid items-start gap-6 lg:grid-cols-[minmax(0,1fr)_20rem]">
        <div className="min-w-0 space-y-6">{children}</div>
        <div className="min-w-0 space-y-6">
          {side}
          <Related version={version} />
          <Citing page={page} />
          <AboutRecord page={page} listsVersions={listsVersions} />
        </div>
      </div>
    </article>
  );
}
