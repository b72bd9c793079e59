import { sql } from "kysely";

/**
 * For Kysely's `where`, as in `.where("id", "=", oneOf(ids))`. The list travels as one parameter,
 * so it may be empty or very long; `in` allows neither.
 */
export const oneOf = <Value>(values: readonly Value[]) => sql<Value>`any(${values})`;
