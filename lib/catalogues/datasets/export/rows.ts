// Records as rows, by Darwin Core term. Each list of columns is the order in which they are written.

import { asObjects, asText, asTexts, type Json, type Properties } from "#base/json";
import { pathOf } from "#core/records/versions";
import type { Version } from "#core/types/version";
import {
  HIGHER_RANKS,
  LOCATION_SIZES,
  OWN,
  RELATIVE_POSITION,
  TRAIT_COLUMNS,
  urnOf,
} from "../exchange";
import { fullNameOf } from "../import/taxa";
import { licenceOf } from "../licences";
import { LOCATION, TAXON } from "../names";
import { CLADE } from "../shapes/lists";
import { NOT_A_TYPE } from "../shapes/records";
import type { Holdings } from "./holdings";

export type Values = Record<string, Json | undefined>;

const DEEPEST = 100;
const TAXON_COLUMNS = [
  "taxonID",
  "scientificName",
  "scientificNameAuthorship",
  "taxonRank",
  ...HIGHER_RANKS,
];
const POSITION_COLUMNS = [
  "locality",
  "decimalLatitude",
  "decimalLongitude",
  "minimumElevationInMeters",
];

export const SUBJECT_COLUMNS = {
  occurrence: ["occurrenceID", OWN.subjectType],
  other: ["eventID", "locationID", OWN.locationName, ...TAXON_COLUMNS],
};

export const COLUMNS = {
  occurrence: [
    ...[
      "occurrenceID",
      "organismID",
      "basisOfRecord",
      "recordNumber",
      "recordedBy",
      "eventDate",
      "occurrenceRemarks",
    ],
    ...[
      ...TAXON_COLUMNS,
      "identificationQualifier",
      "identifiedBy",
      "dateIdentified",
      "identificationRemarks",
    ],
    ...[
      "eventID",
      "locationID",
      OWN.locationName,
      ...POSITION_COLUMNS,
      ...RELATIVE_POSITION,
      OWN.placeDate,
      OWN.otherPlaces,
    ],
    ...["collectionCode", "catalogNumber", "typeStatus", OWN.voucherRemarks],
  ],
  measurement: [
    ...[
      "measurementID",
      "measurementType",
      "measurementValue",
      "measurementUnit",
      OWN.linkedTaxon,
      "measurementMethod",
    ],
    ...["measurementDeterminedBy", "measurementDeterminedDate", "measurementRemarks"],
  ],
  media: ["identifier", "type", "format", "creator", "created", "description", "license", OWN.tags],
  event: [
    "eventID",
    "parentEventID",
    OWN.locationName,
    OWN.locationKind,
    "eventDate",
    ...POSITION_COLUMNS,
    "footprintWKT",
    ...LOCATION_SIZES,
    "eventRemarks",
  ],
  trait: TRAIT_COLUMNS,
};

const addressOf = ({ site }: Holdings, item: Version | undefined) =>
  item && site.env.url + pathOf(site, item);

const namesOf = ({ find }: Holdings, uuids: Json | undefined) =>
  asTexts(uuids)
    .flatMap((uuid) => asText(find(uuid)?.properties.abbreviation) || [])
    .join(" | ");

const periodOf = ({ date, date_end }: Properties) =>
  [date, date_end].map(asText).filter(Boolean).join("/");

const extraOf = ({ extra }: Properties) => asObjects(extra)[0] ?? {};

const eventIdOf = (event: Version) => asText(event.properties.event_id) || urnOf(event.uuid);

const positionOf = ({ locality, latitude, longitude, altitude }: Properties): Values => ({
  locality,
  decimalLatitude: latitude,
  decimalLongitude: longitude,
  minimumElevationInMeters: altitude,
});

const picked = (values: Properties, names: string[]): Values =>
  Object.fromEntries(names.map((name) => [name, values[name]]));

/** A field's value wins over a kept column of the same name, where it has one. */
const over = (kept: Properties, values: Values): Values => ({
  ...kept,
  ...Object.fromEntries(
    Object.entries(values).filter(([, value]) => value !== undefined && value !== ""),
  ),
});

function taxonValues(holdings: Holdings, taxon: Version | undefined): Values {
  if (!taxon) return {};
  const { author, rank } = taxon.properties;
  const values: Values = {
    taxonID: addressOf(holdings, taxon),
    scientificName: fullNameOf(taxon.properties),
    scientificNameAuthorship: author,
    taxonRank: rank === CLADE ? undefined : rank,
  };
  for (
    let [above, depth]: [Version | undefined, number] = [taxon, 0];
    above && depth < DEEPEST;
    depth++
  ) {
    if (HIGHER_RANKS.includes(asText(above.properties.rank)))
      values[asText(above.properties.rank)] = above.properties.name;
    above = holdings.find(above.properties.parent);
  }
  return values;
}

function locationValues(holdings: Holdings, location: Version | undefined): Values {
  if (!location) return {};
  if (location.scope_id === holdings.dataset.item_id) return { eventID: eventIdOf(location) };
  return { locationID: addressOf(holdings, location), [OWN.locationName]: location.title };
}

