// Recognises a plain table's columns, and so what kind of table it is.
import { own } from "#base/collections";
import { findTerm } from "#formats/darwin-core/terms";
import { columnKey } from "#formats/tables/table";
import { KEEP, type Mapping, TARGETS, TRAIT_TARGET } from "./mapping";

export type TableKind =
  "trait" | "taxon" | "event" | "occurrence" | "measurement" | "media" | "other";

/** What field sheets usually call things. */
const USUAL_HEADINGS: Record<string, string> = {
  recordNumber: "tag tagnumber treetag individualid collectornumber",
  recordedBy: "collectors observer observers",
  eventDate: "date collectiondate observationdate",
  occurrenceRemarks: "notes remarks comments",
  scientificName: "species taxon speciesname taxonname",
  decimalLatitude: "latitude lat",
  decimalLongitude: "longitude lon long lng",
  minimumElevationInMeters: "altitude elevation",
  locationName: "location plot",
  collectionCode: "biocollection herbarium",
  catalogNumber: "cataloguenumber",
  measurementDeterminedBy: "measuredby measurer researcher",
};

const BY_HEADING = new Map([
  ...Object.entries(USUAL_HEADINGS).flatMap(([term, headings]) =>
    headings.split(" ").map((heading) => [heading, term] as const),
  ),
  ...Object.keys(TARGETS).map((term) => [columnKey(term), term] as const),
]);

const usualTerm = (heading: string) => BY_HEADING.get(columnKey(heading).replaceAll(".", ""));

export const isKnownHeading = (heading: string) => Boolean(findTerm(heading) ?? usualTerm(heading));

/** A heading that is a term wins over one that only usually means it. Tags may be spread over several columns. */
export function proposeMapping(headings: string[], isTrait: (heading: string) => boolean): Mapping {
  const taken = new Set(headings.map(findTerm));
  const targetOf = (heading: string) => {
    const term = findTerm(heading);
    if (term) return own(TARGETS, term) ? term : KEEP;
    const usual = usualTerm(heading);
    if (usual && (usual === "recordNumber" || taken.size < taken.add(usual).size)) return usual;
    return isTrait(heading) ? TRAIT_TARGET + heading : KEEP;
  };
  return Object.fromEntries(headings.map((heading) => [heading, targetOf(heading)]));
}

/** The name under which a row's cell is found. One that is only kept must not pass for a field. */
export function nameOfColumn(heading: string, target: string): string {
  if (target !== KEEP) return target;
  const name = findTerm(heading) ?? heading;
  return own(TARGETS, name) || name.startsWith(TRAIT_TARGET) ? `${heading} (as given)` : name;
}

const OF_OCCURRENCES = ["basisOfRecord", "recordNumber", "recordedBy", "catalogNumber"];

export function kindOfTable(columns: string[]): TableKind {
  const has = (...names: string[]) => names.some((name) => columns.includes(name));
  const placed = has("eventDate", "decimalLatitude", "locality");
  if (has(...OF_OCCURRENCES)) return "occurrence";
  if (has("export_name")) return "trait";
  if (has("measurementType") && !placed) return "measurement";
  if (has("identifier") && has("format", "license") && !placed) return "media";
  if (has("taxonID") && !has("occurrenceID") && !placed) return "taxon";
  if (has("occurrenceID", "scientificName", "genus", "family")) return "occurrence";
  return has("eventID") ? "event" : "other";
}
