import { sql } from "kysely";
import { isUuid } from "#base/text";
import type { AddedFilter } from "#core/site";

/** A job writes its records in the transaction that finishes it, and so between its own first and last events. */
export const writtenByJob: AddedFilter = {
  label: "From one import",
  condition: (_site, uuids) => sql`v.item_id in (
    select written.item_id from items job
    join events finish on finish.item_id = job.id and finish.to_status = 'success'
    join events written on written.transaction_id = finish.transaction_id
      and written.id between (select min(id) from events where item_id = job.id) and finish.id
    where job.uuid = any(${uuids.filter(isUuid)}::uuid[]))`,
};
