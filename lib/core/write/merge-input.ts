// Second stage of a write: put the input together with what is stored, and judge each value.

import { own } from "#base/collections";
import { type Json, type Properties, pick, valuesAt } from "#base/json";
import { type Caller, isAdministrator } from "../access/caller";
import { fieldFilter } from "../access/policy";
import type { Tx } from "../site";
import { type Input, isCreation, type Plan } from "../types/change";
import { checkValues, cleanValue } from "../types/check";
import type { ItemType } from "../types/item-type";
import { IDENTITY, readIdentity } from "./identity";
import { validatesOnTheWay } from "./take-step";

/** What the object frame adds to every item. */
export const ALWAYS_CALCULATED = [
  "@id",
  "@type",
  "@context",
  "title",
  "display_title",
  "version",
  "date_modified",
];

export function isCalculated(type: ItemType, name: string): boolean {
  const field = own(type.fields, name);
  if (field) return field.computed !== undefined;
  return (
    ALWAYS_CALCULATED.includes(name) ||
    Boolean(own(type.calculated, name) ?? own(type.sheets, name))
  );
}

function splitInput(plan: Plan, caller: Caller) {
  const { type, before } = plan;
  const identity: Record<string, Json | undefined> = {};
  const given: [string, unknown][] = [];
  const sees = fieldFilter(type, caller, before ?? plan.after);
  for (const [name, value] of Object.entries(plan.change.input ?? {})) {
    const visibility = own(type.fields, name)?.visibility;
    if (IDENTITY.includes(name)) identity[name] = cleanValue(value);
    else if (isCalculated(type, name)) {
      plan.problems.push({
        path: [name],
        message: `${name} is calculated, and cannot be submitted`,
      });
    } else if ((visibility === "curators" || visibility === "administrators") && !sees(name)) {
      plan.problems.push({ path: [name], message: `Only ${visibility} may set ${name}` });
    } else given.push([name, value]);
  }
  return { identity, given: Object.fromEntries(given) };
}

function refuseCalculatedParts({ type, problems }: Plan, given: Input): void {
  for (const name of Object.keys(type.calculated).filter((key) => key.includes("."))) {
    if (cleanValue(valuesAt(given as Json, name)) === undefined) continue;
    problems.push({
      path: name.split("."),
      message: `${name} is calculated, and cannot be submitted`,
    });
  }
}

/** A replacement keeps what its caller could not have sent back. */
function keptProperties({ type, before, change }: Plan, caller: Caller): Properties {
  if (!before) return {};
  if (isCreation(change) || !change.replace) return before.properties;
  const sees = fieldFilter(type, caller, before);
  return pick(before.properties, (name) => {
    const field = type.fields[name];
    return (
      field !== undefined &&
      (!sees(name) ||
        field.serverDefault !== undefined ||
        (field.guarded === true && !isAdministrator(caller)))
    );
  });
}

async function serverDefaults(
  tx: Tx,
  caller: Caller,
  type: ItemType,
  plans: Plan[],
): Promise<Properties> {
  const { user } = caller;
  const filled = Object.entries(type.fields).filter(
    ([, field]) => field.serverDefault === "caller",
  );
  return {
    ...(user && Object.fromEntries(filled.map(([name]) => [name, user.uuid]))),
    ...(await type.defaults?.(tx, caller, (name) =>
      plans.some(({ change }) => cleanValue(change.input?.[name]) === undefined),
    )),
  };
}

export async function mergeInput(tx: Tx, caller: Caller, plans: Plan[]): Promise<void> {
  const defaults = new Map<ItemType, Properties>();
  for (const plan of plans) {
    const { type, before } = plan;
    const { identity, given } = splitInput(plan, caller);
    readIdentity(plan, caller, identity);
    refuseCalculatedParts(plan, given);
    plan.validating ||= validatesOnTheWay(plan);
    if (!plan.validating) continue;
    const merged: Input = {
      ...keptProperties(plan, caller),
      ...given,
      ...(!isCreation(plan.change) && plan.change.computed),
    };
    if (!before) {
      if (!defaults.has(type)) defaults.set(type, await serverDefaults(tx, caller, type, plans));
      for (const [name, value] of Object.entries(defaults.get(type) ?? {}))
        merged[name] = cleanValue(merged[name]) ?? value;
    }
    const { values, problems } = checkValues(type.fields, merged, before?.properties);
    plan.problems.push(...problems);
    if (plan.editing) plan.after.properties = values;
  }
}
