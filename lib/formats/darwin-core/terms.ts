// The names of Darwin Core's terms, and the ways in which files spell them.
import { columnKey } from "../tables/table";

const DWC = "http://rs.tdwg.org/dwc/terms/";
const DUBLIN_CORE = "http://purl.org/dc/terms/";
/** Under this, a column that Darwin Core has no term for keeps its own name. */
const OWN_COLUMN = "urn:accessio:column:";

const DWC_TERMS = `
  institutionID collectionID datasetID institutionCode collectionCode datasetName ownerInstitutionCode
  basisOfRecord informationWithheld dataGeneralizations dynamicProperties
  occurrenceID catalogNumber recordNumber recordedBy recordedByID individualCount organismQuantity
  organismQuantityType sex lifeStage reproductiveCondition caste behavior vitality establishmentMeans
  degreeOfEstablishment pathway georeferenceVerificationStatus occurrenceStatus preparations disposition
  associatedMedia associatedOccurrences associatedReferences associatedSequences associatedTaxa
  otherCatalogNumbers occurrenceRemarks organismID organismName organismScope associatedOrganisms
  previousIdentifications organismRemarks materialEntityID materialSampleID verbatimLabel
  eventID parentEventID eventType fieldNumber eventDate eventTime startDayOfYear endDayOfYear year month
  day verbatimEventDate habitat samplingProtocol sampleSizeValue sampleSizeUnit samplingEffort fieldNotes
  eventRemarks locationID higherGeographyID higherGeography continent waterBody islandGroup island country
  countryCode stateProvince county municipality locality verbatimLocality minimumElevationInMeters
  maximumElevationInMeters verbatimElevation verticalDatum minimumDepthInMeters maximumDepthInMeters
  verbatimDepth minimumDistanceAboveSurfaceInMeters maximumDistanceAboveSurfaceInMeters
  locationAccordingTo locationRemarks decimalLatitude decimalLongitude geodeticDatum
  coordinateUncertaintyInMeters coordinatePrecision pointRadiusSpatialFit verbatimCoordinates
  verbatimLatitude verbatimLongitude verbatimCoordinateSystem verbatimSRS footprintWKT footprintSRS
  footprintSpatialFit georeferencedBy georeferencedDate georeferenceProtocol georeferenceSources
  georeferenceRemarks geologicalContextID earliestEonOrLowestEonothem latestEonOrHighestEonothem
  earliestEraOrLowestErathem latestEraOrHighestErathem earliestPeriodOrLowestSystem
  latestPeriodOrHighestSystem earliestEpochOrLowestSeries latestEpochOrHighestSeries
  earliestAgeOrLowestStage latestAgeOrHighestStage lowestBiostratigraphicZone highestBiostratigraphicZone
  lithostratigraphicTerms group formation member bed identificationID verbatimIdentification
  identificationQualifier typeStatus identifiedBy identifiedByID dateIdentified identificationReferences
  identificationVerificationStatus identificationRemarks taxonID scientificNameID acceptedNameUsageID
  parentNameUsageID originalNameUsageID nameAccordingToID namePublishedInID taxonConceptID scientificName
  acceptedNameUsage parentNameUsage originalNameUsage nameAccordingTo namePublishedIn namePublishedInYear
  higherClassification kingdom phylum class order superfamily family subfamily tribe subtribe genus
  genericName subgenus infragenericEpithet specificEpithet infraspecificEpithet cultivarEpithet taxonRank
  verbatimTaxonRank scientificNameAuthorship vernacularName nomenclaturalCode taxonomicStatus
  nomenclaturalStatus taxonRemarks measurementID parentMeasurementID measurementType measurementValue
  measurementAccuracy measurementUnit measurementDeterminedBy measurementDeterminedDate measurementMethod
  measurementRemarks`;

const DUBLIN_CORE_TERMS = `
  type modified language license rights rightsHolder accessRights bibliographicCitation references
  identifier format title description created creator contributor publisher audience source`;

const RETIRED = {
  Collector: "recordedBy",
  CollectorNumber: "recordNumber",
  EarliestDateCollected: "eventDate",
  recordedDate: "eventDate",
  YearCollected: "year",
  MonthCollected: "month",
  DayCollected: "day",
  GlobalUniqueIdentifier: "occurrenceID",
  AuthorYearOfScientificName: "scientificNameAuthorship",
};

const URIS = new Map([
  ...DWC_TERMS.trim()
    .split(/\s+/)
    .map((name) => [name, DWC + name] as const),
  ...DUBLIN_CORE_TERMS.trim()
    .split(/\s+/)
    .map((name) => [name, DUBLIN_CORE + name] as const),
]);

const BY_SPELLING = new Map([
  ...[...URIS.keys()].map((name) => [columnKey(name), name] as const),
  ...Object.entries(RETIRED).map(([old, name]) => [columnKey(old), name] as const),
]);

/** The term that a heading or a URI means, in its present spelling. */
export function findTerm(written: string): string | undefined {
  const name = written.replace(
    /^(https?:\/\/(rs\.tdwg\.org\/dwc|purl\.org\/dc)\/(terms|elements\/1\.1)\/|(dwc|dc|dcterms):)/i,
    "",
  );
  return BY_SPELLING.get(columnKey(name));
}

/** The name under which an archive's column is known. */
export function nameOfUri(uri: string): string {
  if (!uri.startsWith(OWN_COLUMN)) return findTerm(uri) ?? uri;
  return new URLSearchParams(`name=${uri.slice(OWN_COLUMN.length)}`).get("name") ?? uri;
}

export const uriOfName = (name: string) =>
  URIS.get(name) ?? (/^https?:\/\/\S+$/.test(name) ? name : OWN_COLUMN + encodeURIComponent(name));

export const ROW_TYPES = {
  occurrence: `${DWC}Occurrence`,
  measurement: `${DWC}MeasurementOrFact`,
  media: "http://rs.gbif.org/terms/1.0/Multimedia",
};
