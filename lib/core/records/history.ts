import { forbidden } from "#base/errors";
import type { Json } from "#base/json";
import { isSame, type Properties } from "#base/json";
import type { Caller } from "../access/caller";
import { fieldFilter, isInsider, mayRead } from "../access/policy";
import type { Site } from "../site";
import type { FieldChange } from "../types/change";
import type { ItemType } from "../types/item-type";
import { allFields, type Fields } from "../types/shape";
import type { Version } from "../types/version";
import { loadAllVersions } from "./versions";

export interface ShownChange {
  field: string;
  label: string;
  old: Json;
  new: Json;
  /** The field changed, but its values are never shown. */
  sealed?: true;
}

export interface HistoryEntry {
  id: number;
  at: Date;
  version: number;
  action: string;
  /** `submitter`, `admin:<username>`, `api:<key label>` or `system`. */
  actor: string;
  /** The name of the person, if they were signed in. */
  person: string | null;
  from_status: string | null;
  to_status: string | null;
  changes: ShownChange[];
  note: string | null;
}

/** What a change can name: a field, or a field of a sheet as `sheet.field`. */
export function changeableFields({ fields, sheets = {} }: ItemType): Fields {
  return {
    ...fields,
    ...Object.fromEntries(
      Object.entries(sheets).flatMap(([name, sheet]) => allFields(sheet.fields, `${name}.`)),
    ),
  };
}

/** Leaves out the fields that `sees` refuses, and the values of sealed ones. */
export function showChanges(
  type: ItemType,
  changes: FieldChange[],
  sees: (name: string) => boolean,
): ShownChange[] {
  return changes.flatMap((change): ShownChange[] => {
    const field = changeableFields(type)[change.field];
    const label = field?.label ?? change.field;
    if (field?.visibility === "sealed")
      return [{ field: change.field, label, old: null, new: null, sealed: true }];
    return field && sees(change.field) ? [{ ...change, label }] : [];
  });
}

export function requireInsider(site: Site, caller: Caller, version: Version): void {
  if (!isInsider(site.types.get(version.type), caller, version)) {
    throw forbidden("Only the submitter and curators can see how this record came about.");
  }
}

/** Everything that happened to an item, oldest first, with nothing held back. */
export function loadEvents({ db }: Site, itemId: number) {
  return db
    .selectFrom("events as e")
    .leftJoin("event_details as d", "d.event_id", "e.id")
    .leftJoin("versions as person", (join) =>
      join.onRef("person.item_id", "=", "e.actor_id").on("person.latest", "=", true),
    )
    .leftJoin("contents as c", "c.version_id", "person.id")
    .select([
      "e.id",
      "e.at",
      "e.version",
      "e.action",
      "e.actor",
      "e.from_status",
      "e.to_status",
      "d.changes",
      "d.note",
      "c.title as person",
    ])
    .where("e.item_id", "=", itemId)
    .orderBy("e.id")
    .execute();
}

/** The step that put the version in its present state, if a reason was given and the caller may know it. */
export async function readLastReason(site: Site, caller: Caller, version: Version) {
  if (!isInsider(site.types.get(version.type), caller, version)) return undefined;
  const step = await site.db
    .selectFrom("events")
    .leftJoin("event_details", "event_id", "id")
    .select(["action", "note"])
    .where((where) => where.and({ item_id: version.item_id, version: version.number }))
    .whereRef("from_status", "<>", "to_status")
    .orderBy("id", "desc")
    .limit(1)
    .executeTakeFirst();
  return step?.note ? step : undefined;
}

/** Oldest first. */
export async function readHistory(
  site: Site,
  caller: Caller,
  version: Version,
): Promise<HistoryEntry[]> {
  requireInsider(site, caller, version);
  const type = site.types.get(version.type);
  const sees = fieldFilter(type, caller, version);
  const [events, versions] = await Promise.all([
    loadEvents(site, version.item_id),
    loadAllVersions(site, version.item_id),
  ]);
  const hidden = new Set(
    versions.filter((each) => !mayRead(type, caller, each)).map(({ number }) => number),
  );
  return events
    .filter((event) => !hidden.has(event.version) || event.action === "comment")
    .map((event) => ({
      ...event,
      // The old values may be those of the version before.
      changes: hidden.has(event.version - 1) ? [] : showChanges(type, event.changes ?? [], sees),
    }));
}

export function diff(fields: Fields, older: Properties, newer: Properties): FieldChange[] {
  return Object.keys({ ...fields, ...older })
    .filter((field) => !isSame(older[field], newer[field]))
    .map((field) => ({ field, old: older[field] ?? null, new: newer[field] ?? null }));
}
