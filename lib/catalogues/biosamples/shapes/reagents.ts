// What samples are treated or modified with.

import { choice, integer, link, list, number, object, prose, text } from "#core/types/fields";
import { defineShape } from "#core/types/shape";
import type { Draft, Follow } from "#core/types/values";
import {
  aliases,
  dbxrefs,
  description,
  documents,
  inSteps,
  lab,
  links,
  organism,
  owned,
  product_id,
  source,
  submitted_by,
  termId,
  timeUnits,
  unitsOf,
  webAddress,
} from "./shared-fields";

export const treatmentShape = defineShape({
  name: "Treatment",
  collection: "treatments",
  title: "Treatment",
  plural: "Treatments",
  description: "An agent that samples were exposed to, with its dose.",
  ...inSteps(
    [
      [
        "The treatment",
        {
          treatment_term_name: text({ label: "Agent", required: true }),
          treatment_term_id: termId("Agent's term id", "CHEBI:41879"),
          treatment_type: text({
            label: "Kind of treatment",
            required: true,
            suggestions: ["chemical", "protein", "antibody", "infection", "radiation", "exposure"],
          }),
          amount: number({ label: "Amount", min: 0 }),
          amount_units: unitsOf(
            "amount",
            text({
              label: "Unit of the amount",
              suggestions: ["nM", "μM", "mM", "ng/mL", "mg/kg", "pfu", "percent"],
            }),
          ),
          duration: number({ label: "Duration", min: 0 }),
          duration_units: unitsOf("duration", timeUnits("Unit of the duration")),
          temperature: number({ label: "Temperature" }),
          temperature_units: unitsOf(
            "temperature",
            choice({
              label: "Unit of the temperature",
              options: ["Celsius", "Fahrenheit", "Kelvin"],
            }),
          ),
          protocols: links("Protocols", "Document"),
          documents: { ...documents, label: "Other documents" },
          biosamples_used: links(
            "Biosamples used",
            "Biosample",
            "For a treatment with other cells.",
          ),
          dbxrefs,
          lab,
          aliases,
        },
      ],
    ],
    { submitted_by, antibodies_used: links("Antibodies used", "Item") },
  ),
});

const targetNaming = {
  label: text({
    label: "Label",
    required: true,
    max: 100,
    pattern: { test: /^[^\s/]+$/, expected: "without spaces or slashes" },
  }),
  organism,
};

export const targetShape = defineShape({
  name: "Target",
  collection: "targets",
  title: "Target",
  plural: "Targets",
  description: "A gene or protein that a construct or an RNAi is aimed at.",
  fields: {
    ...targetNaming,
    gene_name: text({ label: "Gene name" }),
    investigated_as: list(
      text({
        label: "Investigated as",
        hint: "Like transcription factor.",
        required: true,
        missing: "Say what it is investigated as",
      }),
    ),
    dbxref: { ...dbxrefs, hint: "Like UniProtKB:P49711." },
    aliases,
    name: text({
      label: "Name",
      unique: true,
      computed: ({ label = "", organism }: Draft<typeof targetNaming>, linked: Follow) =>
        `${label}-${linked(organism)?.name ?? ""}`,
    }),
  },
});

const target = link({
  label: "Target",
  linkTo: "Target",
  required: true,
  missing: "Choose a target",
});
const vector_backbone_name = text({ label: "Vector backbone" });

const coordinates = (label: string) =>
  object({
    label,
    fields: {
      assembly: text({ label: "Assembly", required: true }),
      chromosome: text({ label: "Chromosome", required: true }),
      start: integer({ label: "Start", min: 0, required: true }),
      end: integer({ label: "End", min: 0, required: true }),
    },
  });

export const constructShape = defineShape({
  name: "Construct",
  collection: "constructs",
  title: "Construct",
  plural: "Constructs",
  description: "A piece of DNA that was put into a sample's cells.",
  ...owned([
    [
      "The construct",
      {
        construct_type: text({
          label: "Kind of construct",
          required: true,
          suggestions: ["fusion protein", "zinc-finger knockout", "TALEN"],
        }),
        target,
        source: { ...source, required: true, missing: "Choose a source" },
        description,
        vector_backbone_name,
        product_id,
        url: webAddress,
        tags: list(
          object({
            label: "Tags",
            fields: {
              name: text({ label: "Tag", required: true }),
              location: choice({
                label: "Location",
                options: ["N-terminal", "C-terminal", "internal", "other", "unknown"],
              }),
            },
          }),
        ),
        documents,
      },
    ],
    [
      "Sequence and position",
      {
        insert_sequence: prose({ label: "Insert sequence", max: 100_000 }),
        insert_genome_coordinates: coordinates("Insert's coordinates"),
        genomic_integration_site: coordinates("Integration site"),
        promoter_used: link({ label: "Promoter", linkTo: "Target" }),
        promoter_position_relative_to_target: text({
          label: "Promoter's position relative to the target",
        }),
        promoter_genome_coordinates: coordinates("Promoter's coordinates"),
      },
    ],
  ]),
});

export const rnaiShape = defineShape({
  name: "RNAi",
  collection: "rnais",
  title: "RNAi",
  plural: "RNAi reagents",
  description: "An RNA that silences a target.",
  ...owned([
    [
      "The reagent",
      {
        rnai_type: choice({ label: "Kind of RNA", options: ["shRNA", "siRNA"], required: true }),
        target,
        rnai_sequence: text({ label: "RNAi sequence", max: 2000 }),
        rnai_target_sequence: text({ label: "Target sequence", max: 2000 }),
        vector_backbone_name,
        source,
        product_id,
        url: webAddress,
        documents,
      },
    ],
  ]),
});

declare module "#core/types/values" {
  interface KnownTypes {
    Treatment: typeof treatmentShape;
    Target: typeof targetShape;
    Construct: typeof constructShape;
    RNAi: typeof rnaiShape;
  }
}
