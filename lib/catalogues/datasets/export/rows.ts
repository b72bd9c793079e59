// Records as rows, by Darwin Core term. Each list of columns is the order in which they are written.

import { pathOf } from "#core/records/versions";
import type { DraftOf, Link, VersionOf } from "#core/types/values";
import type { Version } from "#core/types/version";
import {
  fullNameOf,
  HIGHER_RANKS,
  LOCATION_SIZES,
  OWN,
  RELATIVE_POSITION,
  TRAIT_COLUMNS,
  urnOf,
} from "../records/exchange-terms";
import { licenceOf } from "../shapes/licences";
import { CLADE } from "../shapes/lists";
import { LOCATION, TAXON } from "../shapes/names";
import { NOT_A_TYPE } from "../shapes/records";
import type { Holdings } from "./holdings";

export type Values = Record<string, string | number | undefined>;

type Place = NonNullable<DraftOf<"Individual">["locations"]>[number];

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
  trait: [...TRAIT_COLUMNS],
};

const addressOf = ({ site }: Holdings, item: Version | undefined) =>
  item && site.env.url + pathOf(site, item);

const namesOf = ({ find }: Holdings, uuids: Link<"Person">[] = []) =>
  uuids.flatMap((uuid) => find(uuid)?.properties.abbreviation || []).join(" | ");

const periodOf = ({ date, date_end }: DraftOf<"Individual" | "Location">) =>
  [date, date_end].filter(Boolean).join("/");

const eventIdOf = (event: VersionOf<"Location">) => event.properties.event_id || urnOf(event.uuid);

const positionOf = ({ locality, latitude, longitude, altitude }: Place): Values => ({
  locality,
  decimalLatitude: latitude,
  decimalLongitude: longitude,
  minimumElevationInMeters: altitude,
});

const picked = <Held extends { [Each in Name]?: number }, Name extends keyof Held>(
  values: Held,
  names: readonly Name[],
): Values => Object.fromEntries(names.map((name) => [name, values[name]]));

/** A field's value wins over a kept column of the same name, where it has one. */
const over = (kept: Values | undefined, values: Values): Values => ({
  ...kept,
  ...Object.fromEntries(
    Object.entries(values).filter(([, value]) => value !== undefined && value !== ""),
  ),
});

function taxonValues(holdings: Holdings, taxon: VersionOf<"Taxon"> | undefined): Values {
  if (!taxon) return {};
  const { author, rank } = taxon.properties;
  const values: Values = {
    taxonID: addressOf(holdings, taxon),
    scientificName: fullNameOf(taxon.properties),
    scientificNameAuthorship: author,
    taxonRank: rank === CLADE ? undefined : rank,
  };
  for (
    let [above, depth]: [VersionOf<"Taxon"> | undefined, number] = [taxon, 0];
    above && depth < DEEPEST;
    depth++
  ) {
    const { rank: level = "", name } = above.properties;
    if (HIGHER_RANKS.includes(level)) values[level] = name;
    above = holdings.find(above.properties.parent);
  }
  return values;
}

function locationValues(holdings: Holdings, location: VersionOf<"Location"> | undefined): Values {
  if (!location) return {};
  if (location.scope_id === holdings.dataset.item_id) return { eventID: eventIdOf(location) };
  return { locationID: addressOf(holdings, location), [OWN.locationName]: location.title };
}

function individualValues(holdings: Holdings, individual: VersionOf<"Individual">): Values {
  const values = individual.properties;
  const identified = holdings.find(values.identified_as)?.properties ?? values;
  const [place = {}, ...others] = values.locations ?? [];
  const location = holdings.find(place.location);
  const listed =
    location && location.scope_id !== holdings.dataset.item_id && place.latitude === undefined
      ? { latitude: location.properties.latitude, longitude: location.properties.longitude }
      : {};
  const { taxonID, ...taxon } = taxonValues(holdings, holdings.find(identified.taxon));
  return {
    // The file's own ids, if it came with any, are worth more to others than ours.
    ...over(
      { organismID: addressOf(holdings, individual) ?? "", taxonID: taxonID ?? "" },
      values.extra ?? {},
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
        ...positionOf({ ...listed, ...place }),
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
  individual: VersionOf<"Individual"> | undefined,
  voucher: VersionOf<"Voucher"> | undefined,
): Values {
  const shared = individual ? individualValues(holdings, individual) : {};
  const values = voucher?.properties ?? {};
  return over(
    {
      basisOfRecord: voucher ? "PreservedSpecimen" : "HumanObservation",
      ...shared,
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

export function otherSubjectValues(
  holdings: Holdings,
  { properties }: VersionOf<"Measurement" | "Media">,
): Values {
  const { types } = holdings.site;
  const subject = holdings.find(properties.subject);
  if (subject?.type === TAXON) return taxonValues(holdings, types.narrow(subject, TAXON));
  return subject?.type === LOCATION
    ? locationValues(holdings, types.narrow(subject, LOCATION))
    : {};
}

export function measurementRow(
  holdings: Holdings,
  { uuid, properties: values }: VersionOf<"Measurement">,
): Values {
  const trait = holdings.find(values.trait)?.properties ?? {};
  return over(
    { measurementMethod: trait.description ?? "", ...values.extra },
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

export const mediaPathOf = ({ uuid, properties }: VersionOf<"Media">) =>
  `media/${uuid}/${(properties.file?.download ?? "").replace(/^\.+/, "_")}`;

export function mediaRow(holdings: Holdings, media: VersionOf<"Media">): Values {
  const values = media.properties;
  const format = values.file?.type ?? "";
  return over(values.extra, {
    identifier: values.file ? mediaPathOf(media) : values.url,
    type: MEDIA_KINDS[format.split("/")[0] ?? ""],
    format,
    creator: namesOf(holdings, values.authors),
    created: values.date,
    description: values.description,
    license: licenceOf(holdings.dataset.properties.license ?? values.license)?.url,
    [OWN.tags]: values.tags?.join("; "),
  });
}

export function eventRow(holdings: Holdings, event: VersionOf<"Location">): Values {
  const values = event.properties;
  return over(values.extra, {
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

export const traitRow = ({ properties }: VersionOf<"Trait">): Values =>
  Object.fromEntries(TRAIT_COLUMNS.map((name) => [name, [properties[name]].flat().join("; ")]));
