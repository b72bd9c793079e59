import type { Properties } from "#base/json";
import { capitalised } from "#base/text";
import {
  boolean,
  choice,
  email,
  integer,
  link,
  list,
  number,
  object,
  pastDate,
  prose,
  text,
} from "#core/types/fields";
import type { Shape } from "#core/types/shape";
import { defineShape } from "#core/types/shape";
import { PUBLICATION } from "#features/publications/publication-shape";
import { altitude, dataset, extra, latitude, longitude, notes } from "./fields";
import { BIOCOLLECTION, LOCATION, PERSON, SUBJECT_TYPES, TAXON, TRAIT } from "./names";
import { hasCategories, isNumeric, TRAIT_KINDS } from "./trait-values";

const labelled = (values: string[]) =>
  Object.fromEntries(values.map((value) => [value, capitalised(value)]));

const inOneStep = <S extends Shape>(shape: S): S => ({
  ...shape,
  steps: [
    {
      id: "details",
      title: "Details",
      fields: Object.keys(shape.fields).filter(
        (name) => shape.fields[name] !== extra && name !== "event_id",
      ),
    },
  ],
});

export const userFields = {
  person: link({
    label: "Person",
    hint: "Who you are among the collectors and authors of datasets. Forms start with this person.",
    linkTo: PERSON,
    unique: true,
  }),
};

export const personShape = defineShape({
  name: PERSON,
  collection: "persons",
  title: "Person",
  plural: "Persons",
  description: "A collector, an identifier or an author, with or without an account.",
  fields: {
    full_name: text({
      label: "Full name",
      max: 500,
      required: true,
      iri: "https://schema.org/name",
    }),
    abbreviation: text({
      label: "Abbreviation",
      hint: "As on a label, like Sample, S.",
      max: 500,
      required: true,
      unique: true,
    }),
    email: email({ label: "Email address", visibility: "users" }),
    institution: text({ label: "Institution" }),
    biocollection: link({ label: "Specialist at", linkTo: BIOCOLLECTION }),
    taxa: list(link({ label: "Taxa of expertise", linkTo: TAXON })),
  },
});

/** From the highest. A clade has no rank, and may stand anywhere. */
export const RANKS =
  "kingdom subkingdom phylum subphylum superclass class subclass superorder order suborder superfamily family subfamily tribe genus subgenus section species subspecies variety form".split(
    " ",
  );
export const CLADE = "clade";
const RANK_LABELS: Record<string, string> = { ...labelled(RANKS), [CLADE]: "Unranked" };

export const taxonShape = inOneStep(
  defineShape({
    name: TAXON,
    collection: "taxa",
    title: "Taxon",
    plural: "Taxa",
    description: "A name for a group of organisms, published or not.",
    fields: {
      name: text({
        label: "Name",
        hint: "Without its author.",
        max: 500,
        required: true,
        iri: "https://schema.org/name",
      }),
      rank: choice({
        label: "Rank",
        options: RANK_LABELS,
        required: true,
      }),
      parent: link({
        label: "Parent",
        hint: "Needed below the rank of genus.",
        linkTo: TAXON,
        iri: "https://schema.org/parentTaxon",
      }),
      author: text({ label: "Author", max: 500 }),
      published_in: text({ label: "Published in", max: 2000 }),
      unpublished_author: link({
        label: "Author of an unpublished name",
        linkTo: PERSON,
        when: ({ author }) => !author,
      }),
      accepted: link({
        label: "Synonym of",
        hint: "Left empty, the name is valid.",
        linkTo: TAXON,
      }),
      identifiers: list(text({ label: "Identifiers elsewhere", max: 500, unsearched: true }), 30),
      extra,
    },
  }),
);

export const SAMPLING_EVENT = "sampling event";

const ofKind = (kind: string) => (values: Properties) => values.kind === kind;

