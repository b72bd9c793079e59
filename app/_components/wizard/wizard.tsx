"use client";

import { ArrowLeft } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { Fragment, type SubmitEvent, useEffect, useMemo, useRef, useState } from "react";
import { ASSISTS } from "#app/_catalogues/assists";
import type { FormSetup } from "#core/forms/form";
import { inSentence } from "#core/text";
import { asText } from "#core/types/json";
import { urls } from "#core/urls";
import { Banner } from "../banner";
import { ErrorSummary } from "../form/error-summary";
import { focusControl } from "../form/field-frame";
import { CheckAnswers } from "./check-answers";
import { AnswersProvider } from "./create-in-place";
import { type Draft, draftKey, emptyDraft, loadDraft, removeDraft, useKeptDraft } from "./draft";
import { handOverKey } from "./issued-key";
import { HeadStart, PrefillOffer } from "./prefill-offer";
import { Progress } from "./progress";
import { Question } from "./question";
import { controlId, useAnswers } from "./use-answers";
import { useSending } from "./use-sending";
import { REVIEW, useSteps } from "./use-steps";

const PREFIX = "field";

interface Props {
  setup: FormSetup;
  heading: string;
}

function finalLabel({ reviewed, item, shape }: FormSetup): string {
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
  const assist = ASSISTS[setup.shape.name];
  const key = draftKey(setup.shape.name, setup.item?.uuid);
  const [openedAt] = useState(step.id);
  const [sent, setSent] = useState(false);
  const { kept, forget } = useKeptDraft(key, draft, answers);
  const title = useRef<HTMLHeadingElement>(null);
  const shown = useRef(step.id);

  // biome-ignore lint/correctness/useExhaustiveDependencies: runs on arriving at a step, not on each answer
  useEffect(() => {
    if (reviewing) sending.findSimilar();
    if (shown.current === step.id) return;
    shown.current = step.id;
    if (changing) return focusControl(controlId(PREFIX, changing));
    sending.clear();
    title.current?.focus({ preventScroll: true });
    window.scrollTo(0, 0);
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
    router.replace(setup.item ? `${urls.review(reference)}?saved` : urls.receipt(reference));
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
      <div className="mx-auto grid max-w-5xl items-start gap-x-12 gap-y-5 lg:grid-cols-[15rem_minmax(0,1fr)]">
        <Progress steps={steps} />
        <div>
          <p className="eyebrow mb-2">
            {heading} · Step {steps.index + 1} of {steps.all.length}
          </p>
          <h1 ref={title} tabIndex={-1} className="mb-6">
            {step.title}
          </h1>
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
            <div className="flex flex-wrap items-center gap-3 border-t border-line pt-6">
              <button
                type="submit"
                aria-disabled={waiting}
                className="button button-primary px-6 aria-disabled:opacity-60"
              >
                {reviewing ? finalLabel(setup) : "Continue"}
              </button>
              {steps.previous && (
                <button
                  type="button"
                  className="button"
                  onClick={() => steps.previous && steps.go(steps.previous)}
                >
                  <ArrowLeft aria-hidden className="size-4" />
                  Back
                </button>
              )}
              {setup.savesDrafts && (
                <button
                  type="button"
                  className="link py-2 text-sm sm:ml-auto"
                  onClick={() => !sent && finish(true)}
                >
                  Save to my account and finish later
                </button>
              )}
            </div>
          </form>
          <p className="mt-3 text-sm text-muted">
            {setup.item && (
              <>
                <Link href={urls.editJson(setup.item.reference)} prefetch={false} className="link">
                  Edit JSON
                </Link>{" "}
                instead.{" "}
              </>
            )}
            {kept
              ? "Your answers are kept in this browser for seven days as you type."
              : "This browser does not let us keep your answers. Do not close the page before you finish."}
          </p>
        </div>
      </div>
    </AnswersProvider>
  );
}

/** The form of any type: its steps, then a review. It starts once the browser's draft has been read. */
export function Wizard({ setup, heading }: Props) {
  const key = draftKey(setup.shape.name, setup.item?.uuid);
  const tag = setup.item?.tag;
  const [start, setStart] = useState<{ draft: Draft; tag?: string }>();
  useEffect(() => setStart({ draft: loadDraft(key) ?? emptyDraft(), tag }), [key, tag]);
  if (!start || start.tag !== tag) {
    return (
      <div className="mx-auto min-h-96 max-w-5xl space-y-4">
        <h1 className="sr-only">{heading}</h1>
        <noscript>
          <Banner tone="warning" title="This form needs JavaScript">
            Scripts can submit through the API.
          </Banner>
        </noscript>
      </div>
    );
  }
  const discard = () => {
    if (!window.confirm("Discard the answers that you have not submitted?")) return;
    removeDraft(key);
    window.history.replaceState(null, "", window.location.pathname);
    setStart({ draft: emptyDraft(), tag });
  };
  return (
    <Steps
      key={start.draft.token}
      setup={setup}
      heading={heading}
      draft={start.draft}
      discard={discard}
    />
  );
}
