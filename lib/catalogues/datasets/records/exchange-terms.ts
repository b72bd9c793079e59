// What an export writes beyond Darwin Core, and an import reads back.

import { isUuid } from "#base/text";
import type { DraftOf } from "#core/types/values";

/** Tables that an archive's descriptor cannot hold, as extensions attach only to occurrences. */
export const SIDE_FILES = {
  events: "events.csv",
  measurements: "other_measurements.csv",
  media: "other_media.csv",
  traits: "traits.csv",
};

export const OWN = {
  subjectType: "subjectType",
  otherPlaces: "otherPlaces",
  placeDate: "placeDate",
  voucherRemarks: "voucherRemarks",
  linkedTaxon: "linkedTaxon",
  locationName: "locationName",
  locationKind: "locationKind",
  tags: "tags",
  /** Says, in a file of bad rows, what was wrong. An import ignores it. */
  problem: "importProblem",
};

export const RELATIVE_POSITION = ["x", "y", "angle", "distance"] as const;
export const LOCATION_SIZES = [
  "size_x",
  "size_y",
  "offset_x",
  "offset_y",
  "length",
  "search_distance",
] as const;
export const TRAIT_COLUMNS = [
  "export_name",
  "name",
  "description",
  "kind",
  "unit",
  "minimum",
  "maximum",
  "categories",
  "first_wavenumber",
  "last_wavenumber",
  "value_count",
  "subjects",
] as const;
export const HIGHER_RANKS = ["kingdom", "phylum", "class", "order", "family", "genus"];

export const fullNameOf = ({ name, author }: DraftOf<"Taxon">) =>
  [name, author].filter(Boolean).join(" ");

export const urnOf = (uuid: string) => `urn:uuid:${uuid}`;

export const uuidInUrn = (id = "") =>
  id.startsWith("urn:uuid:") && isUuid(id.slice(9)) ? id.slice(9).toLowerCase() : undefined;

/** The uuid in an address that this product wrote for an item of the collection. */
export function uuidInAddress(address: string | undefined, collection: string): string | undefined {
  const [, within, uuid = ""] = /^https?:.*\/([a-z]+)\/([^/]+)\/$/.exec(address ?? "") ?? [];
  return within === collection && isUuid(uuid) ? uuid : undefined;
}
