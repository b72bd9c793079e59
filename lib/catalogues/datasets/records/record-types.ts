import { shortened } from "#base/text";
import { allOf, anyOf, fullUsers, owner, unscoped } from "#core/access/rules";
import { strictWithin } from "#core/records/keys";
import type { Combination } from "#core/types/item-type";
import { defineType } from "#core/types/item-type";
import type { DraftOf } from "#core/types/values";
import { afterVouchers } from "../access/custody";
import {
  custodyPolicy,
  editors,
  followingSubject,
  managers,
  readers,
  recordPolicy,
} from "../access/rules";
import { SUBJECT } from "../shapes/names";
import { individualShape, measurementShape, mediaShape, voucherShape } from "../shapes/records";
import type { Unchecked } from "../shapes/unchecked";
import { noteEdits } from "./edits";
import {
  checkDeposit,
  checkIndividual,
  checking,
  checkMeasurement,
  checkMove,
  checkOpenness,
} from "./record-checks";
import { startingWith } from "./workspaces";

const record = {
  access: { scope: "dataset" },
  lifecycle: { versioning: "live" },
  writing: { afterWrite: noteEdits },
} as const;

/** Within its dataset, an individual is told by its occurrence ID or, without one, by tag, main collector and first place. */
export function identityOf({
  dataset,
  occurrence_id,
  tag,
  collectors,
  locations,
}: Unchecked<"Individual">): Combination {
  if (occurrence_id)
    return {
      field: "occurrence_id",
      of: [dataset, occurrence_id],
      message: "Another individual in this dataset has this occurrence ID",
    };
  const { location, locality, latitude, longitude } = locations?.[0] ?? {};
  return {
    field: "tag",
    of: [
      dataset,
      tag,
      collectors?.[0],
      location ?? [locality ?? null, latitude ?? null, longitude ?? null],
    ],
    message: "Another individual in this dataset has this tag, main collector and first location",
  };
}

export const individualType = defineType(individualShape, {
  naming: {
    bases: [SUBJECT],
    titleOf: ({ tag, occurrence_id }) => tag ?? occurrence_id,
    summary: "notes",
    iri: "http://rs.tdwg.org/dwc/terms/Organism",
  },
  access: { ...record.access, policy: custodyPolicy },
  lifecycle: { ...record.lifecycle, keptWhileUsed: true },
  writing: {
    ...record.writing,
    suggested: startingWith<"Individual">("collectors", "identified_by"),
    prepare: checking<"Individual">(checkMove),
    check: checkIndividual,
    uniqueBy: (values) => [identityOf(values)],
  },
  reading: {
    embedded: ["dataset", "taxon", "collectors", "identified_as.taxon"],
    facets: { dataset: "Dataset", taxon: "Taxon", collectors: "Collector" },
    columns: { taxon: "Taxon", date: "Date", collectors: "Collectors", dataset: "Dataset" },
    highlights: ["taxon", "identified_as.taxon", "date", "locations.locality"],
  },
});

export const depositOf = ({
  individual,
  biocollection,
  catalog_number,
}: Unchecked<"Voucher">): Combination => ({
  field: "catalog_number",
  of: [individual, biocollection, catalog_number],
  message: "This individual has a voucher with this catalogue number in this biocollection already",
});

function voucherKeys(values: DraftOf<"Voucher">): Combination[] {
  const { dataset, collectors, number, biocollection, catalog_number } = values;
  const of = [dataset, collectors?.[0], number, biocollection, catalog_number];
  const message =
    "Another voucher in this biocollection has this collector, number and catalogue number";
  return [
    ...strictWithin(dataset, depositOf(values)),
    ...(collectors && number ? [{ field: "number", of, message }] : []),
  ];
}

export const voucherType = defineType(voucherShape, {
  naming: {
    bases: [SUBJECT],
    titleOf: ({ catalog_number, number }) => (catalog_number ?? number) || "Unnumbered voucher",
    summary: "notes",
    iri: "http://rs.tdwg.org/dwc/terms/PreservedSpecimen",
  },
  access: { ...record.access, policy: followingSubject(custodyPolicy), about: "individual" },
  lifecycle: { ...record.lifecycle, keptWhileUsed: true },
  writing: {
    suggested: startingWith(),
    prepare: checking<"Voucher">(checkMove, checkOpenness("individual"), checkDeposit),
    uniqueBy: voucherKeys,
    async afterWrite(tx, written, caller) {
      await noteEdits(tx, written);
      await afterVouchers(tx, written, caller);
    },
  },
  reading: {
    embedded: ["dataset", "biocollection", "individual.taxon"],
    facets: { dataset: "Dataset", biocollection: "Biocollection", type_status: "Type status" },
    columns: {
      biocollection: "Biocollection",
      individual: "Individual",
      "individual.taxon": "Taxon",
      type_status: "Type status",
    },
    highlights: ["biocollection", "individual.taxon"],
  },
});

export const measurementType = defineType(measurementShape, {
  naming: {
    titleOf: ({ value = "" }) => shortened(value, 60) || "Link to a taxon",
    summary: "notes",
    iri: "http://rs.tdwg.org/dwc/terms/MeasurementOrFact",
  },
  access: { ...record.access, policy: followingSubject(recordPolicy), about: "subject" },
  lifecycle: record.lifecycle,
  writing: {
    ...record.writing,
    suggested: startingWith<"Measurement">("measurers"),
    prepare: checking<"Measurement">(checkMove, checkOpenness("subject"), checkMeasurement),
  },
  reading: {
    embedded: ["dataset", "trait", "subject", "linked_taxon"],
    facets: { dataset: "Dataset", trait: "Trait" },
    columns: { trait: "Trait", "trait.unit": "Unit", subject: "Subject", date: "Date" },
    highlights: ["trait.unit", "trait", "subject", "date"],
  },
});

const ownAndLoose = allOf(unscoped, owner, fullUsers);

export const mediaType = defineType(mediaShape, {
  naming: {
    titleOf: ({ description, file, url }) =>
      shortened(description ?? file?.download ?? url ?? "", 80),
    iri: "https://schema.org/MediaObject",
  },
  access: {
    ...record.access,
    policy: followingSubject({
      create: anyOf(editors, allOf(unscoped, fullUsers)),
      read: anyOf(readers, unscoped),
      edit: anyOf(editors, ownAndLoose),
      remove: anyOf(managers, ownAndLoose),
    }),
    about: "subject",
  },
  lifecycle: record.lifecycle,
  writing: {
    ...record.writing,
    suggested: startingWith<"Media">("authors"),
    prepare: checking<"Media">(checkMove, checkOpenness("subject")),
  },
  reading: {
    embedded: ["dataset", "subject", "authors"],
    facets: { dataset: "Dataset", license: "Licence", tags: "Tag" },
    columns: { subject: "Subject", license: "Licence", authors: "Authors" },
    highlights: ["subject", "license"],
    views: { read: { thumbnail: "A small copy of the image" }, write: {} },
  },
});
