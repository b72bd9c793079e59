"use client";

import { IN_PROCESSING, PROCESSED } from "#catalogues/sequences/entries/data";
import type { ReviewEntry } from "#catalogues/sequences/members/review";
import { Accession, StateBadge } from "#components/badges";
import { Link } from "#components/link";
import type { State } from "#core/types/workflow";
import { Findings } from "../editing/findings";
import type { Decision } from "./actions";

interface Props {
  entry: ReviewEntry;
  onEdit(): void;
  onDecide(action: Decision["action"]): void;
}

function stateOf({ status, outcome, isRevocation }: ReviewEntry): Pick<State, "label" | "tone"> {
  if (status !== PROCESSED)
    return { label: status === IN_PROCESSING ? "Being checked" : "Waiting", tone: "progress" };
  if (isRevocation) return { label: "Revocation", tone: "attention" };
  if (outcome === "HAS_ERRORS") return { label: "Errors", tone: "refused" };
  return outcome === "HAS_WARNINGS"
    ? { label: "Warnings", tone: "attention" }
    : { label: "No issues" };
}

export function EntryRow({ entry, onEdit, onDecide }: Props) {
  const { accession, version, submissionId, path, status, outcome, isRevocation } = entry;
  const button = (label: string, onClick: () => void) => (
    <button type="button" className="button button-small" onClick={onClick}>
      {label}
      <span className="sr-only"> {submissionId}</span>
    </button>
  );
  return (
    <li className="flex flex-wrap items-start gap-x-6 gap-y-3 px-4 py-3 sm:px-5">
      <div className="min-w-0 flex-1 basis-72 space-y-1">
        <p className="flex flex-wrap items-baseline gap-x-3">
          <Link href={`${path}?version=${version}`} className="link py-1 font-medium wrap-anywhere">
            {submissionId}
          </Link>
          <Accession>{`${accession}.${version}`}</Accession>
          <StateBadge state={stateOf(entry)} />
        </p>
        <Findings errors={entry.errors} warnings={entry.warnings} />
      </div>
      <div className="flex gap-2">
        {status === PROCESSED &&
          outcome !== "HAS_ERRORS" &&
          button("Release", () => onDecide("release"))}
        {status === PROCESSED && !isRevocation && button("Edit", onEdit)}
        {status !== IN_PROCESSING && button("Discard", () => onDecide("discard"))}
      </div>
    </li>
  );
}
