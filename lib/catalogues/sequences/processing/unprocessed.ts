// Which entries a pipeline gets next.

import { type RawBuilder, sql } from "kysely";
import type { Tx } from "#core/site";
import { PROCESSED, RECEIVED } from "../entries/data";
import { IS_REVOCATION } from "../entries/entry-rows";
import type { Organism } from "../organisms/organisms";

/** Within a group, an upload of up to this many entries goes ahead of larger ones. */
const SMALL_UPLOAD = 100;

/** `list` gives `id` and `item_id` in order. Entries that someone else is just taking are passed over. */
async function lockFirst(
  { db }: Tx,
  list: RawBuilder<unknown>,
  due: RawBuilder<unknown>,
  limit: number,
): Promise<number[]> {
  if (limit === 0) return [];
  for (;;) {
    const locked = await sql<{ id: number }>`
      select listed.id from (${list}) listed,
        lateral (select from items where id = listed.item_id for no key update skip locked) locked
      limit ${limit}`.execute(db);
    if (locked.rows.length === 0) return [];
    // Someone may have finished with an entry between our finding it and locking it.
    // The offset keeps a planner that has not yet heard of an upload from finding rows by their status.
    const { rows } = await sql<{ id: number }>`
      select v.id from unnest(${locked.rows.map(({ id }) => id)}::int[]) with ordinality locked (id, place),
        lateral (select * from versions where id = locked.id offset 0) v
      where ${due} order by place`.execute(db);
    if (rows.length > 0) return rows.map(({ id }) => id);
  }
}

/** The groups take turns, and the one with the least waiting begins. */
function lockReceived(tx: Tx, { type }: Organism, pipelineVersion: number, limit: number) {
  const due = sql`v.type = ${type} and not v.deleted and v.status = ${sql.lit(RECEIVED)} and not exists (
    select from sequence_results where version_id = v.id and pipeline_version = ${pipelineVersion} and finished_at is null)`;
  const list = sql`
    select id, item_id from (
      select id, item_id, scope_id, count(*) over (partition by scope_id, created_at) > ${SMALL_UPLOAD} as bulk
      from versions v where ${due}
    ) waiting
    order by row_number() over (partition by scope_id order by bulk, item_id), count(*) over (partition by scope_id), item_id`;
  return lockFirst(tx, list, due, limit);
}

/** A newer version gets every entry. The current one gets those that another did in its place, until they are released. */
function lockOthers(
  tx: Tx,
  { type }: Organism,
  pipelineVersion: number,
  isCurrent: boolean,
  limit: number,
) {
  const status = isCurrent
    ? sql`v.status = ${sql.lit(PROCESSED)} and v.released_at is null`
    : sql`v.status <> ${sql.lit(RECEIVED)}`;
  const due = sql`v.type = ${type} and not v.deleted and ${status}
    and not exists (select from sequence_results where version_id = v.id and pipeline_version = ${pipelineVersion})
    and not exists (select from contents c where version_id = v.id and ${IS_REVOCATION} offset 0)`;
  return lockFirst(
    tx,
    sql`select id, item_id from versions v where ${due} order by item_id`,
    due,
    limit,
  );
}

/** Locks the next entries for a pipeline version. New uploads come first, and are for any version. */
export async function lockUnprocessed(
  tx: Tx,
  organism: Organism,
  pipelineVersion: number,
  current: number,
  limit: number,
): Promise<number[]> {
  const received = await lockReceived(tx, organism, pipelineVersion, limit);
  if (pipelineVersion < current) return received;
  const room = limit - received.length;
  return [
    ...received,
    ...(await lockOthers(tx, organism, pipelineVersion, pipelineVersion === current, room)),
  ];
}