function individualValues(holdings: Holdings, individual: Version): Values {
  const values = individual.properties;
  const identified = holdings.find(values.identified_as)?.properties ?? values;
  const [place = {}, ...others] = asObjects(values.locations);
  const location = holdings.find(place.location);
  const listed =
    location && location.scope_id !== holdings.dataset.item_id && place.latitude === undefined
      ? picked(location.properties, ["latitude", "longitude"])
      : {};
  const { taxonID, ...taxon } = taxonValues(holdings, holdings.find(identified.taxon));
  return {
    // The file's own ids, if it came with any, are worth more to others than ours.
    ...over(
      { organismID: addressOf(holdings, individual) ?? "", taxonID: taxonID ?? "" },
      extraOf(values),
    ),
    ...over(
      {},
      {
        recordNumber: values.tag,
        recordedBy: namesOf(holdings, values.collectors),
        eventDate: periodOf(values),
        occurrenceRemarks: values.notes,
        ...taxon,
        identificationQualifier: identified.qualifier,
        identifiedBy: namesOf(holdings, identified.identified_by),
        dateIdentified: identified.identified_on,
        identificationRemarks: identified.identification_notes,
        ...locationValues(holdings, location),
        ...positionOf({ ...(listed as Properties), ...place }),
        ...picked(place, RELATIVE_POSITION),
        [OWN.placeDate]: place.date,
        [OWN.otherPlaces]: others.length > 0 ? JSON.stringify(others) : undefined,
      },
    ),
  };
}

/** One row for an individual with no voucher, or for each of its vouchers. */
export function occurrenceRow(
  holdings: Holdings,
  id: string,
  individual: Version | undefined,
  voucher: Version | undefined,
): Values {
  const shared = individual ? individualValues(holdings, individual) : {};
  const values = voucher?.properties ?? {};
  return over(
    {
      basisOfRecord: voucher ? "PreservedSpecimen" : "HumanObservation",
      ...(shared as Properties),
    },
    {
      occurrenceID: id,
      collectionCode: holdings.find(values.biocollection)?.title,
      catalogNumber: values.catalog_number,
      typeStatus: values.type_status === NOT_A_TYPE ? undefined : values.type_status,
      recordNumber: values.number,
      recordedBy: namesOf(holdings, values.collectors),
      eventDate: values.date,
      [OWN.voucherRemarks]: values.notes,
    },
  );
}

export function otherSubjectValues(holdings: Holdings, { properties }: Version): Values {
  const subject = holdings.find(properties.subject);
  if (subject?.type === TAXON) return taxonValues(holdings, subject);
  return subject?.type === LOCATION ? locationValues(holdings, subject) : {};
}

export function measurementRow(holdings: Holdings, { uuid, properties: values }: Version): Values {
  const trait = holdings.find(values.trait)?.properties ?? {};
  return over(
    { measurementMethod: trait.description ?? "", ...extraOf(values) },
    {
      measurementID: values.measurement_id ?? urnOf(uuid),
      measurementType: trait.export_name,
      measurementValue: values.value,
      measurementUnit: trait.unit,
      [OWN.linkedTaxon]: holdings.find(values.linked_taxon)?.title,
      measurementDeterminedBy: namesOf(holdings, values.measurers),
      measurementDeterminedDate: values.date,
      measurementRemarks: values.notes,
    },
  );
}

const MEDIA_KINDS: Record<string, string> = {
  image: "StillImage",
  audio: "Sound",
  video: "MovingImage",
};

export const mediaPathOf = ({ uuid, properties }: Version) =>
  `media/${uuid}/${asText(asObjects(properties.file)[0]?.download).replace(/^\.+/, "_")}`;

export function mediaRow(holdings: Holdings, media: Version): Values {
  const values = media.properties;
  const format = asText(asObjects(values.file)[0]?.type);
  return over(extraOf(values), {
    identifier: values.file ? mediaPathOf(media) : values.url,
    type: MEDIA_KINDS[format.split("/")[0] ?? ""],
    format,
    creator: namesOf(holdings, values.authors),
    created: values.date,
    description: values.description,
    license: licenceOf(holdings.dataset.properties.license ?? values.license)?.url,
    [OWN.tags]: asTexts(values.tags).join("; "),
  });
}

export function eventRow(holdings: Holdings, event: Version): Values {
  const values = event.properties;
  return over(extraOf(values), {
    eventID: eventIdOf(event),
    parentEventID: locationValues(holdings, holdings.find(values.parent)).eventID,
    [OWN.locationName]: values.name,
    [OWN.locationKind]: values.kind,
    eventDate: periodOf(values),
    ...positionOf(values),
    footprintWKT: values.wkt,
    ...picked(values, LOCATION_SIZES),
    eventRemarks: values.notes,
  });
}

export const traitRow = ({ properties }: Version): Values =>
  Object.fromEntries(TRAIT_COLUMNS.map((name) => [name, asTexts(properties[name]).join("; ")]));
