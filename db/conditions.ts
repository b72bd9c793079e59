import { sql } from "kysely";

/**
 * For Kysely's `where`, as in `.where("id", "=", oneOf(ids))`. The list travels as one parameter,
 * so it may be empty or very long; `in` allows neither.
 */
export const oneOf = <Value>(values: readonly Value[]) => sql<Value>`any(${values})`;

/** By the database's clock, which also sets the columns that it is compared with. */
export const daysAgo = (days: number) => sql<Date>`now() - make_interval(days => ${days})`;
