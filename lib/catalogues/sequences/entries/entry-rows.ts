// The parts from which queries about entries are built: `versions v`, joined to `contents c`.

import { type Expression, expressionBuilder, type SqlBool, sql } from "kysely";
import type { Site } from "#core/site";
import type { Tables } from "#db/tables";
import type { Entry, Processing } from "./entry-shape";

type Aliased = Tables & { v: Tables["versions"]; c: Tables["contents"] };

/** Builds expressions about `v` and `c` ahead of the query that will have them. */
export const row = expressionBuilder<Aliased, "v" | "c">();

export type Where = Expression<SqlBool>;

export const entryRows = ({ db }: Site, where: Where) =>
  db.selectFrom("versions as v").innerJoin("contents as c", "c.version_id", "v.id").where(where);

type Held = Required<Entry["properties"]>;

export const property = <Name extends keyof Held>(name: Name) =>
  sql<Held[Name] | null>`c.properties -> ${sql.lit(name)}`;

export const propertyText = (name: keyof Held) =>
  sql<string | null>`c.properties ->> ${sql.lit(name)}`;

export const processingText = <Name extends keyof Processing>(name: Name) =>
  sql<Extract<Processing[Name], string> | null>`c.sheets #>> ${sql.lit(`{processing,${name}}`)}`;

/** The outcome of the current pipeline version. A revocation needs no processing. */
export const OUTCOME = processingText("result");

const REVOCATION: Entry["properties"] = { is_revocation: true };

export const IS_REVOCATION = sql<boolean>`c.properties @> ${sql.lit(JSON.stringify(REVOCATION))}`;

export const NOT_DELETED = row.not(row.ref("v.deleted"));

export const ofOrganism = (type: string) => row.and([row("v.type", "=", type), NOT_DELETED]);
