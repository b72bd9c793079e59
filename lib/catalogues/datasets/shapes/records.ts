import { z } from "zod";
import type { Properties } from "#base/json";
import { capitalised } from "#base/text";
import {
  choice,
  file,
  link,
  list,
  number,
  object,
  pastDate,
  prose,
  text,
  url,
} from "#core/types/fields";
import type { Field, Linked } from "#core/types/shape";
import { defineShape } from "#core/types/shape";
import { following } from "#core/types/values";
import { PUBLICATION } from "#features/publications/publication-shape";
import { altitude, dataset, extra, latitude, licence, longitude, notes, persons } from "./fields";
import {
  BIOCOLLECTION,
  INDIVIDUAL,
  LOCATION,
  MEASUREMENT,
  MEDIA,
  SUBJECT,
  TAXON,
  TRAIT,
  VOUCHER,
} from "./names";
import { expectedOf } from "./trait-values";

export const QUALIFIERS = ["s.s.", "s.l.", "cf.", "aff.", "vel aff."];
export const NOT_A_TYPE = "not a type";
export const TYPE_STATUSES = [
  "type",
  "holotype",
  "isotype",
  "paratype",
  "allotype",
  "lectotype",
  "isolectotype",
  "paralectotype",
  "syntype",
  "neotype",
  "epitype",
];

const identified = ({ taxon }: Properties) => Boolean(taxon);

export const individualShape = defineShape({
  name: INDIVIDUAL,
  collection: "individuals",
  title: "Individual",
  plural: "Individuals",
  description: "One organism, seen once or followed over time.",
  fields: {
    dataset: dataset(),
    tag: text({ label: "Tag or collector's number", max: 191, required: true }),
    collectors: persons({
      label: "Collectors",
      hint: "The first is the main one.",
      required: true,
    }),
    date: pastDate({ label: "Date", required: true }),
    date_end: pastDate({ label: "End date", hint: "If it was collected over a period." }),
    notes,
    locations: list(
      object({
        label: "Locations",
        missing: "Add a location",
        required: true,
        fields: {
          location: link({ label: "Place or plot", linkTo: LOCATION }),
          locality: text({ label: "Locality in words", max: 2000 }),
          latitude,
          longitude,
          altitude,
          date: pastDate({ label: "When it was there" }),
          x: number({ label: "X within the plot, in metres" }),
          y: number({ label: "Y within the plot, in metres" }),
          angle: number({ label: "Bearing from the point, in degrees", min: 0, max: 360 }),
          distance: number({ label: "Distance from the point, in metres", min: 0 }),
        },
      }),
    ),
    taxon: link({ label: "Taxon", linkTo: TAXON }),
    qualifier: choice({ label: "Qualifier", options: QUALIFIERS, when: identified }),
    identified_by: persons({
      label: "Identified by",
      missing: "Choose who identified it",
      required: true,
      when: identified,
    }),
    identified_on: pastDate({ label: "Date of identification", required: true, when: identified }),
    identification_notes: prose({ label: "Notes on the identification", when: identified }),
    compared_in: link({
      label: "Biocollection used for comparison",
      linkTo: BIOCOLLECTION,
      when: identified,
    }),
    compared_with: text({
      label: "Specimen compared with",
      when: ({ compared_in }) => Boolean(compared_in),
    }),
    identified_as: link({
      label: "Same identification as",
      linkTo: INDIVIDUAL,
      when: (values) => !identified(values),
    }),
    occurrence_id: text({ label: "Occurrence ID", max: 500 }),
    extra,
  },
  steps: [
    {
      id: "collection",
      title: "Collection",
      fields: ["dataset", "tag", "collectors", "date", "date_end", "notes"],
    },
    { id: "place", title: "Place", fields: ["locations"] },
    {
      id: "identification",
      title: "Identification",
      fields: [
        "taxon",
        "qualifier",
        "identified_by",
        "identified_on",
        "identification_notes",
        "compared_in",
        "compared_with",
        "identified_as",
      ],
    },
  ],
});

const IF_DIFFERENT = "Only if it differs from the individual's.";

export const voucherShape = defineShape({
  name: VOUCHER,
  collection: "vouchers",
  title: "Voucher",
  plural: "Vouchers",
  description: "A sample of an individual, deposited in a biocollection.",
  fields: {
    dataset: dataset(),
    individual: link({ label: "Individual", linkTo: INDIVIDUAL, required: true }),
    biocollection: link({ label: "Biocollection", linkTo: BIOCOLLECTION, required: true }),
    catalog_number: text({ label: "Catalogue number", max: 191 }),
    type_status: text({
      label: "Type status",
      max: 1000,
      default: NOT_A_TYPE,
      required: true,
      suggestions: [NOT_A_TYPE, ...TYPE_STATUSES],
    }),
    collectors: persons({ label: "Collectors", hint: IF_DIFFERENT }),
    number: text({ label: "Collector's number", hint: IF_DIFFERENT, max: 191 }),
    date: pastDate({ label: "Date", hint: IF_DIFFERENT }),
    notes,
  },
});

