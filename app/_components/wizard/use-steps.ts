// Which step is showing. It is in the address, so that reload and the browser's Back button work.
import { useSearchParams } from "next/navigation";
import type { Step } from "#core/types/shape";

export const REVIEW: Step = { id: "review", title: "Check your answers", fields: [] };

export function useSteps(steps: Step[], first: Step) {
  const parameters = useSearchParams();
  const all = [...steps, REVIEW];
  const step = all.find(({ id }) => id === parameters.get("step")) ?? first;
  const index = all.findIndex(({ id }) => id === step.id);
  /** The field whose Change link led here. Continue then goes straight back to the review. */
  const changing = parameters.get("change");
  const hrefOf = ({ id }: Step, change?: string) =>
    `?${new URLSearchParams({ step: id, ...(change && { change }) })}`;
  const stepOf = (field: string) => steps.find(({ fields }) => fields.includes(field)) ?? REVIEW;
  const go = (to: Step, change?: string) => window.history.pushState(null, "", hrefOf(to, change));
  return {
    all,
    step,
    index,
    changing,
    go,
    hrefOf,
    next: (!changing && all[index + 1]) || REVIEW,
    previous: changing ? REVIEW : all[index - 1],
    hrefFor: (field: string) => hrefOf(stepOf(field), field),
    change: (field: string) => go(stepOf(field), field),
  };
}

export type Steps = ReturnType<typeof useSteps>;
