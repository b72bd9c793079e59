// Reads one occurrence: its individual, its voucher if it is a specimen, and its measurements.

import { FormatError } from "#base/errors";
import { asObjects, asText, type Json, type Properties, pick } from "#base/json";
import { quoted } from "#base/text";
import { parseJsonText } from "#formats/json";
import { OWN, RELATIVE_POSITION, uuidInAddress } from "../records/exchange-terms";
import { LOCATION } from "../shapes/names";
import { NOT_A_TYPE, QUALIFIERS, TYPE_STATUSES } from "../shapes/records";
import type { Unchecked } from "../shapes/unchecked";
import { BadCell, type Cells, defined, readEventDate, readPosition } from "./cells";
import { inherit, noteCoreId } from "./events";
import type { Reading } from "./measurements";
import { CORE_ID, type SourceTable } from "./source";
import { linkToCore } from "./subjects";
import type { Run } from "./table-run";
import { readTaxon } from "./taxa";

export interface Occurrence {
  individual: Unchecked<"Individual">;
  voucher?: Unchecked<"Voucher">;
  readings: Reading[];
  /** In our own exports, the same on each row of an individual that has several vouchers. */
  organism?: string;
}

function readLocation({ lists, events }: Run, table: SourceTable, cells: Cells) {
  const id = cells.peek("eventID");
  const event = events.get(id?.replace(/\s+/g, " ") ?? "");
  if (event) cells.take("eventID");
  else if (table.attachedTo === "event")
    throw new BadCell(CORE_ID, `No event with the ID ${quoted(id ?? "")} was imported`);
  const linked = uuidInAddress(cells.peek("locationID"), "locations");
  if (linked) cells.take("locationID");
  const [named, twin] = lists.named(LOCATION, cells.peek(OWN.locationName) ?? "");
  const listed = lists.find(LOCATION, linked) ?? (twin ? undefined : named);
  if (listed) cells.take(OWN.locationName);
  return { location: event?.uuid ?? listed?.uuid, above: event?.values };
}

function otherPlaces({ lists }: Run, cells: Cells): Properties[] {
  try {
    const places = asObjects(parseJsonText(cells.take(OWN.otherPlaces) ?? "[]", 4) as Json);
    return places.map((place) =>
      pick(
        place,
        (name) => name !== "location" || lists.find(LOCATION, asText(place.location)) !== undefined,
      ),
    );
  } catch (error) {
    throw error instanceof FormatError ? new BadCell(OWN.otherPlaces, error.message) : error;
  }
}

function readIdentification(run: Run, table: SourceTable, cells: Cells): Unchecked<"Individual"> {
  const coreId = table.attachedTo === "taxon" ? (cells.peek(CORE_ID) ?? "") : undefined;
  if (coreId !== undefined && !run.taxa.has(coreId))
    throw new BadCell(CORE_ID, `No taxon with the ID ${quoted(coreId)} was imported`);
  const ofCore = run.taxa.get(coreId ?? "");
  const own = readTaxon(run.lists, cells);
  const taxon = own.taxon ?? ofCore;
  if (!taxon) return {};
  const stated = QUALIFIERS.includes(cells.peek("identificationQualifier") ?? "");
  return {
    taxon: taxon.uuid,
    qualifier: stated ? cells.take("identificationQualifier") : own.qualifier,
    identified_by: run.lists.persons(cells.words("identifiedBy"), "identifiedBy"),
    identified_on: cells.day("dateIdentified"),
    identification_notes: cells.take("identificationRemarks"),
  };
}

/** Where the basis is not stated, a catalogue number or a type status shows a specimen. */
function readVoucher({ lists }: Run, cells: Cells): Unchecked<"Voucher"> | undefined {
  const basis = cells
    .peek("basisOfRecord")
    ?.replace(/[^a-z]/gi, "")
    .toLowerCase();
  const typed = TYPE_STATUSES.includes(cells.peek("typeStatus")?.toLowerCase() ?? "");
  if (basis === "humanobservation" || basis?.startsWith("preservedspecimen"))
    cells.take("basisOfRecord");
  if (basis ? !/specimen|materialsample/.test(basis) : !cells.peek("catalogNumber") && !typed)
    return undefined;
  const biocollection = lists.biocollection(
    cells.peek("collectionCode") ?? cells.peek("institutionCode"),
  );
  if (biocollection) cells.take("collectionCode");
  return defined<Unchecked<"Voucher">>({
    biocollection: biocollection?.uuid,
    catalog_number: cells.words("catalogNumber"),
    type_status: cells.words("typeStatus") ?? NOT_A_TYPE,
    notes: cells.take(OWN.voucherRemarks),
  });
}

export function readOccurrence(
  run: Run,
  table: SourceTable,
  cells: Cells,
  measure: (cells: Cells, date?: string) => Reading[],
): Occurrence {
  linkToCore(run, table, cells);
  const occurrence_id =
    cells.words("occurrenceID") ?? (table.attachedTo ? undefined : cells.peek(CORE_ID));
  if (occurrence_id && !table.attachedTo) noteCoreId(run, cells, occurrence_id);
  const organism = uuidInAddress(cells.peek("organismID"), "individuals");
  if (organism) cells.take("organismID");
  const { location, above } = readLocation(run, table, cells);
  const { date, date_end, ...position } = inherit(
    defined({ ...readEventDate(cells), ...readPosition(cells) }),
    above,
  );
  const relative = Object.fromEntries(RELATIVE_POSITION.map((name) => [name, cells.number(name)]));
  const first = defined({ location, ...position, ...relative, date: cells.day(OWN.placeDate) });
  const locations = [...(Object.keys(first).length > 0 ? [first] : []), ...otherPlaces(run, cells)];
  const individual = defined<Unchecked<"Individual">>({
    dataset: run.dataset.uuid,
    occurrence_id,
    tag: cells.words("recordNumber"),
    collectors: run.lists.persons(cells.words("recordedBy"), "recordedBy"),
    date,
    date_end,
    notes: cells.take("occurrenceRemarks"),
    locations: locations.length > 0 ? locations : undefined,
    ...readIdentification(run, table, cells),
  });
  const [voucher, readings] = [readVoucher(run, cells), measure(cells, date || undefined)];
  return {
    individual: defined({ ...individual, extra: cells.rest() }),
    voucher,
    readings,
    organism,
  };
}
