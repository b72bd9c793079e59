import { sql } from "kysely";
import type { Caller } from "#core/access/caller";
import { toSql } from "#core/access/condition";
import { readable } from "#core/access/policy";
import type { Site } from "#core/site";
import type { Version } from "#core/types/version";
import { RECORD_TYPES } from "../shapes/names";

/**
 * Whether version `v`, found by other means, is in the dataset. The `+ 0` keeps the planner from
 * starting at the dataset, which looks empty to it until the statistics catch up with an import.
 */
export const happensToBeIn = ({ item_id }: Version) =>
  sql`v.scope_id + 0 = ${item_id} and not v.deleted`;

/** Whether the caller may read the record `v` of a dataset. A site administrator reads deleted ones too. */
export const readableRecord = ({ types }: Site, caller: Caller) =>
  toSql(
    readable(
      RECORD_TYPES.map((name) => types.get(name)),
      caller,
    ),
    "v",
  );
