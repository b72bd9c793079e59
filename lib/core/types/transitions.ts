import type { Caller } from "../access/caller";
import { mayEdit, passes } from "../access/policy";
import type { ItemType } from "./item-type";
import type { Version } from "./version";
import { stateOf, type Transition } from "./workflow";

/** The version that a transition acts on. */
export const subjectOf = (
  transition: Transition,
  version: Version,
  released: Version | undefined,
) => (transition.onReleased && released) || version;

/** The transitions that the caller could take now. `released` is the newest released version. */
export function availableTransitions(
  type: ItemType,
  caller: Caller,
  version: Version,
  released?: Version,
): Transition[] {
  if (version.deleted || !version.latest) return [];
  return type.workflow.transitions.filter((transition) => {
    const subject = subjectOf(transition, version, released);
    return transition.from.includes(subject.status) && passes(transition.who, caller, subject);
  });
}

/** Whoever can edit an item may take back a mistake, as long as nobody can have cited it. */
export const mayDiscard = (type: ItemType, caller: Caller, version: Version) =>
  version.number === 1 &&
  !version.deleted &&
  stateOf(type.workflow, version.status).discardable === true &&
  mayEdit(type, caller, version);

export const reasonRequest = ({ notify }: Pick<Transition, "notify">) =>
  notify?.includes("submitter")
    ? "Give a reason, so that the submitter knows what to do"
    : "Give a reason";

/** What a browser needs to know of a transition. */
export function buttonOf({ name, label, done, reason, warning, cascades, notify }: Transition) {
  return { name, label, done, reason, warning, cascades, notify };
}

export type ActionButton = ReturnType<typeof buttonOf>;
