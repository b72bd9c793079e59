import { chunks, insertion, reserve, runTogether } from "#db/bulk";
import { actorOf, type Caller } from "../access/caller";
import type { Tx } from "../site";
import type { FieldChange } from "../types/change";

export interface NewEvent {
  version: { item_id: number; number: number };
  action: string;
  from?: string | null;
  to?: string;
  changes?: FieldChange[];
  /** A reason or a comment. */
  note?: string;
}

const hasDetails = ({ changes, note }: NewEvent) => Boolean(changes?.length || note);

export async function eventInsertions({ db, moment }: Tx, caller: Caller, events: NewEvent[]) {
  const [actor_id, actor] = [caller.user?.id ?? null, actorOf(caller)];
  const rows = events.map(({ version, action, from, to }) => ({
    action,
    actor_id,
    actor,
    item_id: version.item_id,
    version: version.number,
    from_status: from ?? null,
    to_status: to ?? null,
    ...(moment && { at: moment }),
  }));
  if (!events.some(hasDetails)) return insertion("events", rows);
  const nextId = await reserve(db, { events_id_seq: events.length });
  const numbered = rows.map((row) => Object.assign(row, { id: nextId("events_id_seq") }));
  const details = events.flatMap((event, index) =>
    hasDetails(event)
      ? { event_id: numbered[index]?.id, changes: event.changes ?? [], note: event.note ?? null }
      : [],
  );
  return [...insertion("events", numbered), ...insertion("event_details", details)];
}

export async function recordEvents(tx: Tx, caller: Caller, events: NewEvent[]): Promise<void> {
  for (const some of chunks(events))
    await runTogether(tx.db, await eventInsertions(tx, caller, some));
}
