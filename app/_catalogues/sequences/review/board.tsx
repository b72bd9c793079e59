"use client";

import { type ReactNode, useState } from "react";
import { callAction } from "#app/_components/form/call-action";
import { count } from "#base/text";
import type { ReviewEntry, SequenceReview } from "#catalogues/sequences/members/review";
import type { OrganismForm } from "#catalogues/sequences/organisms/form-setup";
import { Banner } from "#components/banner";
import { EntryEditor } from "../editing/entry-editor";
import { FormDialog } from "../editing/form-dialog";
import { type Decision, decideOnEntriesAction } from "./actions";
import { EntryRow } from "./entry-row";

interface Props {
  organism: OrganismForm;
  user: string;
  groupIds?: number[];
  review: SequenceReview;
  notice?: string;
  /** What stands between the buttons and the list. */
  children: ReactNode;
}

type Asked = Omit<Decision, "organism"> & { label: string };

const CONSEQUENCES = {
  release: "What is released becomes public, and can afterwards only be revised or revoked.",
  discard:
    "What is discarded is erased for good. Versions that were released before stay as they are.",
};

/** Each is about the entries that the page has counted, not any that have arrived since. */
function bulkDecisions({ review: { counts, all, lastId }, groupIds }: Props): Asked[] {
  const sound = counts.clean + counts.warnings;
  const entries = (amount: number) => count(amount, "entry", "entries");
  const offers: [boolean, string, Decision["action"], Decision["choice"]["outcomes"]?][] = [
    [
      sound > 0,
      `Release ${entries(sound)}${sound < all ? " without errors" : ""}`,
      "release",
      ["NO_ISSUES", "HAS_WARNINGS"],
    ],
    [
      counts.clean > 0 && counts.warnings > 0,
      `Release ${entries(counts.clean)} without warnings`,
      "release",
      ["NO_ISSUES"],
    ],
    [
      counts.errors > 0 && counts.errors < all,
      `Discard ${entries(counts.errors)} with errors`,
      "discard",
      ["HAS_ERRORS"],
    ],
    [all > 0, all > 1 ? `Discard all ${entries(all)}` : "Discard 1 entry", "discard"],
  ];
  return offers
    .filter(([applies]) => applies)
    .map(([, label, action, outcomes]) => ({
      label,
      action,
      choice: { outcomes, groupIds, upToId: lastId },
    }));
}

/** Holds the dialogs, so that they stay open while the list beneath them changes. */
export function ReviewBoard(props: Props) {
  const { organism, user, review, children } = props;
  const [notice, setNotice] = useState(props.notice);
  const [asked, setAsked] = useState<Asked>();
  const [edited, setEdited] = useState<ReviewEntry>();

  async function decide({ action, choice }: Asked) {
    const outcome = await callAction(() =>
      decideOnEntriesAction({ organism: organism.key, action, choice }),
    );
    setNotice(outcome.notice);
    return { problem: outcome.refusal };
  }

  const askAbout = (
    { accession, version, submissionId, isRevocation }: ReviewEntry,
    action: Decision["action"],
  ) =>
    setAsked({
      action,
      label: `${action === "release" ? "Release" : "Discard"} ${isRevocation ? "the revocation of " : ""}${submissionId}`,
      choice: { names: [{ accession, version }] },
    });

  return (
    <div className="space-y-6">
      <div role="status" className="empty:hidden">
        {notice && <Banner tone="success">{notice}</Banner>}
      </div>
      <div className="flex flex-wrap gap-3 empty:hidden">
        {bulkDecisions(props).map((decision, index) => (
          <button
            key={decision.label}
            type="button"
            onClick={() => setAsked(decision)}
            className={`button ${index === 0 && decision.action === "release" ? "button-primary" : ""}`}
          >
            {decision.label}
          </button>
        ))}
      </div>
      {children}
      {review.entries.length > 0 && (
        <ul aria-label="Entries" className="card divide-y divide-line">
          {review.entries.map((entry) => (
            <EntryRow
              key={entry.accession}
              entry={entry}
              onEdit={() => setEdited(entry)}
              onDecide={(action) => askAbout(entry, action)}
            />
          ))}
        </ul>
      )}
      {asked && (
        <FormDialog
          title={`${asked.label}?`}
          submit={asked.action === "release" ? "Release" : "Discard"}
          send={() => decide(asked)}
          onClose={() => setAsked(undefined)}
        >
          <p>{CONSEQUENCES[asked.action]}</p>
        </FormDialog>
      )}
      {edited && (
        <EntryEditor
          organism={organism}
          user={user}
          accession={edited.accession}
          version={edited.version}
          onClose={() => setEdited(undefined)}
          onDone={() => setNotice(`Saved ${edited.submissionId}, to be checked again.`)}
        />
      )}
    </div>
  );
}
