"use client";

import { useRouter } from "next/navigation";
import { type SubmitEvent, useMemo, useState } from "react";
import { draftKey, useKeptTexts } from "#app/_components/form/draft";
import { REVIEW, useSteps } from "#app/_components/wizard/use-steps";
import { asList } from "#base/json";
import { sequenceUrls } from "#catalogues/sequences/addresses";
import { Banner } from "#components/banner";
import { ErrorSummary } from "#components/form/error-summary";
import { focusControl } from "#components/form/field-frame";
import { fieldId } from "#components/form/text-field";
import { InBrowser } from "#components/in-browser";
import type { Sent } from "#components/progress-bar";
import { UploadProgress } from "#components/progress-bar";
import { KeptNote, StepButtons, StepFrame } from "#components/wizard/step-frame";
import { callProtocol } from "../editing/protocol";
import {
  DATA,
  type Files,
  isTyped,
  NEW_GROUP,
  organismOf,
  type Problem,
  problemsIn,
  RELEASE,
  type Setup,
  send,
  WHOSE,
} from "./answers";
import { DataQuestions, ReleaseQuestions, WhoseQuestions } from "./questions";
import { Summary } from "./summary";

const headingOf = ({ revising }: Setup) => (revising ? "Revise sequences" : "New sequences");

function useAnswers(given: Setup) {
  const [groups, setGroups] = useState(given.groups);
  const [files, setFiles] = useState<Files>({});
  const group =
    groups.length === 1 ? groups[0]?.id : groups.length === 0 && !given.revising && NEW_GROUP;
  const form = useKeptTexts(
    draftKey(given.user, "Sequence", given.revising ? "revise" : "new"),
    { group: group || "", way: "files", terms: "OPEN", restrictedUntil: given.restriction.max },
    given.asked ? { organism: given.asked } : {},
  );

  /** Returns what went wrong, if anything did. */
  async function createGroup(): Promise<Problem | undefined> {
    const { groupName = "", institution, contactEmail } = form.values;
    const { body, problem } = await callProtocol<{ groupId: number }>("POST", "/groups", {
      groupName,
      institution,
      contactEmail,
    });
    if (problem) return { message: problem.message };
    const id = String(body?.groupId);
    setGroups([...groups, { id, name: groupName }]);
    form.set("group", id);
    return undefined;
  }

  return { setup: { ...given, groups }, values: form.values, files, form, setFiles, createGroup };
}

function Steps({ setup: given }: { setup: Setup }) {
  const router = useRouter();
  const answers = useAnswers(given);
  const { setup, form, files } = answers;
  const organism = organismOf(answers);
  const steps = useSteps([WHOSE, DATA, RELEASE], WHOSE);
  const { step } = steps;
  const [problems, setProblems] = useState<Problem[]>([]);
  const [busy, setBusy] = useState(false);
  const [sent, setSent] = useState<Sent>();
  const errors = Object.fromEntries(problems.map(({ name = "", message }) => [name, message]));

  // biome-ignore lint/correctness/useExhaustiveDependencies: a new list moves the focus, so only a new report may make one
  const mistakes = useMemo(
    () =>
      problems.map(({ name, message, step: place }) => ({
        message,
        target: name && fieldId(name),
        go: name && place && place !== step ? () => steps.go(place, fieldId(name)) : undefined,
      })),
    [problems],
  );

  async function finish(): Promise<Problem | undefined> {
    if (!organism) return undefined;
    setSent({ done: 0, total: 0 });
    const { body, problem } = await send(answers, organism, (done, total) =>
      setSent({ done, total }),
    );
    if (problem) {
      setSent(undefined);
      const aboutFile = problem.field?.endsWith("File") && !isTyped(answers);
      return { message: problem.message, ...(aboutFile && { step: DATA, name: problem.field }) };
    }
    form.forget();
    router.replace(
      sequenceUrls.review({ organism: organism.key, received: String(asList(body).length) }),
    );
    return undefined;
  }

  async function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    if (busy || sent) return;
    const found = problemsIn(answers).filter((problem) => step === REVIEW || problem.step === step);
    setProblems(found);
    if (found.length > 0) return;
    setBusy(true);
    const refused =
      step === REVIEW
        ? await finish()
        : step === WHOSE && form.values.group === NEW_GROUP && (await answers.createGroup());
    setBusy(false);
    if (refused) setProblems([refused]);
    else if (step !== REVIEW) steps.go(steps.next);
  }

  const shared = { setup, form, errors };
  return (
    <StepFrame
      steps={steps}
      heading={headingOf(setup)}
      onArrive={() => (steps.changing ? focusControl(steps.changing) : setProblems([]))}
    >
      <div className="mb-6 empty:hidden">
        {mistakes.every(({ go }) => !go || step === REVIEW) && <ErrorSummary mistakes={mistakes} />}
      </div>
      <form noValidate onSubmit={onSubmit} className="card space-y-7 p-5 sm:p-8">
        {step === WHOSE && <WhoseQuestions {...shared} />}
        {step === DATA &&
          (organism ? (
            <DataQuestions
              {...shared}
              organism={organism}
              files={files}
              onFiles={answers.setFiles}
            />
          ) : (
            <Banner>Go back and choose an organism first.</Banner>
          ))}
        {step === RELEASE && <ReleaseQuestions {...shared} />}
        {step === REVIEW && <Summary answers={answers} onChange={steps.go} />}
        <UploadProgress sent={sent} afterwards="Uploaded. Making the entries…" />
        <StepButtons
          steps={steps}
          waiting={busy || sent !== undefined}
          final={setup.revising ? "Submit the revisions" : "Submit the sequences"}
        />
      </form>
      <KeptNote kept={form.kept}>Files have to be chosen again after a reload.</KeptNote>
    </StepFrame>
  );
}

export function SequenceWizard({ setup }: { setup: Setup }) {
  return (
    <InBrowser heading={headingOf(setup)}>
      <Steps setup={setup} />
    </InBrowser>
  );
}
