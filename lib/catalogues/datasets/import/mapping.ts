// What each column of a plain table is imported as. This half is safe for the browser.

export const KEEP = "keep";
/** Followed by the trait's name in tables. One that does not exist is created. */
export const TRAIT_TARGET = "trait:";

/** Darwin Core terms, and a few of our own, that become fields. */
export const TARGETS: Record<string, string> = {
  occurrenceID: "Occurrence ID",
  recordNumber: "Tag or collector's number",
  recordedBy: "Collectors",
  eventDate: "Date",
  year: "Year",
  month: "Month",
  day: "Day",
  occurrenceRemarks: "Notes",
  scientificName: "Scientific name",
  scientificNameAuthorship: "Author of the name",
  taxonRank: "Rank",
  kingdom: "Kingdom",
  phylum: "Phylum",
  class: "Class",
  order: "Order",
  family: "Family",
  genus: "Genus",
  specificEpithet: "Specific epithet",
  infraspecificEpithet: "Infraspecific epithet",
  identificationQualifier: "Qualifier",
  identifiedBy: "Identified by",
  dateIdentified: "Date of identification",
  identificationRemarks: "Notes on the identification",
  locality: "Locality",
  locationName: "Name of a listed location",
  decimalLatitude: "Latitude",
  decimalLongitude: "Longitude",
  minimumElevationInMeters: "Altitude",
  x: "X within the plot",
  y: "Y within the plot",
  angle: "Bearing from the point",
  distance: "Distance from the point",
  basisOfRecord: "Basis of record",
  collectionCode: "Biocollection",
  catalogNumber: "Catalogue number",
  typeStatus: "Type status",
  measurementType: "Name of the trait measured",
  measurementValue: "Value measured",
  measurementUnit: "Unit of the value",
  measurementDeterminedBy: "Measured by",
  measurementDeterminedDate: "Date of measuring",
};

/** Targets by column heading. */
export type Mapping = Record<string, string>;

/** The unit in a heading such as `height.m` or `Mass (g)`. */
export const unitIn = (heading: string) =>
  /[([]([^()[\]]{1,20})[)\]]$/.exec(heading)?.[1] ??
  /[._ ]([mckµ]?[mg]|[cm]?m[23]|ml|ha|%)$/.exec(heading)?.[1];
