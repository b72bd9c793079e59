import { insertRows, reserve } from "#db/bulk";
import { actorOf, type Caller } from "../access/caller";
import type { Tx } from "../site";
import type { FieldChange } from "./plan";

export interface NewEvent {
  version: { item_id: number; number: number };
  action: string;
  from?: string | null;
  to?: string;
  changes?: FieldChange[];
  /** A reason or a comment. */
  note?: string;
}

export async function recordEvents({ db }: Tx, caller: Caller, events: NewEvent[]): Promise<void> {
  const nextId = await reserve(db, "events_id_seq", events.length);
  const numbered = events.map((event) => ({ ...event, id: nextId() }));
  await insertRows(
    db,
    "events",
    numbered.map(({ id, version, action, from, to }) => ({
      id,
      action,
      item_id: version.item_id,
      version: version.number,
      actor_id: caller.user?.id ?? null,
      actor: actorOf(caller),
      from_status: from ?? null,
      to_status: to ?? null,
    })),
  );
  await insertRows(
    db,
    "event_details",
    numbered
      .filter(({ changes, note }) => changes?.length || note)
      .map(({ id, changes, note }) => ({
        event_id: id,
        changes: changes ?? [],
        note: note ?? null,
      })),
  );
}
