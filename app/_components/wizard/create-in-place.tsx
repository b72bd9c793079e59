"use client";

// Lets a picker create the item that it is missing, without leaving the form.
import { type ReactNode, type SubmitEvent, useMemo, useState } from "react";
import { createPortal } from "react-dom";
import { inSentence } from "#base/text";
import type { Option } from "#core/types/display";
import type { FormSetup } from "#features/forms/form";
import { Banner } from "../banner";
import { Dialog } from "../dialog";
import { callAction } from "../form/call-action";
import { draftKey, emptyDraft, loadDraft, useKeptDraft } from "../form/draft";
import { ErrorSummary } from "../form/error-summary";
import { openFormAction } from "./actions";
import { Question } from "./question";
import { type Answers, AnswersContext, controlId, useAnswers } from "./use-answers";
import { useSending } from "./use-sending";

interface Request {
  setup: FormSetup;
  onCreated(option: Option): void;
}

interface ProviderProps {
  answers: Answers;
  /** Starts the ids of the form's controls. */
  prefix: string;
  setBusy(busy: boolean): void;
  children: ReactNode;
}

/** Gives the questions inside it their form, and shows the dialog that one of them may ask for. */
export function AnswersProvider({ answers, prefix, setBusy, children }: ProviderProps) {
  const [request, setRequest] = useState<Request | { error: string }>();
  async function create(typeName: string, onCreated: Request["onCreated"]) {
    const { setup, refusal } = await callAction(() => openFormAction(typeName));
    setRequest(setup ? { setup, onCreated } : { error: refusal?.message ?? "" });
  }
  const close = () => setRequest(undefined);
  // Forms cannot nest, so the dialog goes at the end of the page.
  const dialog =
    request &&
    createPortal(
      <Dialog
        title={
          "setup" in request
            ? `New ${inSentence(request.setup.shape.title)}`
            : "The form could not be opened"
        }
        onClose={close}
      >
        {"setup" in request ? (
          <QuickForm {...request} prefix={`${prefix}-new`} onClose={close} />
        ) : (
          <Banner tone="error">
            <p>{request.error}</p>
          </Banner>
        )}
      </Dialog>,
      document.body,
    );
  return (
    <>
      <AnswersContext value={{ ...answers, prefix, setBusy, create }}>{children}</AnswersContext>
      {dialog}
    </>
  );
}

/** All of a type's questions at once, with the optional ones folded away. */
function QuickForm({
  setup,
  prefix,
  onCreated,
  onClose,
}: Request & { prefix: string; onClose(): void }) {
  const key = draftKey(setup.user, setup.shape.name, prefix);
  const [draft] = useState(() => loadDraft(key) ?? emptyDraft());
  const answers = useAnswers(setup, draft);
  const sending = useSending(answers, draft.token);
  const { forget } = useKeptDraft(key, draft, answers);
  const names = Object.keys(answers.fields);
  const isMain = (name: string) => {
    const { required, when, unique } = answers.fields[name] ?? {};
    return unique || (required && !when);
  };
  const mistakes = useMemo(
    () =>
      sending.problems.map(({ field, message }) => ({
        message,
        target: field ? controlId(prefix, field) : undefined,
      })),
    [sending.problems, prefix],
  );

  async function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    const { option } = (await sending.send()) ?? {};
    if (!option) return;
    forget();
    onCreated(option);
    onClose();
  }

  const questions = (main: boolean) =>
    names
      .filter((name) => Boolean(isMain(name)) === main)
      .map((name) => <Question key={name} name={name} />);
  return (
    <AnswersProvider answers={answers} prefix={prefix} setBusy={sending.setBusy}>
      <form noValidate onSubmit={onSubmit} className="space-y-5">
        <ErrorSummary mistakes={mistakes} />
        {questions(true)}
        <details
          open={sending.problems.some(({ field }) => field && !isMain(field)) || undefined}
          className="space-y-5"
        >
          <summary className="link w-fit py-1">More details</summary>
          {questions(false)}
        </details>
        <div className="flex gap-3">
          <button type="submit" aria-disabled={sending.busy} className="button button-primary">
            Create and choose it
          </button>
          <button type="button" className="button" onClick={onClose}>
            Cancel
          </button>
        </div>
      </form>
    </AnswersProvider>
  );
}
