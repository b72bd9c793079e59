import { CircleCheck } from "lucide-react";
import { forbidden } from "next/navigation";
import { getContext, getRecord, type RecordProps } from "#app/_server/pages";
import { inSentence } from "#base/text";
import { referenceTo, urls } from "#base/urls";
import { Panel } from "#components/headings";
import { Link } from "#components/link";
import { IssuedKey } from "#components/wizard/issued-key";
import { isInsider } from "#core/access/policy";
import { findMatches } from "#core/records/references";
import { pathOf } from "#core/records/versions";
import type { ItemType } from "#core/types/item-type";
import { isWaiting, stateOf } from "#core/types/workflow";

export const metadata = { title: "Received" };

function Confirmation({
  heading,
  title,
  accession,
}: {
  heading: string;
  title?: string;
  accession: string | null;
}) {
  return (
    <div className="space-y-3 rounded-xl bg-accent-wash px-6 py-10 text-center">
      <CircleCheck aria-hidden className="mx-auto size-10 text-accent" />
      <h1>{heading}</h1>
      {title && <p className="text-lg">{title}</p>}
      {accession && (
        <p className="text-muted">
          Its accession is
          <strong className="block font-mono text-2xl tracking-wide text-ink">{accession}</strong>
        </p>
      )}
    </div>
  );
}

/** For someone with neither an account nor a key. It says only that the record exists, as a 403 would. */
function HandedOver({ type, accession }: { type: ItemType; accession: string }) {
  return (
    <div className="mx-auto max-w-2xl space-y-6">
      <Confirmation heading={`${type.title} submitted`} accession={accession} />
      <Panel title="What happens next">
        <p>
          The curators will look at it, and we will write to you when they decide or have a
          question. It stays private until it is released.
        </p>
      </Panel>
    </div>
  );
}

export default async function Page(props: RecordProps) {
  const { site, caller } = await getContext();
  const given = (await props.params).reference;
  const [match] = (await findMatches(site, caller, [given]))(given);
  if (match?.item.accession && !match.version && !caller.user)
    return <HandedOver type={site.types.get(match.item.type)} accession={match.item.accession} />;
  const version = await getRecord(props);
  const type = site.types.get(version.type);
  if (!isInsider(type, caller, version)) forbidden();
  const state = stateOf(type.workflow, version.status);
  const waiting = isWaiting(type.workflow, version);
  const reference = referenceTo(version);
  const [office] = site.settings.officeEmails;
  return (
    <div className="mx-auto max-w-2xl space-y-6">
      <Confirmation
        heading={
          state.incomplete ? "Draft saved" : `${type.title} ${waiting ? "submitted" : "saved"}`
        }
        title={version.title}
        accession={version.accession}
      />
      {type.issuesKeys && <IssuedKey reference={reference} />}
      <Panel title="What happens next">
        <p>
          {waiting && !type.workflow.deciders
            ? `A curator will review it, and ${site.env.smtpUrl ? "we will write to you when they decide or have a question" : "their decision and any questions will be on its review page"}. ${type.versioning === "live" ? (state.notice ?? "") : "It stays private until it is released."}`
            : (state.notice ?? "It can be used at once.")}
          {office && (
            <>
              {" "}
              Questions can go to{" "}
              <a className="link" href={`mailto:${office}`}>
                {office}
              </a>
              .
            </>
          )}
        </p>
        <div className="flex flex-wrap gap-3">
          {waiting || state.incomplete ? (
            <Link href={urls.review(reference)} className="button button-primary">
              {waiting ? "Follow the review" : "Open the draft"}
            </Link>
          ) : (
            <Link href={pathOf(site, version)} className="button button-primary">
              See its page
            </Link>
          )}
          <Link href={urls.submit(type)} className="button">
            Add another {inSentence(type.title)}
          </Link>
        </div>
      </Panel>
    </div>
  );
}
