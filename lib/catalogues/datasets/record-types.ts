import { asObjects, asText, asTexts, type Properties, valuesAt } from "#base/json";
import { shortened } from "#base/text";
import { allOf, anyOf, fullUsers, owner, unscoped } from "#core/access/rules";
import { strictWithin } from "#core/records/keys";
import type { Combination, Declaration } from "#core/types/item-type";
import { afterVouchers } from "./custody";
import { noteEdits } from "./edits";
import { SUBJECT } from "./names";
import {
  checkDeposit,
  checkIndividual,
  checking,
  checkMeasurement,
  checkMove,
  checkOpenness,
} from "./record-checks";
import { custodyPolicy, editors, followingSubject, managers, readers, recordPolicy } from "./rules";
import { individualShape, measurementShape, mediaShape, voucherShape } from "./shapes/records";
import { startingWith } from "./workspaces";

const record = {
  versioning: "live",
  scope: "dataset",
  afterWrite: noteEdits,
} satisfies Partial<Declaration>;

/** Within its dataset, an individual is told by its occurrence ID or, without one, by tag, main collector and first place. */
export function identityOf({
  dataset,
  occurrence_id,
  tag,
  collectors,
  locations,
}: Properties): Combination {
  if (occurrence_id)
    return {
      field: "occurrence_id",
      of: [dataset, occurrence_id],
      message: "Another individual in this dataset has this occurrence ID",
    };
  const { location, locality, latitude, longitude } = asObjects(locations)[0] ?? {};
  return {
    field: "tag",
    of: [
      dataset,
      tag,
      asTexts(collectors)[0],
      location ?? [locality ?? null, latitude ?? null, longitude ?? null],
    ],
    message: "Another individual in this dataset has this tag, main collector and first location",
  };
}

export const individualType: Declaration = {
  ...individualShape,
  ...record,
  bases: [SUBJECT],
  iri: "http://rs.tdwg.org/dwc/terms/Organism",
  titleOf: ({ tag, occurrence_id }) => asText(tag ?? occurrence_id),
  summary: "notes",
  policy: custodyPolicy,
  keptWhileUsed: true,
  uniqueBy: (values) => [identityOf(values)],
  embedded: ["dataset", "taxon", "collectors", "identified_as.taxon"],
  facets: { dataset: "Dataset", taxon: "Taxon", collectors: "Collector" },
  columns: { taxon: "Taxon", date: "Date", collectors: "Collectors", dataset: "Dataset" },
  highlights: ["taxon", "identified_as.taxon", "date", "locations.locality"],
  suggested: startingWith("collectors", "identified_by"),
  prepare: checking(checkMove),
  check: checkIndividual,
};

export const depositOf = ({
  individual,
  biocollection,
  catalog_number,
}: Properties): Combination => ({
  field: "catalog_number",
  of: [individual, biocollection, catalog_number],
  message: "This individual has a voucher with this catalogue number in this biocollection already",
});

function voucherKeys(values: Properties): Combination[] {
  const { dataset, collectors, number, biocollection, catalog_number } = values;
  const of = [dataset, asTexts(collectors)[0], number, biocollection, catalog_number];
  const message =
    "Another voucher in this biocollection has this collector, number and catalogue number";
  return [
    ...strictWithin(dataset, depositOf(values)),
    ...(collectors && number ? [{ field: "number", of, message }] : []),
  ];
}

export const voucherType: Declaration = {
  ...voucherShape,
  ...record,
  bases: [SUBJECT],
  iri: "http://rs.tdwg.org/dwc/terms/PreservedSpecimen",
  titleOf: ({ catalog_number, number }) => asText(catalog_number ?? number) || "Unnumbered voucher",
  summary: "notes",
  about: "individual",
  policy: followingSubject(custodyPolicy),
  keptWhileUsed: true,
  uniqueBy: voucherKeys,
  embedded: ["dataset", "biocollection", "individual.taxon"],
  facets: { dataset: "Dataset", biocollection: "Biocollection", type_status: "Type status" },
  columns: {
    biocollection: "Biocollection",
    individual: "Individual",
    "individual.taxon": "Taxon",
    type_status: "Type status",
  },
  highlights: ["biocollection", "individual.taxon"],
  suggested: startingWith(),
  prepare: checking(checkMove, checkOpenness("individual"), checkDeposit),
  async afterWrite(tx, written, caller) {
    await noteEdits(tx, written);
    await afterVouchers(tx, written, caller);
  },
};

export const measurementType: Declaration = {
  ...measurementShape,
  ...record,
  iri: "http://rs.tdwg.org/dwc/terms/MeasurementOrFact",
  titleOf: ({ value }) => shortened(asText(value), 60) || "Link to a taxon",
  summary: "notes",
  about: "subject",
  policy: followingSubject(recordPolicy),
  embedded: ["dataset", "trait", "subject", "linked_taxon"],
  facets: { dataset: "Dataset", trait: "Trait" },
  columns: { trait: "Trait", "trait.unit": "Unit", subject: "Subject", date: "Date" },
  highlights: ["trait.unit", "trait", "subject", "date"],
  suggested: startingWith("measurers"),
  prepare: checking(checkMove, checkOpenness("subject"), checkMeasurement),
};

const ownAndLoose = allOf(unscoped, owner, fullUsers);

export const mediaType: Declaration = {
  ...mediaShape,
  ...record,
  iri: "https://schema.org/MediaObject",
  titleOf: (values) =>
    shortened(asText(values.description ?? valuesAt(values, "file.download")[0] ?? values.url), 80),
  about: "subject",
  policy: followingSubject({
    create: anyOf(editors, allOf(unscoped, fullUsers)),
    read: anyOf(readers, unscoped),
    edit: anyOf(editors, ownAndLoose),
    remove: anyOf(managers, ownAndLoose),
  }),
  views: { read: { thumbnail: "A small copy of the image" }, write: {} },
  embedded: ["dataset", "subject", "authors"],
  facets: { dataset: "Dataset", license: "Licence", tags: "Tag" },
  columns: { subject: "Subject", license: "Licence", authors: "Authors" },
  highlights: ["subject", "license"],
  suggested: startingWith("authors"),
  prepare: checking(checkMove, checkOpenness("subject")),
};
