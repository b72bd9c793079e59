import { entryFor } from "#app/_catalogues/index";
import { discardAction, restoreAction } from "#app/_components/review/actions";
import { getContext, getRecord, orErrorPage, type RecordProps } from "#app/_server/pages";
import { asText } from "#base/json";
import { inSentence } from "#base/text";
import { referenceTo, urls } from "#base/urls";
import { Accession, StateBadge } from "#components/badges";
import { Banner } from "#components/banner";
import { ActionForm } from "#components/form/action-form";
import { Panel } from "#components/headings";
import { AuditFindings } from "#components/item/audit-findings";
import { Link } from "#components/link";
import { RecordSections } from "#components/record-sections";
import { Changes } from "#components/review/changes";
import { DecisionButtons } from "#components/review/decision-buttons";
import { History, Thread } from "#components/review/history";
import { Keys } from "#components/review/keys";
import { LastReason } from "#components/review/last-reason";
import { Members } from "#components/review/members";
import { Assignment, QueuePlace } from "#components/review/queue-place";
import { SimilarRecords } from "#components/similar-records";
import { Fact } from "#components/values";
import { pathOf, tagOf } from "#core/records/versions";
import type { Version } from "#core/types/version";
import { stateOf, statusOf } from "#core/types/workflow";
import { type Review, readReview } from "#features/curation/review";

export async function generateMetadata(props: RecordProps) {
  return { title: `Manage ${(await getRecord(props)).title}` };
}

function ForAdministrators({ review: { type, frame } }: { review: Review }) {
  const facts = Object.entries(type.calculated).filter(
    ([name, { visibility }]) => visibility === "administrators" && frame[name],
  );
  if (facts.length === 0) return null;
  return (
    <div className="pt-2">
      <h3 className="eyebrow pb-1">Only for administrators</h3>
      <dl>
        {facts.map(([name, { label }]) => (
          <Fact key={name} label={label}>
            <span className="break-all">{asText(frame[name])}</span>
          </Fact>
        ))}
      </dl>
    </div>
  );
}

function Removal({
  review: { type, discardable, removable },
  version,
}: {
  review: Review;
  version: Version;
}) {
  if (!discardable && !removable) return null;
  const noun = inSentence(type.title);
  const hidden = { uuid: version.uuid, tag: tagOf(version) };
  if (version.deleted)
    return (
      <ActionForm action={restoreAction} submit={`Restore this ${noun}`} hidden={hidden} compact />
    );
  const verb = discardable ? "Discard" : "Delete";
  return (
    <ActionForm
      action={discardAction}
      submit={`${verb} this ${noun}`}
      confirm={`${verb} it? Only an administrator can bring it back.`}
      hidden={hidden}
      compact
    />
  );
}

export default async function Page(props: RecordProps) {
  const version = await getRecord(props);
  const { site, caller } = await getContext();
  const review = await orErrorPage(readReview(site, caller, version));
  const { type, changes, comparedWith, labels } = review;
  const { uuid, number, title } = version;
  const state = stateOf(type.workflow, statusOf(version));
  const path = pathOf(site, version);
  const reviewed = type.versioning !== "live";
  const Extra = entryFor(site, type.name, ({ reviews }) => reviews);
  return (
    <div className="space-y-6">
      <QueuePlace version={version} />
      <header className="flex flex-wrap items-end justify-between gap-4">
        <div className="min-w-0 space-y-2">
          <p className="flex flex-wrap items-baseline gap-x-3">
            <span className="eyebrow">
              {type.title}
              {reviewed && ` · version ${number}`}
            </span>
            <Accession>{version.accession}</Accession>
          </p>
          <h1>{title}</h1>
          <p className="text-sm text-muted">
            <StateBadge state={state} /> <span className="ml-1">{state.notice}</span>
          </p>
        </div>
        <div className="flex flex-wrap gap-2">
          <Link href={path} className="button">
            See its page
          </Link>
          {review.editable && (
            <Link href={urls.edit(referenceTo(version))} className="button">
              Edit
            </Link>
          )}
        </div>
      </header>
      {"saved" in (await props.searchParams) && (
        <Banner tone="success" role="status">
          <p>Your changes were saved.</p>
        </Banner>
      )}
      <LastReason version={version} />
      <AuditFindings frame={review.frame} editable={review.editable} />
      <SimilarRecords similar={review.similar} />
      <DecisionButtons
        key={uuid}
        subjects={[{ uuid, title, tag: tagOf(version), actions: review.actions }]}
      />
      <div className="grid items-start gap-6 lg:grid-cols-[minmax(0,1fr)_22rem]">
        <div className="min-w-0 space-y-6">
          {Extra && <Extra version={version} />}
          {comparedWith && (
            <Panel
              title={`Changes since version ${comparedWith}`}
              intro={`The public sees version ${comparedWith} until this one is released.`}
            >
              {changes.length === 0 && <p className="text-sm">Nothing differs any more.</p>}
              <Changes
                fields={type.fields}
                changes={changes}
                labels={labels}
                between={{ path, older: comparedWith, newer: number }}
              />
            </Panel>
          )}
          <Panel title="The record">
            <RecordSections
              shape={type}
              values={review.values}
              labels={labels}
              item={{ path, version: number }}
            />
            <ForAdministrators review={review} />
          </Panel>
        </div>
        <div className="min-w-0 space-y-6">
          <Assignment version={version} />
          {reviewed && !type.managed && <Thread review={review} uuid={uuid} />}
          <Members site={site} caller={caller} version={version} />
          <History review={review} />
          <Keys review={review} uuid={uuid} />
          <Removal review={review} version={version} />
        </div>
      </div>
    </div>
  );
}
