"use client";

import { type SubmitEvent, useId, useState, useTransition } from "react";
import { count } from "#base/text";
import { type ActionButton, reasonRequest } from "#core/types/transitions";
import { Banner } from "../banner";
import { Dialog } from "../dialog";
import { callAction } from "../form/call-action";
import { describedBy, FieldFrame, focusControl } from "../form/field-frame";
import { LoadingBar } from "../loading-bar";
import { companionsAction, decideAction } from "./actions";

export interface Subject {
  uuid: string;
  tag: string;
  title: string;
  accession?: string | null;
  actions: ActionButton[];
}

interface Report {
  done?: string;
  refused: string[];
}

const allows = (action: ActionButton) => (subject: Subject) =>
  subject.actions.some(({ name }) => name === action.name);

/** A decision that has been begun, with all that was on screen at that moment. */
interface Begun {
  action: ActionButton;
  subjects: Subject[];
  companions?: Awaited<ReturnType<typeof companionsAction>>["companions"];
}

interface ConfirmationProps extends Begun {
  /** Kept by the caller, so that it outlasts a refusal. */
  reason: string;
  setReason(reason: string): void;
  pending: boolean;
  onConfirm(): void;
  onClose(): void;
}

function Confirmation({
  action,
  subjects,
  companions = [],
  reason,
  setReason,
  pending,
  onConfirm,
  onClose,
}: ConfirmationProps) {
  const [error, setError] = useState<string>();
  const eligible = subjects.filter(allows(action));
  const skipped = subjects.length - eligible.length;
  const framing = {
    id: useId(),
    label: "Reason",
    hint: action.notify?.includes("submitter")
      ? "The submitter will read this."
      : "It is shown with the record.",
    optional: action.reason === "optional",
    error,
  };

  function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    if (action.reason !== "required" || reason.trim()) return onConfirm();
    setError(reasonRequest(action));
    focusControl(framing.id);
  }

  return (
    <Dialog
      title={`${action.label}: ${eligible.length === 1 ? eligible[0]?.title : count(eligible.length, "record")}`}
      onClose={onClose}
    >
      <form onSubmit={onSubmit} className="space-y-4">
        {eligible.length > 1 && (
          <p className="text-sm">
            {eligible
              .map(({ title, accession }) => (accession ? `${title} (${accession})` : title))
              .join("; ")}
          </p>
        )}
        {skipped > 0 && (
          <p className="text-sm text-muted">
            {count(skipped, "other")} cannot be {action.done} now, and will be left alone.
          </p>
        )}
        {companions.length > 0 && (
          <Banner title={`${count(companions.length, "linked record")} will be ${action.done} too`}>
            <ul className="space-y-1.5">
              {companions.map(({ name, typeTitle, path }) => (
                <li key={path}>
                  {typeTitle}:{" "}
                  <a href={path} target="_blank" rel="noopener" className="link">
                    {name}
                  </a>
                </li>
              ))}
            </ul>
          </Banner>
        )}
        {action.warning && (
          <Banner tone="warning">
            <p>{action.warning}</p>
          </Banner>
        )}
        {action.reason && (
          <FieldFrame {...framing}>
            <textarea
              {...describedBy(framing)}
              rows={4}
              className="input"
              value={reason}
              onChange={({ target }) => setReason(target.value)}
            />
          </FieldFrame>
        )}
        <div className="flex gap-3">
          <button type="submit" disabled={pending} className="button button-primary">
            {action.label}
          </button>
          <button type="button" className="button" onClick={onClose}>
            Cancel
          </button>
        </div>
      </form>
    </Dialog>
  );
}

interface Props {
  subjects: Subject[];
  /** In a list: every action is confirmed first, and refusals name their record. */
  bulk?: boolean;
  /** No button stands out. */
  secondary?: boolean;
  onDone?(): void;
}

/** The workflow's buttons. A decision carries the tags that were on screen when it was begun. */
export function DecisionButtons({ subjects, bulk, secondary, onDone }: Props) {
  const [asking, setAsking] = useState<Begun>();
  const [reason, setReason] = useState("");
  const [report, setReport] = useState<Report>({ refused: [] });
  const [pending, startTransition] = useTransition();
  const actions = [
    ...new Map(
      subjects.flatMap((subject) => subject.actions).map((action) => [action.name, action]),
    ).values(),
  ];

  function decide({ action, subjects: seen, companions = [] }: Begun) {
    const decisions = seen.filter(allows(action)).map(({ uuid, tag }) => ({ uuid, tag }));
    startTransition(async () => {
      const {
        done = 0,
        refused = [],
        refusal,
      } = await callAction(() =>
        decideAction({
          action: action.name,
          reason: action.reason ? reason : "",
          decisions,
          bulk,
          companions: companions.map(({ sighting }) => sighting),
        }),
      );
      const named = (uuid: string) =>
        bulk ? `${seen.find((subject) => subject.uuid === uuid)?.title}: ` : "";
      setReport({
        done:
          done === 0
            ? undefined
            : bulk || done > 1
              ? `${count(done, "record was", "records were")} ${action.done}.`
              : `It was ${action.done}.`,
        refused: refusal
          ? [refusal.message]
          : refused.map(({ uuid, message }) => named(uuid) + message),
      });
      setAsking(undefined);
      if (!refusal && refused.length === 0) setReason("");
      if (!refusal) onDone?.();
    });
  }

  function begin(action: ActionButton) {
    startTransition(async () => {
      const uuids = subjects.filter(allows(action)).map(({ uuid }) => uuid);
      const { companions = [] } = action.cascades
        ? await callAction(() => companionsAction(uuids, action.name))
        : {};
      const begun = { action, subjects, companions };
      if (bulk || action.reason || action.warning || companions.length > 0) setAsking(begun);
      else decide(begun);
    });
  }
  return (
    <div className="space-y-3 empty:hidden">
      {pending && <LoadingBar />}
      {report.done && (
        <Banner tone="success" role="status">
          <p>{report.done}</p>
        </Banner>
      )}
      {report.refused.length > 0 && (
        <Banner tone="error" role="alert">
          {report.refused.map((line) => (
            <p key={line}>{line}</p>
          ))}
        </Banner>
      )}
      {actions.length > 0 && (
        <div className="flex flex-wrap items-center gap-2">
          {bulk && (
            <p className="mr-2 text-sm font-medium">{count(subjects.length, "record")} selected</p>
          )}
          {actions.map((action, index) => (
            <button
              key={action.name}
              type="button"
              disabled={pending}
              onClick={() => begin(action)}
              className={`button ${index === 0 && !action.reason && !secondary ? "button-primary" : ""}`}
            >
              {action.label}
            </button>
          ))}
        </div>
      )}
      {asking && (
        <Confirmation
          {...asking}
          reason={reason}
          setReason={setReason}
          pending={pending}
          onConfirm={() => decide(asking)}
          onClose={() => setAsking(undefined)}
        />
      )}
    </div>
  );
}
