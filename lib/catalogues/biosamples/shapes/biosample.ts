import { choice, date, integer, link, list, number, text } from "#core/types/fields";
import { defineShape } from "#core/types/shape";
import {
  alternate_accessions,
  amountOfTime,
  dbxrefs,
  description,
  documents,
  genetic_modifications,
  links,
  organism,
  owned,
  product_id,
  sex,
  source,
  termId,
  timeUnits,
  unitsOf,
  webAddress,
} from "./shared-fields";

const KINDS = [
  "tissue",
  "whole organisms",
  "primary cell",
  "single cell",
  "cell line",
  "immortalized cell line",
  "stem cell",
  "induced pluripotent stem cell line",
  "in vitro differentiated cells",
  "organoid",
  "in vitro sample",
  "cell-free sample",
  "DNA",
  "RNA",
];

const sample = (label: string, hint?: string) => link({ label, hint, linkTo: "Biosample" });

export const biosampleShape = defineShape({
  name: "Biosample",
  collection: "biosamples",
  title: "Biosample",
  plural: "Biosamples",
  description:
    "Tissue, cells or molecules from an organism, with where they came from and what was done to them.",
  ...owned(
    [
      [
        "The sample",
        {
          biosample_type: choice({
            label: "Kind of sample",
            options: KINDS,
            required: true,
            missing: "Choose the kind of sample",
          }),
          biosample_term_id: { ...termId("Term id", "UBERON:0002107"), required: true },
          biosample_term_name: text({
            label: "Term name",
            hint: "What the term stands for, like liver.",
          }),
          organism,
          donor: link({ label: "Donor", linkTo: "Donor" }),
          description,
        },
      ],
      [
        "Origin",
        {
          source: { ...source, required: true, missing: "Choose a source" },
          product_id,
          lot_id: text({ label: "Lot id" }),
          url: webAddress,
          date_obtained: date({ label: "Date obtained" }),
          part_of: sample("Part of", "The larger sample that it was divided from."),
          originated_from: sample(
            "Originated from",
            "The sample that it was grown or differentiated from.",
          ),
          pooled_from: links("Pooled from", "Biosample"),
          host: sample("Host", "The sample that it was grown in."),
          dbxrefs,
        },
      ],
      [
        "Preparation",
        {
          starting_amount: number({ label: "Starting amount", min: 0 }),
          starting_amount_units: unitsOf(
            "starting_amount",
            text({
              label: "Unit of the starting amount",
              suggestions: ["cells", "cells/ml", "g", "mg", "whole animals"],
            }),
          ),
          culture_start_date: date({ label: "Culture start date" }),
          culture_harvest_date: date({ label: "Culture harvest date" }),
          passage_number: integer({ label: "Passage number", min: 0 }),
          phase: text({ label: "Cell-cycle phase", suggestions: ["G1", "S", "G2", "M"] }),
          subcellular_fraction_term_name: text({
            label: "Subcellular fraction",
            suggestions: ["nucleus", "cytosol", "chromatin", "membrane", "mitochondria"],
          }),
          depleted_in_term_name: list(text({ label: "Parts removed" })),
          treatments: links("Treatments", "Treatment"),
          post_treatment_time: amountOfTime("Time since treatment"),
          post_treatment_time_units: unitsOf(
            "post_treatment_time",
            timeUnits("Unit of the time since treatment"),
          ),
          constructs: links("Constructs", "Construct"),
          rnais: links("RNAi reagents", "RNAi"),
          protocol_documents: links("Protocols", "Document"),
          documents: { ...documents, label: "Other documents" },
        },
      ],
      [
        "Model organisms",
        {
          model_organism_sex: sex("Sex"),
          model_organism_age: amountOfTime("Age"),
          model_organism_age_units: unitsOf("model_organism_age", timeUnits("Unit of the age")),
          model_organism_health_status: text({ label: "Health status" }),
          mouse_life_stage: text({
            label: "Life stage of a mouse",
            suggestions: ["embryonic", "postnatal", "adult", "unknown"],
          }),
          fly_life_stage: text({
            label: "Life stage of a fly",
            suggestions: ["embryonic", "larva", "prepupa", "pupa", "adult"],
          }),
          worm_life_stage: text({
            label: "Life stage of a worm",
            suggestions: ["early embryonic", "L1 larva", "dauer", "young adult", "adult"],
          }),
          fly_synchronization_stage: text({ label: "Stage at which flies were synchronised" }),
          worm_synchronization_stage: text({ label: "Stage at which worms were synchronised" }),
          post_synchronization_time: amountOfTime("Time since synchronisation"),
          post_synchronization_time_units: unitsOf(
            "post_synchronization_time",
            timeUnits("Unit of the time since synchronisation"),
          ),
        },
      ],
    ],
    {
      derived_from: sample("Derived from", "The older name of originated_from."),
      genetic_modifications,
      alternate_accessions,
    },
  ),
});

declare module "#core/types/values" {
  interface KnownTypes {
    Biosample: typeof biosampleShape;
  }
}
