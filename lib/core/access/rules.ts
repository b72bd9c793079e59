// The words that policies and workflows are written in.
import { type Caller, isCurator, type KeyScope, type MemberRole } from "./caller";
import { all, among, any, type Condition, negated } from "./condition";

export type Rule = (caller: Caller) => Condition;

export const anyone: Rule = () => true;
/** Nobody else: administrators pass every rule. */
export const administrators: Rule = () => false;
export const signedIn: Rule = ({ user }) => user !== undefined;
export const fullUsers: Rule = ({ user }) => user !== undefined && user.level !== "registered";
export const curators: Rule = isCurator;
export const owner: Rule = ({ user }) => among("owner_id", user ? [user.id] : []);
/** The user whom the item describes. */
export const self: Rule = ({ user }) => among("item_id", user ? [user.id] : []);
export const released: Rule = () => ({ flag: "released" });

export const unscoped: Rule = () => negated({ flag: "scoped" });

export const inState =
  (...statuses: string[]): Rule =>
  () =>
    among("status", statuses);

/** A write key can read, too. */
export const keyHolder =
  (scope: KeyScope): Rule =>
  ({ key }) =>
    among("item_id", key && [scope, "write"].includes(key.scope) ? [key.itemId] : []);

/** Members of the item's scope: in any role, or in one of those given. */
export const member =
  (...roles: MemberRole[]): Rule =>
  ({ user }) => {
    const held = user?.memberships.filter(({ role }) => roles.length === 0 || roles.includes(role));
    return among("scope_id", held?.map(({ itemId }) => itemId) ?? []);
  };

/** Whoever holds one of these roles on some item of a type, whichever item is in question. */
export const memberOfAny =
  (typeName: string, ...roles: MemberRole[]): Rule =>
  ({ user }) =>
    user?.memberships.some(({ type, role }) => type === typeName && roles.includes(role)) ?? false;

export const anyOf =
  (...rules: Rule[]): Rule =>
  (caller) =>
    any(rules.map((rule) => rule(caller)));
export const allOf =
  (...rules: Rule[]): Rule =>
  (caller) =>
    all(rules.map((rule) => rule(caller)));
export const not =
  (rule: Rule): Rule =>
  (caller) =>
    negated(rule(caller));

/** What the item is about passes the rule, and is not deleted. So does an item that is about nothing. */
export const subjectPasses =
  (rule: Rule): Rule =>
  (caller) => ({ subject: all([negated({ flag: "deleted" }), rule(caller)]) });
