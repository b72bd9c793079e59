// Which step is showing. It is in the address, so that reload and the browser's Back button work.
import { useEffect, useState } from "react";
import type { Step } from "#core/types/shape";

export const REVIEW: Step = { id: "review", title: "Check your answers", fields: [] };

/** Followed here, because the router's own copy can miss a change that follows a reload and Back. */
function useQuery() {
  const [query, setQuery] = useState(window.location.search);
  useEffect(() => {
    const follow = () => setQuery(window.location.search);
    window.addEventListener("popstate", follow);
    return () => window.removeEventListener("popstate", follow);
  }, []);
  function push(next: string) {
    window.history.pushState(null, "", next);
    setQuery(next);
  }
  return [new URLSearchParams(query), push] as const;
}

export function useSteps(steps: Step[], first: Step) {
  const [parameters, push] = useQuery();
  const all = [...steps, REVIEW];
  const step = all.find(({ id }) => id === parameters.get("step")) ?? first;
  const index = all.findIndex(({ id }) => id === step.id);
  /** The field whose Change link led here. Continue then goes straight back to the review. */
  const changing = parameters.get("change");
  const hrefOf = ({ id }: Step, change?: string) =>
    `?${new URLSearchParams({ step: id, ...(change && { change }) })}`;
  const stepOf = (field: string) => steps.find(({ fields }) => fields.includes(field)) ?? REVIEW;
  const go = (to: Step, change?: string) => push(hrefOf(to, change));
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
