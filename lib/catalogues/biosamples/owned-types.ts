// The types that a lab submits and a curator releases.

import { asText, type Json, valuesAt } from "#base/json";
import { capitalised, shortened } from "#base/text";
import type { Declaration } from "#core/types/item-type";
import { biosampleAudits, documentAudits, humanDonorAudits, ownedAudits } from "./audits";
import { citableWorkflow, ownedByLab } from "./ownership";
import { biosampleShape } from "./shapes/biosample";
import { characterizationShapes, documentShape } from "./shapes/documents";
import { humanDonorShape, strainShapes } from "./shapes/donors";
import { constructShape, rnaiShape } from "./shapes/reagents";
import { SCHEMA } from "./shapes/shared-fields";

const owned = { ...ownedByLab, audits: ownedAudits };

const listed = (...parts: (Json | undefined)[]) =>
  parts
    .map(asText)
    .filter((part) => part && part !== "unknown")
    .join(", ");

/** Embeds the items at a path, with who submitted them and for whom. */
const withOwners = (path: string) => ownedByLab.embedded.map((link) => `${path}.${link}`);

export const biosampleType: Declaration = {
  ...biosampleShape,
  ...owned,
  workflow: citableWorkflow,
  accessionLetters: "BS",
  cited: { as: "PhysicalObject", authors: ["lab"] },
  iri: "https://bioschemas.org/BioSample",
  titleOf: (values) =>
    listed(values.biosample_term_name ?? values.biosample_term_id, values.biosample_type),
  summary: "description",
  calculated: {
    name: { label: "Name", sameAs: "accession" },
    title: {
      label: "Title",
      uses: ["organism"],
      value({ accession, properties }, linked) {
        const organism = linked(properties.organism)?.name;
        return `Biosample ${accession}${organism ? ` (${organism})` : ""}`;
      },
    },
    characterizations: {
      label: "Characterisations",
      linkFrom: "BiosampleCharacterization.characterizes",
    },
  },
  embedded: [
    ...ownedByLab.embedded,
    "organism",
    "source",
    "donor.organism",
    "derived_from",
    "originated_from",
    "part_of",
    "pooled_from",
    "constructs.target",
    "rnais.target.organism",
    "rnais.source",
    "documents",
    ...[
      "treatments.protocols",
      "constructs.documents",
      "protocol_documents",
      "characterizations",
      "rnais.documents",
    ].flatMap(withOwners),
  ],
  facets: {
    "organism.scientific_name": "Organism",
    biosample_type: "Kind of sample",
    biosample_term_name: "Term",
    "source.title": "Source",
    ...ownedByLab.facets,
  },
  columns: {
    "organism.scientific_name": "Organism",
    "lab.title": "Lab",
  },
  highlights: ["organism", "lab", "treatments"],
  audits: biosampleAudits,
  inheritsAudits: ["donor"],
  aggregated: { protocols: ["@id", "document_type", "display_title"], target: ["@id", "label"] },
};

const donor = {
  ...owned,
  bases: ["Donor"],
  workflow: citableWorkflow,
  accessionLetters: "DO",
  cited: { as: "PhysicalObject", authors: ["lab"] },
  calculated: {
    characterizations: {
      label: "Characterisations",
      linkFrom: "DonorCharacterization.characterizes",
    },
  },
  embedded: [...ownedByLab.embedded, "organism", "characterizations", "documents"],
  facets: { "organism.scientific_name": "Organism", ...ownedByLab.facets },
  columns: { "organism.scientific_name": "Organism", "lab.title": "Lab" },
  highlights: ["organism", "lab"],
} satisfies Partial<Declaration>;

const reagent = {
  ...owned,
  embedded: [...ownedByLab.embedded, "target.organism", "source", "documents"],
  columns: { target: "Target", "lab.title": "Lab" },
  highlights: ["target", "lab"],
} satisfies Partial<Declaration>;

export const ownedTypes: Declaration[] = [
  {
    ...humanDonorShape,
    ...donor,
    titleOf: (values) => listed("Human", values.sex, values.life_stage),
    facets: { ...donor.facets, sex: "Sex", life_stage: "Life stage" },
    audits: humanDonorAudits,
  },
  ...strainShapes.map(
    (shape): Declaration => ({
      ...shape,
      ...donor,
      titleOf: (values) =>
        listed(shape.title.replace(" donor", ""), values.strain_name ?? values.strain_background),
      summary: "genotype",
    }),
  ),
  {
    ...constructShape,
    ...reagent,
    titleOf: (values) =>
      capitalised(
        listed(
          values.construct_type,
          ...valuesAt(values, "tags.name"),
          values.vector_backbone_name,
        ),
      ),
    summary: "description",
    calculated: {
      "tags.summary": { label: "Summary", own: ({ name, location }) => listed(name, location) },
    },
  },
  { ...rnaiShape, ...reagent, titleOf: (values) => listed(values.rnai_type, values.product_id) },
  {
    ...documentShape,
    ...owned,
    iri: `${SCHEMA}DigitalDocument`,
    titleOf: (values) =>
      capitalised(
        listed(
          values.document_type,
          valuesAt(values, "attachment.download")[0] ?? valuesAt(values, "aliases")[0],
        ),
      ),
    summary: "description",
    facets: { document_type: "Kind of document", ...ownedByLab.facets },
    columns: { document_type: "Kind of document", "lab.title": "Lab" },
    highlights: ["lab"],
    audits: documentAudits,
  },
  ...characterizationShapes.map(
    (shape): Declaration => ({
      ...shape,
      ...owned,
      bases: ["Characterization"],
      titleOf: (values) =>
        capitalised(
          shortened(
            listed(
              values.characterization_method ?? "Characterisation",
              valuesAt(values, "attachment.download")[0],
            ),
          ),
        ),
      summary: "caption",
      embedded: [...ownedByLab.embedded, "characterizes"],
      columns: { characterizes: "Characterises", "lab.title": "Lab" },
      highlights: ["characterizes", "lab"],
    }),
  ),
];
