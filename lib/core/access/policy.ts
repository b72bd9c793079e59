import { sql } from "kysely";
import { groupBy } from "#base/collections";
import { type Properties, pick } from "#base/json";
import type { ItemType } from "../types/item-type";
import type { Visibility } from "../types/shape";
import { type Caller, isAdministrator, isCurator } from "./caller";
import {
  all,
  among,
  any,
  type Condition,
  type Facts,
  holds,
  negated,
  type SqlCondition,
  toSql,
} from "./condition";
import { administrators, type Rule } from "./rules";

const NOT_DELETED = negated({ flag: "deleted" });

/** Administrators pass every rule, and only they reach what is deleted. */
export function granted(rule: Rule, caller: Caller): Condition {
  return isAdministrator(caller) || all([NOT_DELETED, rule(caller)]);
}

export const passes = (rule: Rule, caller: Caller, facts: Facts) =>
  holds(granted(rule, caller), facts);

export const mayRead = (type: ItemType, caller: Caller, facts: Facts) =>
  passes(type.policy.read, caller, facts);

const isWritable = (type: ItemType, caller: Caller) =>
  !type.managed || Boolean(caller.system ?? caller.throughCatalogue);

export const isShared = (type: ItemType, facts: Facts) => holds(type.shared ?? false, facts);

export const mayPropose = (type: ItemType, caller: Caller, facts: Facts) =>
  caller.user !== undefined &&
  !type.off &&
  !facts.deleted &&
  isShared(type, facts) &&
  mayRead(type, caller, facts);

/** A shared entry that is in use takes more; see `store/in-use.ts`. */
export const mayEdit = (type: ItemType, caller: Caller, facts: Facts) =>
  caller.proposing
    ? mayPropose(type, caller, facts)
    : isWritable(type, caller) && passes(type.policy.edit, caller, facts);

export const mayRemove = (type: ItemType, caller: Caller, facts: Facts) =>
  passes(type.policy.remove ?? administrators, caller, facts);

export const mayDownload = ({ policy }: ItemType, caller: Caller, facts: Facts) =>
  !policy.download || passes(policy.download, caller, facts);

/** Whether there is any item of this type that the caller could create. */
export const mayCreate = (type: ItemType, caller: Caller) =>
  isWritable(type, caller) && granted(type.policy.create, caller) !== false;

export const mayList = ({ policy }: ItemType, caller: Caller) =>
  !policy.list || granted(policy.list, caller) !== false;

/** On which of a type's readable versions the caller sees the fields of this visibility. */
export function sees(type: ItemType, caller: Caller, visibility: Visibility = "public"): Condition {
  switch (visibility) {
    case "public":
      return true;
    case "users":
      return caller.user !== undefined || isAdministrator(caller);
    case "insiders":
      return granted(type.policy.insiders ?? type.policy.edit, caller);
    case "curators":
      return isCurator(caller);
    case "administrators":
      return isAdministrator(caller);
    case "sealed":
      return false;
  }
}

export const isInsider = (type: ItemType, caller: Caller, facts: Facts) =>
  holds(sees(type, caller, "insiders"), facts);

/** Tells, by name, whether the caller sees a field or a calculated property of one version. */
export function fieldFilter(type: ItemType, caller: Caller, facts: Facts) {
  return (name: string): boolean =>
    holds(sees(type, caller, (type.fields[name] ?? type.calculated[name])?.visibility), facts);
}

export function visibleProperties(
  type: ItemType,
  caller: Caller,
  version: Facts & { properties: Properties },
): Properties {
  return pick(version.properties, fieldFilter(type, caller, version));
}

/** One condition over several types, with those that agree sharing a branch. */
export function perType(types: ItemType[], conditionOf: (type: ItemType) => Condition): Condition {
  const branches = types.map((type) => ({ name: type.name, condition: conditionOf(type) }));
  const groups = [...groupBy(branches, ({ condition }) => JSON.stringify(condition)).values()];
  return any(
    groups.map((group) =>
      all([
        among(
          "type",
          group.map(({ name }) => name),
        ),
        group[0]?.condition ?? false,
      ]),
    ),
  );
}

export const readable = (types: ItemType[], caller: Caller) =>
  perType(types, (type) => granted(type.policy.read, caller));

/** True of exactly one version of each item that the caller may read: the newest such. */
export function newestReadable(types: ItemType[], caller: Caller, row: string): SqlCondition {
  const condition = readable(types, caller);
  const reviewed = types.filter(({ versioning }) => versioning !== "live");
  if (reviewed.length === 0) return toSql(condition, row);
  return sql`(${toSql(condition, row)} and (${sql.ref(`${row}.latest`)} or not ${sql.ref(`${row}.retracted`)} and not exists (
    select from versions newer
    where newer.item_id = ${sql.ref(`${row}.item_id`)} and newer.number > ${sql.ref(`${row}.number`)}
      and not newer.retracted and ${toSql(readable(reviewed, caller), "newer")})))`;
}
