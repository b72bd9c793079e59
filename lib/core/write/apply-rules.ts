// Fourth stage of a write: with links known, find what changed and apply the rules that remain.

import { forbidden } from "#base/errors";
import { asText, isSame } from "#base/json";
import { inSentence } from "#base/text";
import { type Caller, isAdministrator } from "../access/caller";
import { grantsWithin } from "../access/grants";
import { passes } from "../access/policy";
import { diff } from "../records/history";
import { isCreation, type Plan, type WriteOptions } from "../types/change";
import { defaultOf, findMissing } from "../types/check";
import { fieldList, type Linked } from "../types/shape";
import { following } from "../types/values";
import { stateOf } from "../types/workflow";
import { linkedIn, scopeOf, type Targets } from "./resolve-links";

const hasProblem = ({ problems }: Plan, name: string) =>
  problems.some(({ path }) => path[0] === name);

function refuseGuarded(plan: Plan, caller: Caller): void {
  const { type, before, after } = plan;
  for (const [name, field] of fieldList(type.fields)) {
    if (!field.guarded || hasProblem(plan, name)) continue;
    const unasked = field.serverDefault === "caller" ? caller.user?.uuid : defaultOf(field);
    if (
      isSame(
        after.properties[name],
        before ? (before.properties[name] ?? defaultOf(field)) : unasked,
      )
    )
      continue;
    plan.problems.push({
      path: [name],
      message: `Only an administrator may set ${inSentence(field.label)}`,
    });
  }
}

/** Placing an item in a scope takes the right to create there. */
function settleScope(plan: Plan, caller: Caller, targets: Targets): void {
  const { type, before, after } = plan;
  const target = targets.get(scopeOf(plan) ?? "");
  after.scope_id = type.members ? after.item_id : (target?.item.item_id ?? null);
  if (type.scope && !type.members && after.scope_id !== before?.scope_id)
    after.grants = grantsWithin(after, target?.version);
  if ((before && before.scope_id === after.scope_id) || passes(type.policy.create, caller, after))
    return;
  const field = type.scope && type.fields[type.scope];
  if (!type.scope || !field) throw forbidden(`You may not create this ${inSentence(type.title)}.`);
  if (target || (after.properties[type.scope] === undefined && !field.required)) {
    plan.problems.push({
      path: [type.scope],
      message: `You may not submit for this ${inSentence(field.label)}`,
    });
  }
}

function settleSubject({ type, after }: Plan, targets: Targets): void {
  if (!type.about) return;
  const target = targets.get(asText(after.properties[type.about]));
  // A link that stays may lead to what the caller can no longer read.
  if (target && target.item.item_id === after.subject_id) return;
  after.subject_id = target?.item.item_id ?? null;
  after.subject = target?.version;
}

export function settleEdit(plan: Plan, caller: Caller, targets: Targets): void {
  const { type, before, after } = plan;
  if (before) plan.changes = diff(type.fields, before.properties, after.properties);
  if (!isAdministrator(caller)) refuseGuarded(plan, caller);
  settleSubject(plan, targets);
  settleScope(plan, caller, targets);
}

/** What an item lacked before does not stand in the way of an edit, only of a step that validates. */
function excusedFields({ type, before, change, transition }: Plan, linked: Linked): string[] {
  if (isCreation(change)) return change.excused ?? [];
  if (!before || transition?.validates) return [];
  return findMissing(type.fields, { values: before.properties, problems: [] }, linked).map(
    ({ path }) => String(path[0]),
  );
}

export function applyRules(
  plan: Plan,
  caller: Caller,
  targets: Targets,
  options: WriteOptions,
): void {
  const { type, after, problems } = plan;
  if (options.skipRules && isAdministrator(caller)) return;
  const linked = linkedIn(targets);
  const missing = findMissing(type.fields, { values: after.properties, problems }, linked);
  // Even a draft must say whose it is.
  const incomplete = stateOf(type.workflow, after.status).incomplete;
  const excused = excusedFields(plan, linked);
  problems.push(
    ...missing.filter(({ path: [name] }) =>
      incomplete ? name === type.scope : !excused.includes(String(name)),
    ),
  );
  if (!incomplete && problems.length === 0)
    problems.push(...(type.check?.(after.properties, following(linked)) ?? []));
}
