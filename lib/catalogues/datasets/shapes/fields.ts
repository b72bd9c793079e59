// Fields that several of the catalogue's types have.
import { z } from "zod";
import { choice, link, list, number, prose, textMap } from "#core/types/fields";
import type { Field, FieldOptions } from "#core/types/shape";
import { findLicence, LICENCES } from "./licences";
import { DATASET, PERSON } from "./names";

export const dataset = (options: Partial<FieldOptions> = {}) =>
  link({
    label: "Dataset",
    hint: "Its privacy decides who can see this record.",
    linkTo: DATASET,
    required: true,
    ...options,
  });

export const persons = (options: FieldOptions) => list(link({ ...options, linkTo: PERSON }), 100);

export const notes = prose({ label: "Notes" });

export const extra = textMap({ label: "Other columns" });

export const latitude = number({
  label: "Latitude",
  hint: "In decimal degrees, WGS 84.",
  min: -90,
  max: 90,
});
export const longitude = number({ label: "Longitude", min: -180, max: 180 });
export const altitude = number({ label: "Altitude in metres", min: -12_000, max: 20_000 });

export function licence(options: Partial<FieldOptions> = {}): Field<string> {
  const field = choice({
    label: "Licence",
    options: LICENCES,
    iri: "https://schema.org/license",
    ...options,
  });
  return {
    ...field,
    schema: z.preprocess(
      (given) => (typeof given === "string" && findLicence(given)) || given,
      field.schema,
    ),
  };
}
