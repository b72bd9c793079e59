// The wizard's talk with the server: checking answers on the way, and sending them at the end.
import { useRef, useState } from "react";
import type { Outcome } from "#app/_server/forms";
import type { Similar } from "#core/records/similar";
import { callAction } from "../form/call-action";
import { checkAction, submitAction } from "./actions";
import type { Answers, FieldProblem } from "./use-answers";

export type Sent = Awaited<ReturnType<typeof submitAction>>;

const NO_PROBLEMS: FieldProblem[] = [];

export function useSending(answers: Answers, token: string) {
  const { setup, shape, form } = answers;
  const [problems, setProblems] = useState(NO_PROBLEMS);
  const [stale, setStale] = useState(false);
  const [similar, setSimilar] = useState<Similar[]>([]);
  const [busy, setBusy] = useState(false);
  // State changes too late to stop the second click of a double click.
  const working = useRef(false);

  const submission = (asDraft?: boolean) =>
    JSON.stringify({
      type: shape.name,
      item: setup.item,
      token,
      signedIn: setup.user !== undefined,
      values: answers.toSend(),
      asDraft,
      proposes: setup.proposes,
    });

  function report(found: FieldProblem[]): boolean {
    answers.showProblems(found);
    setProblems(found.length > 0 ? found : NO_PROBLEMS);
    return found.length === 0;
  }

  function problemsOf({ refusal }: Outcome): FieldProblem[] {
    setStale(refusal?.code === 412);
    if (!refusal) return [];
    return refusal.problems.length > 0
      ? refusal.problems
      : [{ field: "", message: refusal.message }];
  }

  async function exclusively<T>(work: () => Promise<T>): Promise<T | undefined> {
    if (working.current || busy) return undefined;
    working.current = true;
    setBusy(true);
    try {
      return await work();
    } finally {
      working.current = false;
      setBusy(false);
    }
  }

  async function askServer(): Promise<FieldProblem[]> {
    const outcome = await callAction(() => checkAction(submission()));
    setSimilar(outcome.similar ?? []);
    return outcome.refusal?.problems ?? [];
  }

  return {
    problems,
    stale,
    similar,
    busy,
    setBusy,
    clear: () => report([]),
    findSimilar: () => void askServer(),
    /** A server that cannot be reached holds nobody up here; it has the last word at the end. */
    checkStep: (names: string[]) =>
      exclusively(async () => {
        const found = (await form.trigger(names)) ? await askServer() : answers.problems();
        return report(found.filter(({ field }) => names.includes(field)));
      }),
    send: (asDraft?: boolean) =>
      exclusively(async () => {
        if (!asDraft && !report(answers.problems())) return undefined;
        const outcome = await callAction(() => submitAction(submission(asDraft)));
        return report(problemsOf(outcome)) ? outcome : undefined;
      }),
  };
}
