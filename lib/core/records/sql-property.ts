import type { RawBuilder } from "kysely";
import { sql } from "kysely";
import type { Json } from "#base/json";
import type { LoadedCalculated } from "../types/item-type";

/**
 * Loads a calculated property from other tables. The SQL is about the row `v` of `versions`; null is
 * no value. It avoids `jsonb`, which refuses a NUL or half a character, as a job's problems may quote.
 */
export function loadedBy(
  value: RawBuilder<unknown>,
  joined: RawBuilder<unknown> = sql``,
): LoadedCalculated["load"] {
  return async ({ db }, versions) => {
    const { rows } = await sql<{ id: number; value: Json }>`
      select v.id, to_json(${value}) as value from versions v ${joined}
      where v.id = any(${versions.map(({ id }) => id)})`.execute(db);
    return new Map(rows.filter(({ value }) => value !== null).map(({ id, value }) => [id, value]));
  };
}
