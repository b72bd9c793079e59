// Decides which version a write lands in, and which state that version ends in.

import { forbidden, notFound, Refusal } from "#base/errors";
import { isSame } from "#base/json";
import { inSentence, quoted } from "#base/text";
import { type Caller, isAdministrator } from "../access/caller";
import { mayEdit, mayRemove, passes } from "../access/policy";
import type { Tx } from "../site";
import type { FieldChange } from "../types/change";
import { isCreation, type Plan, type WriteOptions } from "../types/change";
import { mayDiscard, reasonRequest, subjectOf } from "../types/transitions";
import type { Version } from "../types/version";
import { findValues } from "../types/walk";
import { DELETED, stateOf, statusOf, type Transition } from "../types/workflow";

export const LONGEST_NOTE = 5000;

const actionOf = ({ change }: Plan) => (isCreation(change) ? undefined : change.action);

function candidatesOf(plan: Plan): Transition[] {
  const action = actionOf(plan);
  return plan.type.workflow.transitions.filter(({ name, to }) =>
    action ? name === action : to === plan.requestedStatus,
  );
}

export function validatesOnTheWay(plan: Plan): boolean {
  return candidatesOf(plan).some(({ validates }) => validates);
}

function openNextVersion({ after, type, highest = 0 }: Plan): void {
  Object.assign(after, {
    number: Math.max(after.number, highest) + 1,
    revision: 1,
    status: stateOf(type.workflow, after.status).next ?? type.workflow.initial,
    released_at: null,
    sheets: {},
  });
}

function enter(plan: Plan, status: string, action?: string): void {
  const { after, type } = plan;
  const from = after.status;
  const { released } = stateOf(type.workflow, status);
  if (after.released_at && !released) openNextVersion(plan);
  after.status = status;
  if (released) after.released_at ??= after.updated_at;
  if (action) plan.events.push({ action, from, to: status });
}

const insists = ({ change }: Plan) => !isCreation(change) && change.newVersion === true;

/** Whether an edit with these changes lands in a new version. */
export function opensNext(plan: Plan, changes: FieldChange[]): boolean {
  const { type, before, after } = plan;
  if (!before || (changes.length === 0 && !insists(plan))) return false;
  if (before.released_at || type.versioning !== "every-upload") return before.released_at !== null;
  const filesOf = ({ properties }: Version) =>
    findValues(type.fields, properties, "file").map(({ value }) => value);
  const had = filesOf(before);
  return insists(plan) || filesOf(after).some((file) => !had.some((old) => isSame(old, file)));
}

function landEdit(plan: Plan, caller: Caller): void {
  const { type, before, after, changes } = plan;
  if (!before || (changes.length === 0 && !insists(plan))) return;
  if (opensNext(plan, changes)) openNextVersion(plan);
  const { trusted, exempt } = type.workflow;
  const unreviewed =
    (trusted && passes(trusted, caller, before)) ||
    (changes.length > 0 && changes.every(({ field }) => exempt?.includes(field)));
  if (before.released_at && unreviewed) enter(plan, before.status);
  plan.events.push({ action: "edit", from: before.status, to: after.status });
}

function setDeleted(plan: Plan, caller: Caller, deleted: boolean): void {
  const { type, after } = plan;
  const discards = deleted && plan.requestedStatus === DELETED && mayDiscard(type, caller, after);
  if (!discards && !mayRemove(type, caller, after))
    throw forbidden(
      `You may not ${deleted ? "delete" : "restore"} this ${inSentence(type.title)}.`,
    );
  if (after.deleted === deleted) return;
  const from = statusOf(after);
  after.deleted = deleted;
  plan.events.push({ action: deleted ? "delete" : "restore", from, to: statusOf(after) });
}