export const locationShape = inOneStep(
  defineShape({
    name: LOCATION,
    collection: "locations",
    title: "Location",
    plural: "Locations",
    description: "An area, a plot, a transect or a point.",
    fields: {
      name: text({ label: "Name", max: 500, required: true, iri: "https://schema.org/name" }),
      kind: choice({
        label: "Kind",
        options: labelled([
          "country",
          "administrative area",
          "conservation unit",
          "indigenous territory",
          "environmental layer",
          "plot",
          "transect",
          "point",
          SAMPLING_EVENT,
        ]),
        required: true,
      }),
      parent: link({
        label: "Within",
        linkTo: LOCATION,
        iri: "https://schema.org/containedInPlace",
      }),
      latitude,
      longitude,
      altitude,
      wkt: prose({
        label: "Outline as WKT",
        hint: "Like POLYGON((10 50, 11 50, 11 51, 10 50)).",
        max: 1_000_000,
        unsearched: true,
      }),
      size_x: number({ label: "Width in metres", min: 0, when: ofKind("plot") }),
      size_y: number({ label: "Depth in metres", min: 0, when: ofKind("plot") }),
      offset_x: number({ label: "X within its parent plot", when: ofKind("plot") }),
      offset_y: number({ label: "Y within its parent plot", when: ofKind("plot") }),
      length: number({ label: "Length in metres", min: 0, when: ofKind("transect") }),
      search_distance: number({
        label: "Search distance in metres",
        min: 0,
        when: ofKind("transect"),
      }),
      locality: text({ label: "Locality in words", max: 2000, when: ofKind(SAMPLING_EVENT) }),
      date: pastDate({ label: "Date", when: ofKind(SAMPLING_EVENT) }),
      date_end: pastDate({ label: "End date", when: ofKind(SAMPLING_EVENT) }),
      dataset: dataset({
        required: false,
        hint: "Only for a place that must stay as private as a dataset. Otherwise it joins the public list.",
      }),
      notes,
      event_id: text({ label: "Event ID", max: 500, unsearched: true }),
      extra,
    },
  }),
);

const isSpectral = ofKind("spectral");

export const traitShape = defineShape({
  name: TRAIT,
  collection: "traits",
  title: "Trait",
  plural: "Traits",
  description: "Something that can be measured, and the values that it can take.",
  fields: {
    name: text({ label: "Name", required: true, iri: "https://schema.org/name" }),
    export_name: text({
      label: "Name in tables",
      hint: "Its column in imports and exports.",
      max: 400,
      required: true,
      unique: true,
    }),
    description: prose({ label: "Definition", iri: "https://schema.org/description" }),
    kind: choice({ label: "Kind of value", options: TRAIT_KINDS, required: true }),
    unit: text({
      label: "Unit",
      max: 80,
      required: true,
      when: (values) => isNumeric(values) || isSpectral(values),
    }),
    minimum: number({ label: "Lowest value", when: isNumeric }),
    maximum: number({ label: "Highest value", when: isNumeric }),
    categories: list(
      text({
        label: "Categories",
        hint: "If they are ranked, from the lowest.",
        required: true,
        when: hasCategories,
      }),
    ),
    first_wavenumber: number({ label: "First wavenumber", required: true, when: isSpectral }),
    last_wavenumber: number({ label: "Last wavenumber", required: true, when: isSpectral }),
    value_count: integer({
      label: "Number of values",
      min: 1,
      max: 20_000,
      required: true,
      when: isSpectral,
    }),
    subjects: list(
      choice({
        label: "Can be measured on",
        missing: "Choose what it can be measured on",
        options: SUBJECT_TYPES,
        required: true,
      }),
    ),
    reference: link({ label: "Defined in", linkTo: PUBLICATION }),
    translations: list(
      object({
        label: "Translations",
        fields: {
          language: text({ label: "Language", max: 50, required: true }),
          name: text({ label: "Name", required: true }),
          description: prose({ label: "Definition" }),
        },
      }),
      50,
    ),
  },
});

export const LONGEST_ACRONYM = 20;

export const biocollectionShape = inOneStep(
  defineShape({
    name: BIOCOLLECTION,
    collection: "biocollections",
    title: "Biocollection",
    plural: "Biocollections",
    description: "A herbarium, a museum or any other collection in which vouchers are deposited.",
    fields: {
      acronym: text({
        label: "Acronym",
        max: LONGEST_ACRONYM,
        required: true,
        unique: true,
        tidy: (given) => given.toUpperCase(),
      }),
      name: text({ label: "Name", iri: "https://schema.org/name" }),
      index_herbariorum: integer({ label: "Index Herbariorum number", min: 1 }),
      managed: boolean({
        label: "Managed here",
        hint: "Only its staff can then edit its vouchers and their individuals.",
        default: false,
        guarded: true,
      }),
    },
  }),
);

declare module "#core/types/values" {
  interface KnownTypes {
    Person: typeof personShape;
    Taxon: typeof taxonShape;
    Location: typeof locationShape;
    Trait: typeof traitShape;
    Biocollection: typeof biocollectionShape;
  }
}

declare module "#features/accounts/user-shape" {
  interface UserFields {
    person: typeof userFields.person;
  }
}
