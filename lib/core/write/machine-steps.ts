// Changes of state that a catalogue's own machinery makes in bulk, such as a pipeline taking up
// work. They load no content, so the catalogue must have locked the items and checked the caller.
import { sql } from "kysely";
import { actorOf, type Caller } from "../access/caller";
import type { Tx } from "../site";

export interface MachineStep {
  /** Names its events. */
  action: string;
  from: string[];
  to: string;
  /** Only for a type with no unique fields, whose keys a release would change. */
  releases?: boolean;
}

/** Moves those of the versions that are in one of the step's first states, and records each move. */
export async function takeMachineStep(
  { db }: Tx,
  caller: Caller,
  versionIds: number[],
  { action, from, to, releases = false }: MachineStep,
): Promise<void> {
  if (versionIds.length === 0) return;
  // Materialised, or a planner that has not yet heard of an upload finds the rows by their status.
  await sql`
    with before as materialized (
      select id, status, released_at from versions where id = any(${versionIds})
    ), moved as (
      update versions v set status = ${to}, revision = v.revision + 1, updated_at = statement_timestamp(),
        released_at = case when ${releases} then statement_timestamp() end
      from before where v.id = before.id and v.id = any(${versionIds})
        and before.status = any(${from}) and before.released_at is null
      returning v.item_id, v.number, before.status
    )
    insert into events (item_id, version, actor_id, actor, action, from_status, to_status)
    select item_id, number, ${caller.user?.id ?? null}, ${actorOf(caller)}, ${action}, status, ${to} from moved`.execute(
    db,
  );
}