/** Scripts send numbers, and lists of categories or of a spectrum's values, as they are. */
function valueField(): Field<string, false> {
  const field = prose({ label: "Value", max: 200_000 });
  const asWritten = (given: unknown) =>
    Array.isArray(given) ? given.join(";") : typeof given === "number" ? String(given) : given;
  return {
    ...field,
    schema: z.preprocess(asWritten, field.schema),
    adapt(values, linked) {
      const trait = following(linked)<"Trait">(values.trait);
      const options = Object.fromEntries(
        (trait?.categories ?? []).map((category) => [category, category]),
      );
      const kind = trait?.kind;
      if (kind === "categorical" || kind === "ordinal")
        return { kind: "choice", options, required: true };
      return {
        kind: kind === "text" || kind === "spectral" ? "prose" : "text",
        hint: trait && `${capitalised(expectedOf(trait))}.`,
        required: kind !== "link",
      };
    },
  };
}

const isLink = (values: Properties, linked: Linked) =>
  following(linked)<"Trait">(values.trait)?.kind === "link";

export const measurementShape = defineShape({
  name: MEASUREMENT,
  collection: "measurements",
  title: "Measurement",
  plural: "Measurements",
  description: "The value of a trait for an individual, a voucher, a location or a taxon.",
  fields: {
    dataset: dataset(),
    subject: link({
      label: "Subject",
      question: "What was measured",
      missing: "Choose what was measured",
      linkTo: SUBJECT,
      required: true,
    }),
    trait: link({ label: "Trait", linkTo: TRAIT, required: true }),
    linked_taxon: link({ label: "Linked taxon", linkTo: TAXON, required: true, when: isLink }),
    value: valueField(),
    number: number({ label: "As a number", computed: true }),
    date: pastDate({ label: "Date", required: true }),
    measurers: persons({ label: "Measured by", missing: "Choose who measured it", required: true }),
    reference: link({ label: "Source", linkTo: PUBLICATION }),
    notes,
    measurement_id: text({ label: "Measurement ID", max: 500, unsearched: true }),
    extra,
  },
  steps: [
    {
      id: "details",
      title: "Details",
      fields: [
        "dataset",
        "subject",
        "trait",
        "linked_taxon",
        "value",
        "date",
        "measurers",
        "reference",
        "notes",
      ],
    },
  ],
});

export const MEDIA_FILE = "media";

export const mediaShape = defineShape({
  name: MEDIA,
  collection: "media",
  title: "Media file",
  plural: "Media files",
  description: "An image, a sound or a video of an individual, a voucher, a location or a taxon.",
  fields: {
    file: file({
      label: "File",
      hint: "An image, a sound or a video.",
      accept: MEDIA_FILE,
      required: true,
      when: ({ url }) => !url,
    }),
    url: url({
      label: "Address",
      hint: "For a file that is kept elsewhere. It is linked to, and not fetched.",
      when: ({ file }) => !file,
    }),
    subject: link({
      label: "Subject",
      question: "What it shows",
      missing: "Choose what it shows",
      linkTo: SUBJECT,
      required: true,
    }),
    dataset: dataset({
      required: false,
      hint: "Without one, the file is as public as what it shows.",
    }),
    license: licence({ required: true, hint: "A dataset's own licence takes its place." }),
    authors: persons({
      label: "Authors",
      required: true,
      when: ({ license }) => license !== "CC0",
    }),
    description: prose({ label: "Description" }),
    date: pastDate({ label: "Date" }),
    tags: list(text({ label: "Tags", max: 50 }), 30),
    extra,
  },
  steps: [
    {
      id: "details",
      title: "Details",
      fields: [
        "file",
        "url",
        "subject",
        "dataset",
        "license",
        "authors",
        "description",
        "date",
        "tags",
      ],
    },
  ],
});

declare module "#core/types/values" {
  interface KnownTypes {
    Individual: typeof individualShape;
    Voucher: typeof voucherShape;
    Measurement: typeof measurementShape;
    Media: typeof mediaShape;
    /** What is asked of a subject without regard to its type. Not every one has both. */
    Subject: { fields: Pick<typeof voucherShape.fields, "dataset" | "biocollection"> };
  }
}
