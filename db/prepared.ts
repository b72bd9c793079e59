// Planning a look-up by key costs more than running it, so such statements are planned once for
// each connection. Searches are not: their best plan depends on their values.
import { sql } from "kysely";
import type pg from "pg";

const MARK = "/* prepared */";
const MOST_STATEMENTS = 200;
/** One plan serves all values only while lists are short. */
const LONGEST_LIST = 256;

/** Put anywhere in a statement. */
export const PREPARED = sql.raw(MARK);

/**
 * A list for `any(…)` in a prepared statement. PostgreSQL plans afresh for as long as knowing the
 * values promises a cheaper plan, so they are kept from it.
 */
export const listOf = (values: unknown[], type: "int" | "text" | "uuid") =>
  values.length > LONGEST_LIST
    ? sql`${values}::${sql.raw(type)}[]`
    : sql`(select ${values}::${sql.raw(type)}[])::${sql.raw(type)}[]`;

const names = new Map<string, string>();

function nameOf(text: string, values: unknown[]): string | undefined {
  if (!text.includes(MARK)) return undefined;
  if (values.some((value) => Array.isArray(value) && value.length > LONGEST_LIST)) return undefined;
  if (!names.has(text) && names.size < MOST_STATEMENTS) names.set(text, `s${names.size}`);
  return names.get(text);
}

/** Kysely sends a text and its values, and has no way to name them. */
export function prepareMarked(client: pg.PoolClient): void {
  const send = client.query.bind(client) as (...given: unknown[]) => unknown;
  Object.assign(client, {
    query(text: unknown, values: unknown, ...rest: unknown[]) {
      const name = typeof text === "string" && Array.isArray(values) && nameOf(text, values);
      return send(name ? { name, text } : text, values, ...rest);
    },
  });
}