function chooseTransition(plan: Plan, caller: Caller): Transition {
  const { type, after } = plan;
  const noun = inSentence(type.title);
  const subject = (transition: Transition) =>
    subjectOf(transition, after, plan.changes.length > 0 ? undefined : plan.released);
  const candidates = candidatesOf(plan);
  const action = actionOf(plan);
  if (action && candidates.length === 0)
    throw notFound(`${type.plural} have no action ${quoted(action)}.`);
  const allowed = candidates.filter((transition) =>
    passes(transition.who, caller, subject(transition)),
  );
  if (allowed.length === 0 && (candidates.length > 0 || !mayEdit(type, caller, after))) {
    throw forbidden(`You may not do that to this ${noun}.`);
  }
  const transition = allowed.find(
    (candidate) => !after.deleted && candidate.from.includes(subject(candidate).status),
  );
  if (!transition) {
    const state = inSentence(stateOf(type.workflow, statusOf(after)).label);
    const outcome = allowed[0]?.done ?? `set to ${plan.requestedStatus}`;
    throw new Refusal(
      409,
      `This ${noun} is ${state}${state === outcome ? " already" : `, so it cannot be ${outcome}`}.`,
    );
  }
  const target = subject(transition);
  if (target.number !== after.number) {
    plan.before = target;
    plan.after = { ...target, revision: target.revision + 1, updated_at: after.updated_at };
  }
  return transition;
}

async function takeTransition(tx: Tx, plan: Plan, caller: Caller): Promise<void> {
  const transition = chooseTransition(plan, caller);
  const obstacle = await transition.guard?.(tx, plan.after);
  if (obstacle) throw new Refusal(409, obstacle);
  if (transition.reason === "required" && !plan.reason) {
    plan.problems.push({
      path: ["reason"],
      message: reasonRequest(transition),
    });
  }
  if ((plan.reason?.length ?? 0) > LONGEST_NOTE) {
    plan.problems.push({
      path: ["reason"],
      message: `The reason must be at most ${LONGEST_NOTE} characters`,
    });
  }
  plan.transition = transition;
  // Releasing an edit must not undo a withdrawal; that takes a step of its own.
  const releases = !plan.after.released_at && stateOf(plan.type.workflow, transition.to).released;
  enter(plan, (releases && plan.released?.status) || transition.to, transition.name);
}

async function moveToRequested(
  tx: Tx,
  plan: Plan,
  caller: Caller,
  status: string,
  options: WriteOptions,
) {
  const { type, before, after } = plan;
  if (status === DELETED) return setDeleted(plan, caller, true);
  if (after.deleted) setDeleted(plan, caller, false);
  if (status === after.status) return;
  if (!before && stateOf(type.workflow, status).incomplete) return enter(plan, status);
  if (options.importing && isAdministrator(caller))
    return enter(plan, status, before && "set-status");
  return takeTransition(tx, plan, caller);
}

/** A status that merely comes back with an edit frame asks for nothing, even if a first try has since opened a version. */
function isSentBack(plan: Plan, caller: Caller): boolean {
  const { before, released, requestedStatus, editing } = plan;
  if (!before) return false;
  if (requestedStatus === statusOf(before)) return true;
  return (
    editing &&
    !before.deleted &&
    requestedStatus === released?.status &&
    !candidatesOf(plan).some(({ who }) => passes(who, caller, before))
  );
}

export async function advance(
  tx: Tx,
  plan: Plan,
  caller: Caller,
  options: WriteOptions,
): Promise<void> {
  const { type, before, requestedStatus } = plan;
  const action = actionOf(plan);
  if (!before) enter(plan, type.workflow.initial);
  landEdit(plan, caller);
  if (action === "delete" || action === "restore") setDeleted(plan, caller, action === "delete");
  else if (action) await takeTransition(tx, plan, caller);
  else if (requestedStatus && !isSentBack(plan, caller)) {
    await moveToRequested(tx, plan, caller, requestedStatus, options);
  } else if (before && !mayEdit(type, caller, before))
    throw forbidden(`You may not change this ${inSentence(type.title)}.`);
  if (!before)
    plan.events.unshift({
      action: "create",
      from: null,
      to: plan.events[0]?.from ?? plan.after.status,
    });
}
