"use client";

// What every wizard has around its questions.
import { ArrowLeft } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";
import { Progress } from "./progress";
import { REVIEW, type Steps } from "./use-steps";

interface Props {
  steps: Steps;
  heading: string;
  /** Runs when another step is shown. If a Change link led there, this moves the focus. */
  onArrive(): void;
  children: ReactNode;
}

export function StepFrame({ steps, heading, onArrive, children }: Props) {
  const { step, changing } = steps;
  const title = useRef<HTMLHeadingElement>(null);
  const shown = useRef(step.id);
  useEffect(() => {
    if (shown.current === step.id) return;
    shown.current = step.id;
    onArrive();
    if (changing) return;
    title.current?.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  });
  return (
    <div className="mx-auto grid max-w-5xl items-start gap-x-12 gap-y-5 lg:grid-cols-[15rem_minmax(0,1fr)]">
      {/* Names the step, and stands even when the router drops the page's own after a reload and Back. */}
      <title>{`${step.title} · ${heading}`}</title>
      <Progress steps={steps} />
      <div className="min-w-0">
        <p className="eyebrow mb-2">
          {heading} · Step {steps.index + 1} of {steps.all.length}
        </p>
        <h1 ref={title} tabIndex={-1} className="mb-6">
          {step.title}
        </h1>
        {children}
      </div>
    </div>
  );
}

export function StepButtons({
  steps,
  waiting,
  final,
  children,
}: {
  steps: Steps;
  waiting: boolean;
  final: string;
  children?: ReactNode;
}) {
  const { step, previous, go } = steps;
  return (
    <div className="flex flex-wrap items-center gap-3 border-t border-line pt-6">
      <button type="submit" aria-disabled={waiting} className="button button-primary px-6">
        {step === REVIEW ? final : "Continue"}
      </button>
      {previous && (
        <button type="button" className="button" onClick={() => go(previous)}>
          <ArrowLeft aria-hidden className="size-4" />
          Back
        </button>
      )}
      {children}
    </div>
  );
}

export function KeptNote({ kept, children }: { kept: boolean; children?: ReactNode }) {
  return (
    <p className="mt-3 text-sm text-muted">
      {kept
        ? "Your answers are kept in this browser for seven days as you type."
        : "This browser does not let us keep your answers. Do not close the page before you finish."}{" "}
      {children}
    </p>
  );
}
