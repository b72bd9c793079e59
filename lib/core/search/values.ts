// SQL for the values at a path, as one caller may see them.
import { type RawBuilder, sql } from "kysely";
import { groupBy } from "#base/collections";
import type { Caller } from "../access/caller";
import { type SqlCondition, toSql } from "../access/condition";
import { newestReadable, perType, sees } from "../access/policy";
import { isFaceted } from "../records/search-row";
import type { Site } from "../site";
import type { ItemType } from "../types/item-type";
import { type ColumnName, type Hop, locate, reaches } from "../types/paths";
import { DELETED } from "../types/workflow";

/** Who is searching, and the alias of the row of `versions` that the SQL is about. */
export interface Scope {
  site: Site;
  caller: Caller;
  types: ItemType[];
  row: string;
}

export const column = ({ row }: Scope, name: string) => sql.ref(`${row}.${name}`);

/** The scope of the items at the other end of a link. */
export const across = (scope: Scope, hop: Hop): Scope => ({
  ...scope,
  types: hop.targets,
  row: `${scope.row}t`,
});

export const visible = ({ types, caller, row }: Scope) => newestReadable(types, caller, row);

/** A reverse link shows only to those who see the field that it comes from. */
export function seesLink(far: Scope, hop: Hop): SqlCondition {
  const [top = ""] = hop.via.split(".");
  const condition = perType(far.types, (type) =>
    sees(type, far.caller, type.fields[top]?.visibility),
  );
  return sql`${visible(far)} and not ${column(far, "deleted")} and ${toSql(condition, far.row)}`;
}

export interface Branch {
  hop: Hop;
  faceted: boolean;
  /** True of the rows whose type has this hop, and on which the caller sees it. */
  applies: SqlCondition;
}

/** One path can mean different things in different types. Those that agree share a branch. */
export function branchesOf(scope: Scope, path: string): Branch[] {
  const { site, caller, types, row } = scope;
  const located = types.flatMap((type) => {
    const hop = locate(site.types, type, path);
    const leads =
      hop && hop.source !== "unstored" && (!hop.rest || reaches(site.types, hop.targets, hop.rest));
    return leads ? [{ type, hop, faceted: isFaceted(site, type, hop.name) }] : [];
  });
  const groups = groupBy(located, ({ hop, faceted }) =>
    [
      hop.source,
      hop.name,
      hop.kind,
      hop.visibility,
      hop.via,
      hop.field?.vocabulary,
      faceted,
      hop.targets.map(({ name }) => name),
    ].join(),
  );
  return [...groups.values()].flatMap((group) => {
    const [first] = group;
    if (!first) return [];
    const always = group.length === types.length && first.hop.visibility === "public";
    const condition =
      always ||
      perType(
        group.map(({ type }) => type),
        (type) => sees(type, caller, first.hop.visibility),
      );
    return [{ hop: first.hop, faceted: first.faceted, applies: toSql(condition, row) }];
  });
}

export function columnValue(scope: Scope, name: ColumnName): RawBuilder<unknown> {
  const ofItem = (value: string) =>
    sql`(select ${sql.raw(value)} from items where id = ${column(scope, "item_id")})`;
  switch (name) {
    case "status":
      return sql`(case when ${column(scope, "deleted")} then ${sql.lit(DELETED)} else ${column(scope, "status")} end)`;
    case "@type":
      return column(scope, "type");
    case "version":
      return column(scope, "number");
    case "date_created":
      return column(scope, "created_at");
    case "date_modified":
      return column(scope, "updated_at");
    case "title":
    case "display_title":
      return sql`(select title from contents where version_id = ${column(scope, "id")})`;
    case "@id":
      return ofItem("name");
    case "uuid":
      return ofItem("uuid::text");
    case "accession":
      return ofItem("accession");
  }
}

/** A set-returning call over `contents c` that gives each JSON value at a hop. */
export function jsonValues({ source, name }: Hop) {
  const path = `$${name
    .split(".")
    .map((key) => `.${JSON.stringify(key)}[*]`)
    .join("")}`;
  return sql`jsonb_path_query(${sql.ref(`c.${source}`)}, ${path}::jsonpath)`;
}

function branchValues(scope: Scope, hop: Hop): RawBuilder<unknown> {
  if (hop.source === "column")
    return sql`select ${columnValue(scope, hop.name as ColumnName)}::text as value`;
  if (hop.source !== "link" && hop.source !== "reverse") {
    return sql`select found #>> '{}' as value from contents c, ${jsonValues(hop)} found where c.version_id = ${column(scope, "id")}`;
  }
  const far = across(scope, hop);
  const joined =
    hop.source === "link"
      ? sql`l.version_id = ${column(scope, "id")} and ${column(far, "item_id")} = l.target_id and ${visible(far)}`
      : sql`l.target_id = ${column(scope, "item_id")} and ${column(far, "id")} = l.version_id and ${seesLink(far, hop)}`;
  return sql`
    select onward.value from links l, versions ${sql.ref(far.row)}, lateral (${valuesOf(far, hop.rest || "display_title")}) onward
    where l.field = ${hop.via} and ${joined}`;
}

/** A subquery with a text `value` for each value at the path. A link stands for its target's title. */
export function valuesOf(scope: Scope, path: string): RawBuilder<unknown> {
  const parts = branchesOf(scope, path).map(
    ({ hop, applies }) =>
      sql`select value from (${branchValues(scope, hop)}) branch where ${applies}`,
  );
  return parts.length > 0
    ? sql`${sql.join(parts, sql` union all `)}`
    : sql`select null::text as value where false`;
}
