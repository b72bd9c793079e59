import { sql } from "kysely";
import type { Version } from "#core/store/versions";

/**
 * Whether version `v`, found by other means, is in the dataset. The `+ 0` keeps the planner from
 * starting at the dataset, which looks empty to it until the statistics catch up with an import.
 */
export const happensToBeIn = ({ item_id }: Version) =>
  sql`v.scope_id + 0 = ${item_id} and not v.deleted`;
