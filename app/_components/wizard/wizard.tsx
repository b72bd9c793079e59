"use client";

import { useRouter } from "next/navigation";
import { Fragment, type SubmitEvent, use, useEffect, useMemo, useState } from "react";
import { asText } from "#base/json";
import { inSentence } from "#base/text";
import { urls } from "#base/urls";
import type { FormSetup } from "#features/forms/form";
import { Banner } from "../banner";
import {
  type Draft,
  draftKey,
  emptyDraft,
  hasSignedDraft,
  loadDraft,
  removeDraft,
  useKeptDraft,
} from "../form/draft";
import { ErrorSummary } from "../form/error-summary";
import { focusControl } from "../form/field-frame";
import { NotYetShown } from "../in-browser";
import { Link } from "../link";
import { CheckAnswers } from "./check-answers";
import { AnswersProvider } from "./create-in-place";
import { FormKitContext, type LoadFormKit, useFormKit } from "./form-kit";
import { handOverKey } from "./issued-key";
import { HeadStart, PrefillOffer } from "./prefill-offer";
import { Question } from "./question";
import { KeptNote, StepButtons, StepFrame } from "./step-frame";
import { controlId, useAnswers } from "./use-answers";
import { useSending } from "./use-sending";
import { REVIEW, useSteps } from "./use-steps";

const PREFIX = "field";

interface Props {
  setup: FormSetup;
  heading: string;
}

function finalLabel({ reviewed, proposes, item, shape }: FormSetup): string {
  if (proposes) return "Propose the correction";
  if (reviewed) return "Submit for review";
  return item ? "Save the changes" : `Create the ${inSentence(shape.title)}`;
}

function Steps({ setup, heading, draft, discard }: Props & { draft: Draft; discard(): void }) {
  const router = useRouter();
  const answers = useAnswers(setup, draft);
  const sending = useSending(answers, draft.token);
  const asked = (answers.shape.steps ?? []).filter(({ fields }) =>
    fields.some((name) => name in answers.fields),
  );
  // An edit starts from the answers as they stand, each with its Change link.
  const steps = useSteps(asked, (setup.item && asked.length > 1 ? undefined : asked[0]) ?? REVIEW);
  const { step, changing } = steps;
  const reviewing = step === REVIEW;
  const assist = use(FormKitContext).assists?.[setup.shape.name];
  const key = draftKey(setup.user, setup.shape.name, setup.item?.uuid);
  const [openedAt] = useState(step.id);
  const [sent, setSent] = useState(false);
  const { kept, forget } = useKeptDraft(key, draft, answers);

  // biome-ignore lint/correctness/useExhaustiveDependencies: runs on arriving at a step, not on each answer
  useEffect(() => {
    if (reviewing) sending.findSimilar();
  }, [step.id]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: a new list moves the focus, so only a new report may make one
  const mistakes = useMemo(
    () =>
      sending.problems.map(({ field, message }) => ({
        message,
        target: field in answers.fields ? controlId(PREFIX, field) : undefined,
        go: step.fields.includes(field) ? undefined : () => steps.change(field),
      })),
    [sending.problems],
  );

  async function finish(asDraft?: boolean) {
    const { reference, key: issued } = (await sending.send(asDraft)) ?? {};
    if (!reference) return;
    setSent(true);
    forget();
    if (issued) handOverKey(reference, issued);
    const receipt = !setup.item || setup.proposes;
    router.replace(receipt ? urls.receipt(reference) : `${urls.review(reference)}?saved`);
  }

  async function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    if (sent) return;
    if (reviewing) await finish();
    else if (await sending.checkStep(step.fields)) steps.go(steps.next);
  }

  const waiting = sending.busy || sent;
  return (
    <AnswersProvider answers={answers} prefix={PREFIX} setBusy={sending.setBusy}>
      <StepFrame
        steps={steps}
        heading={heading}
        onArrive={() => (changing ? focusControl(controlId(PREFIX, changing)) : sending.clear())}
      >
        <div className="mb-6 space-y-4 empty:hidden">
          {(reviewing || !changing || mistakes.every(({ go }) => !go)) && (
            <ErrorSummary mistakes={mistakes}>
              {sending.stale && (
                <button
                  type="button"
                  className="button button-small"
                  onClick={() => router.refresh()}
                >
                  Load the latest version and keep my changes
                </button>
              )}
            </ErrorSummary>
          )}
          {!setup.user && hasSignedDraft(key) && (
            <Banner title="This browser has answers that were given while signed in">
              <Link href={urls.signIn(location.pathname + location.search)} className="link">
                Sign in to get them back
              </Link>
            </Banner>
          )}
          {draft.savedAt && step.id === openedAt && mistakes.length === 0 && (
            <Banner>
              <p>
                Your earlier answers are here.{" "}
                <button type="button" className="link" onClick={discard}>
                  Discard them and start again
                </button>
              </p>
            </Banner>
          )}
        </div>
        {assist && !setup.item && steps.index === 0 && !changing && <HeadStart assist={assist} />}
        <form noValidate onSubmit={onSubmit} className="card space-y-7 p-5 sm:p-8">
          {step.intro && <p className="text-muted">{step.intro}</p>}
          {step.fields.map((name) => (
            <Fragment key={name}>
              <Question name={name} />
              {name === assist?.field && (
                <PrefillOffer assist={assist} text={asText(answers.values[name])} />
              )}
            </Fragment>
          ))}
          {reviewing && (
            <CheckAnswers
              steps={asked}
              similar={sending.similar}
              hrefFor={steps.hrefFor}
              onChange={steps.change}
            />
          )}
          <StepButtons steps={steps} waiting={waiting} final={finalLabel(setup)}>
            {setup.savesDrafts && (
              <button
                type="button"
                className="link py-2 text-sm sm:ml-auto"
                onClick={() => !sent && finish(true)}
              >
                Save to my account and finish later
              </button>
            )}
          </StepButtons>
        </form>
        <KeptNote kept={kept}>
          {setup.item && !setup.proposes && (
            <Link href={urls.editJson(setup.item.reference)} className="link">
              Edit JSON instead
            </Link>
          )}
        </KeptNote>
      </StepFrame>
    </AnswersProvider>
  );
}

/** The form of any type: its steps, then a review. It starts once the browser's draft has been read. */
export function Wizard({ setup, heading, kits }: Props & { kits: LoadFormKit[] }) {
  const kit = useFormKit(kits);
  const key = draftKey(setup.user, setup.shape.name, setup.item?.uuid);
  const tag = setup.item?.tag;
  const [start, setStart] = useState<{ draft: Draft; tag?: string }>();
  useEffect(() => setStart({ draft: loadDraft(key) ?? emptyDraft(), tag }), [key, tag]);
  if (!kit || !start || start.tag !== tag) return <NotYetShown heading={heading} />;
  const discard = () => {
    if (!window.confirm("Discard the answers that you have not submitted?")) return;
    removeDraft(key);
    window.history.replaceState(null, "", window.location.pathname);
    setStart({ draft: emptyDraft(), tag });
  };
  return (
    <FormKitContext value={kit}>
      <Steps
        key={start.draft.token}
        setup={setup}
        heading={heading}
        draft={start.draft}
        discard={discard}
      />
    </FormKitContext>
  );
}
