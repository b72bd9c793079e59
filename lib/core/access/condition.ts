// A condition on a version's narrow row. It is data, so that the decision on one item and the SQL
// for lists are two readings of the same thing and cannot drift apart.
import { type RawBuilder, sql } from "kysely";

export interface Facts {
  item_id: number;
  number: number;
  type: string;
  status: string;
  owner_id: number | null;
  scope_id: number | null;
  /** The item that this one is about. */
  subject_id: number | null;
  /** That item as it stands. A condition on a subject that has not been loaded fails. */
  subject?: Facts;
  released_at: Date | null;
  deleted: boolean;
  /** Those that bear on this version, each written `level permission holder`. */
  grants: string[];
}

export type GrantLevel = "item" | "version" | "scope";

interface Granted {
  on: GrantLevel;
  permission: string;
  holders: string[];
}

type Comparable = "item_id" | "number" | "type" | "status" | "owner_id" | "scope_id";

export type Condition =
  | boolean
  | { fact: Comparable; among: (string | number)[] }
  | { flag: "released" | "deleted" | "scoped" }
  | Granted
  | { subject: Condition }
  | { not: Condition }
  | { any: Condition[] }
  | { all: Condition[] };

const SET_WHEN = { released: "released_at", scoped: "scope_id" } as const;

export type SqlCondition = RawBuilder<boolean>;

export const among = (fact: Comparable, values: (string | number)[]): Condition =>
  values.length > 0 && { fact, among: values };

export const negated = (condition: Condition): Condition =>
  typeof condition === "boolean" ? !condition : { not: condition };

export function any(conditions: Condition[]): Condition {
  const open = conditions.filter((condition) => condition !== false);
  if (open.includes(true)) return true;
  return open.length > 1 ? { any: open } : (open[0] ?? false);
}

export function all(conditions: Condition[]): Condition {
  const open = conditions.filter((condition) => condition !== true);
  if (open.includes(false)) return false;
  return open.length > 1 ? { all: open } : (open[0] ?? true);
}

export function holds(condition: Condition, facts: Facts): boolean {
  if (typeof condition === "boolean") return condition;
  if ("not" in condition) return !holds(condition.not, facts);
  if ("any" in condition) return condition.any.some((part) => holds(part, facts));
  if ("all" in condition) return condition.all.every((part) => holds(part, facts));
  if ("subject" in condition)
    return facts.subject ? holds(condition.subject, facts.subject) : facts.subject_id === null;
  if ("holders" in condition) {
    const { on, permission, holders } = condition;
    return (
      facts.grants.length > 0 &&
      holders.some((holder) => facts.grants.includes(`${on} ${permission} ${holder}`))
    );
  }
  if ("flag" in condition)
    return condition.flag === "deleted" ? facts.deleted : facts[SET_WHEN[condition.flag]] !== null;
  const value = facts[condition.fact];
  return value !== null && condition.among.includes(value);
}

/** What is left of a condition for a version of this type and status that is released and not deleted. */
export function assuming(condition: Condition, type: string, status: string): Condition {
  const rest = (part: Condition) => assuming(part, type, status);
  if (typeof condition === "boolean" || "holders" in condition || "subject" in condition)
    return condition;
  if ("not" in condition) return negated(rest(condition.not));
  if ("any" in condition) return any(condition.any.map(rest));
  if ("all" in condition) return all(condition.all.map(rest));
  if ("flag" in condition)
    return condition.flag === "scoped" ? condition : condition.flag === "released";
  if (condition.fact === "type") return condition.among.includes(type);
  return condition.fact === "status" ? condition.among.includes(status) : condition;
}

export const sqlAny = (parts: SqlCondition[]): SqlCondition =>
  parts.length > 0 ? sql`(${sql.join(parts, sql` or `)})` : sql`false`;

export const sqlAll = (parts: SqlCondition[]): SqlCondition =>
  parts.length > 0 ? sql`(${sql.join(parts, sql` and `)})` : sql`true`;

/** Unlike `not`, this is true of a comparison with null, as `holds` is. */
export const sqlNot = (part: SqlCondition): SqlCondition => sql`((${part}) is not true)`;

function grantedSql({ on, permission, holders }: Granted, row: string): SqlCondition {
  const item = sql.ref(`${row}.${on === "scope" ? "scope_id" : "item_id"}`);
  const version = on === "version" ? sql.ref(`${row}.number`) : sql.lit(0);
  return sql`exists (
    select from grants g where g.item_id = ${item} and g.version = ${version}
    and g.permission = ${sql.lit(permission)} and g.holder = any(${holders}))`;
}

function subjectSql(condition: Condition, row: string): SqlCondition {
  const [id, subject] = [sql.ref(`${row}.subject_id`), `${row}s`];
  return sql`(${id} is null or exists (
    select from versions ${sql.ref(subject)}
    where ${sql.ref(`${subject}.item_id`)} = ${id} and ${sql.ref(`${subject}.latest`)} and ${toSql(condition, subject)}))`;
}

/** `row` is the alias of a row of `versions`. */
export function toSql(condition: Condition, row: string): SqlCondition {
  const column = (name: string) => sql.ref(`${row}.${name}`);
  if (typeof condition === "boolean") return sql.lit(condition);
  if ("not" in condition) return sqlNot(toSql(condition.not, row));
  if ("any" in condition) return sqlAny(condition.any.map((part) => toSql(part, row)));
  if ("all" in condition) return sqlAll(condition.all.map((part) => toSql(part, row)));
  if ("subject" in condition) return subjectSql(condition.subject, row);
  if ("holders" in condition) return grantedSql(condition, row);
  if ("flag" in condition) {
    return condition.flag === "deleted"
      ? sql`${column("deleted")}`
      : sql`${column(SET_WHEN[condition.flag])} is not null`;
  }
  return condition.among.length === 1
    ? sql`${column(condition.fact)} = ${condition.among[0]}`
    : sql`${column(condition.fact)} = any(${condition.among})`;
}
