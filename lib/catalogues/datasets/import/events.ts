// An event becomes a location that belongs to the dataset. What it lacks, it has from the events above it.

import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import { groupBy } from "#base/collections";
import { quoted } from "#base/text";
import { loadOfType } from "#core/records/versions";
import type { Row } from "#formats/tables/table";
import { LOCATION_SIZES, OWN, urnOf } from "../records/exchange-terms";
import { SAMPLING_EVENT } from "../shapes/lists";
import { LOCATION } from "../shapes/names";
import type { Unchecked } from "../shapes/unchecked";
import { BadCell, type Cells, defined, readEventDate, readPosition } from "./cells";
import { CORE_ID } from "./source";
import type { Planned, Run, TableRun } from "./table-run";

const DEEPEST = 50;

export const PLACE_COLUMNS = {
  date: "eventDate",
  date_end: "eventDate",
  locality: "locality",
  latitude: "decimalLatitude",
  longitude: "decimalLongitude",
  altitude: "minimumElevationInMeters",
  wkt: "footprintWKT",
};

type Event = Unchecked<"Location">;

/** Values that go together come from one event. */
export function inherit(own: Event, above: Event = {}): Event {
  const groups: (keyof Event)[][] = [
    ["date", "date_end"],
    ["latitude", "longitude"],
    ["locality"],
    ["altitude"],
  ];
  const lacking = groups.filter((names) => names.every((name) => own[name] === undefined)).flat();
  return { ...defined(Object.fromEntries(lacking.map((name) => [name, above[name]]))), ...own };
}

export async function loadEvents({ tx, dataset, events }: Run): Promise<void> {
  const stored = await loadOfType(
    tx,
    LOCATION,
    sql`v.scope_id = ${dataset.item_id} and not v.deleted`,
  );
  const byUuid = new Map<string, Event>();
  for (const { uuid, properties } of stored) {
    const values = inherit(properties, byUuid.get(properties.parent ?? ""));
    byUuid.set(uuid, values);
    events.set(properties.event_id || urnOf(uuid), { uuid, values });
  }
}

/** Notes the id by which an archive's extensions name this row. */
export function noteCoreId({ coreIds }: Run, cells: Cells, id: string): void {
  const coreId = cells.peek(CORE_ID);
  if (coreId && coreId !== id) coreIds.set(coreId, (coreIds.get(coreId) ?? id) === id ? id : "");
}

function planEvent(run: Run, cells: Cells, id: string, parentId: string | undefined): Planned {
  noteCoreId(run, cells, id);
  if (run.events.has(id)) return { changes: [] };
  const parent = run.events.get(parentId ?? "");
  cells.take("eventID");
  if (parent) cells.take("parentEventID");
  const input = defined<Event>({
    dataset: run.dataset.uuid,
    event_id: id,
    name: cells.words(OWN.locationName) ?? id,
    kind: cells.take(OWN.locationKind) ?? SAMPLING_EVENT,
    parent: parent?.uuid,
    ...readEventDate(cells),
    ...readPosition(cells),
    ...Object.fromEntries(LOCATION_SIZES.map((name) => [name, cells.number(name)])),
    wkt: cells.take("footprintWKT"),
    notes: cells.take("eventRemarks"),
    extra: cells.rest(),
  });
  const uuid = randomUUID();
  const { extra: _, ...values } = inherit(input, parent?.values);
  return {
    changes: [{ type: LOCATION, uuid, input, columns: PLACE_COLUMNS }],
    done: () => run.events.set(id, { uuid, values }),
  };
}

/** One depth at a time, so that each parent is stored before its children. */
export async function importEvents(run: Run, table: TableRun): Promise<void> {
  const idsOf = (row: Row) => {
    const cells = table.cells(row);
    return {
      row,
      id: cells.words("eventID") ?? cells.words(CORE_ID),
      parent: cells.words("parentEventID"),
    };
  };
  const named = new Map(table.rows.map((row) => [row, idsOf(row)]));
  const byId = new Map([...named.values()].toReversed().map((event) => [event.id, event]));
  const depthOf = (row: Row) => {
    let depth = 0;
    for (
      let event = named.get(row);
      event?.parent && event.parent !== event.id && depth < DEEPEST;
      depth++
    )
      event = byId.get(event.parent);
    return depth;
  };
  for (const [depth, rows] of [...groupBy(table.rows, depthOf)].sort(([a], [b]) => a - b)) {
    await table.importRows(rows, async () => (row) => {
      const { id, parent } = named.get(row) ?? idsOf(row);
      const first = byId.get(id)?.row;
      if (!id) throw new BadCell("eventID", "The event has no ID");
      if (first !== row)
        throw new BadCell("eventID", `Row ${first?.line} has the event ID ${quoted(id)} too`);
      if (depth === DEEPEST)
        throw new BadCell("parentEventID", "The event's parents lead in a circle");
      if (parent && parent !== id && byId.has(parent) && !run.events.has(parent))
        throw new BadCell("parentEventID", `Its parent, ${quoted(parent)}, was not imported`);
      return planEvent(run, table.cells(row), id, parent);
    });
  }
}
