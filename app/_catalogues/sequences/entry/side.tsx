import { Download } from "lucide-react";
import { describeTerms, today } from "#catalogues/sequences/entries/terms";
import type { EntryPage } from "#catalogues/sequences/public/entry-page";
import { SideBox } from "#components/item/side-box";
import { FieldValue } from "#components/values";
import type { ItemPage } from "#core/frames/item-page";
import { formatDay } from "#core/types/display";
import { LoosenTerms } from "./member-actions";

export interface EntryProps {
  page: ItemPage<"Sequence">;
  entry: EntryPage;
  /** The uuid of the caller, if they may act for the entry's group. */
  member?: string;
}

const FACTS = ["group", "submitter", "submitted_at", "biosample"] as const;

export function Submission({ page: { type, values, labels, path, version }, entry }: EntryProps) {
  return (
    <SideBox title="Submission">
      <dl className="space-y-2">
        {FACTS.map((name) => {
          const field = type.fields[name];
          return (
            field &&
            values[name] && (
              <div key={name}>
                <dt className="text-muted">{field.label}</dt>
                <dd>
                  <FieldValue field={field} value={values[name]} labels={labels} />
                </dd>
              </div>
            )
          );
        })}
      </dl>
      {entry.segments.length > 0 && (
        <a href={`${path}@@download?version=${version.number}`} className="button button-small">
          <Download aria-hidden className="size-4" />
          Download as FASTA
        </a>
      )}
    </SideBox>
  );
}

export function TermsOfUse({
  page: { version },
  entry: { terms, termsHistory },
  member,
}: EntryProps) {
  if (!terms) return null;
  return (
    <SideBox title="Terms of use">
      <p>
        <strong className="block font-semibold">{describeTerms(terms)}</strong>
        {terms.type === "OPEN"
          ? "Anyone may use the data."
          : "Ask the group before publishing on the data."}
      </p>
      {termsHistory.some((change) => change.terms.type !== "OPEN") && (
        <details>
          <summary className="link w-fit py-1">History of the terms</summary>
          <ol className="space-y-2 pt-1">
            {termsHistory.map(({ id, terms, changedAt, username }) => (
              <li key={id}>
                {describeTerms(terms)}
                <span className="block text-muted">
                  Set by {username} on {formatDay(changedAt)}
                </span>
              </li>
            ))}
          </ol>
        </details>
      )}
      {member && terms.type === "RESTRICTED" && (
        <LoosenTerms
          accession={version.accession ?? ""}
          user={member}
          range={{ min: today(), max: terms.restrictedUntil }}
        />
      )}
    </SideBox>
  );
}
