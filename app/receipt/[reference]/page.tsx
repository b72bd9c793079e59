import { CircleCheck } from "lucide-react";
import Link from "next/link";
import { forbidden } from "next/navigation";
import { getContext, getRecord, type RecordProps } from "#app/_server/pages";
import { Panel } from "#components/headings";
import { IssuedKey } from "#components/wizard/issued-key";
import { isInsider } from "#core/access/policy";
import { pathOf } from "#core/store/versions";
import { inSentence } from "#core/text";
import { referenceTo, urls } from "#core/urls";
import { stateOf } from "#core/workflow/table";

export const metadata = { title: "Received" };

export default async function Page(props: RecordProps) {
  const version = await getRecord(props);
  const { site, caller } = await getContext();
  const type = site.types.get(version.type);
  if (!isInsider(type, caller, version)) forbidden();
  const state = stateOf(type.workflow, version.status);
  const reference = referenceTo(version);
  const [office] = site.settings.officeEmails;
  return (
    <div className="mx-auto max-w-2xl space-y-6">
      <div className="space-y-3 rounded-xl bg-accent-wash px-6 py-10 text-center">
        <CircleCheck aria-hidden className="mx-auto size-10 text-accent" />
        <h1>
          {state.incomplete
            ? "Draft saved"
            : `${type.title} ${state.waiting ? "submitted" : "saved"}`}
        </h1>
        <p className="text-lg">{version.title}</p>
        {version.accession && (
          <p className="text-muted">
            Its accession is
            <strong className="block font-mono text-2xl tracking-wide text-ink">
              {version.accession}
            </strong>
          </p>
        )}
      </div>
      {type.issuesKeys && <IssuedKey reference={reference} />}
      <Panel title="What happens next">
        <p>
          {state.waiting
            ? "A curator will review it, and we will write to you when they decide or have a question. It stays private until it is released."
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
          {state.waiting || state.incomplete ? (
            <Link href={urls.review(reference)} className="button button-primary">
              {state.waiting ? "Follow the review" : "Open the draft"}
            </Link>
          ) : (
            <Link href={pathOf(site, version)} className="button button-primary">
              See its page
            </Link>
          )}
          <Link href={urls.submit(type)} prefetch={false} className="button">
            Add another {inSentence(type.title)}
          </Link>
        </div>
      </Panel>
    </div>
  );
}
