// Changes of state that a catalogue's own machinery makes, such as a pipeline taking up work.
// Nobody asks for them, so they are not in the workflow's table; they never release anything.
import { sql } from "kysely";
import { actorOf, type Caller } from "../access/caller";
import type { Tx } from "../site";

export interface MachineStep {
  /** Names its events. */
  action: string;
  from: string[];
  to: string;
}

/** Moves those of the versions that are in one of the step's first states, and records each move. */
export async function takeMachineStep(
  { db }: Tx,
  caller: Caller,
  versionIds: number[],
  { action, from, to }: MachineStep,
): Promise<void> {
  if (versionIds.length === 0) return;
  await sql`
    with moved as (
      update versions v set status = ${to}, revision = v.revision + 1, updated_at = now()
      from (select id, status from versions where id = any(${versionIds})) before
      where v.id = before.id and v.status = any(${from}) and v.released_at is null
      returning v.item_id, v.number, before.status
    )
    insert into events (item_id, version, actor_id, actor, action, from_status, to_status)
    select item_id, number, ${caller.user?.id ?? null}, ${actorOf(caller)}, ${action}, status, ${to} from moved`.execute(
    db,
  );
}
