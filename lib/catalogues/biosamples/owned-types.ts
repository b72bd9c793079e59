// The types that a lab submits and a curator releases.

import { capitalised, shortened } from "#base/text";
import { defineType, type Naming, type OwnCalculated } from "#core/types/item-type";
import type { DraftOf } from "#core/types/values";
import { biosampleAudits, documentAudits, humanDonorAudits } from "./audits";
import { citableOwnedByLab, ownedByLab } from "./ownership";
import { biosampleShape } from "./shapes/biosample";
import { characterizationShapes, documentShape } from "./shapes/documents";
import { humanDonorShape, strainShapes } from "./shapes/donors";
import { constructShape, rnaiShape } from "./shapes/reagents";
import { SCHEMA } from "./shapes/shared-fields";

const { embedded, facets } = ownedByLab.reading;

const listed = (...parts: (string | undefined)[]) =>
  parts.filter((part) => part && part !== "unknown").join(", ");

/** Embeds the items at a path, with who submitted them and for whom. */
const withOwners = (path: string) => embedded.map((link) => `${path}.${link}`);

const cited: Naming["cited"] = { as: "PhysicalObject", authors: ["lab"] };

export const biosampleType = defineType(biosampleShape, {
  ...citableOwnedByLab,
  naming: {
    accession: { letters: "BS" },
    cited,
    iri: "https://bioschemas.org/BioSample",
    titleOf: (values) =>
      listed(values.biosample_term_name ?? values.biosample_term_id, values.biosample_type),
    summary: "description",
  },
  reading: {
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
      ...embedded,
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
      ...facets,
    },
    columns: {
      "organism.scientific_name": "Organism",
      "lab.title": "Lab",
    },
    highlights: ["organism", "lab", "treatments"],
    aggregated: { protocols: ["@id", "document_type", "display_title"], target: ["@id", "label"] },
  },
  curation: { audits: biosampleAudits, inheritsAudits: ["donor"] },
});

const donorNaming = { bases: ["Donor"], accession: { letters: "DO" }, cited };

const donorReading = {
  calculated: {
    characterizations: {
      label: "Characterisations",
      linkFrom: "DonorCharacterization.characterizes",
    },
  },
  embedded: [...embedded, "organism", "characterizations", "documents"],
  facets: { "organism.scientific_name": "Organism", ...facets },
  columns: { "organism.scientific_name": "Organism", "lab.title": "Lab" },
  highlights: ["organism", "lab"],
};

const reagentReading = {
  embedded: [...embedded, "target.organism", "source", "documents"],
  facets,
  columns: { target: "Target", "lab.title": "Lab" },
  highlights: ["target", "lab"],
};

type Tag = NonNullable<DraftOf<"Construct">["tags"]>[number];

/** Under a dotted name, it is handed each tag and not the construct. */
const tagSummary: OwnCalculated = {
  label: "Summary",
  own: ({ name, location }: Tag) => listed(name, location),
};

export const ownedTypes = [
  defineType(humanDonorShape, {
    ...citableOwnedByLab,
    naming: { ...donorNaming, titleOf: (values) => listed("Human", values.sex, values.life_stage) },
    reading: {
      ...donorReading,
      facets: { ...donorReading.facets, sex: "Sex", life_stage: "Life stage" },
    },
    curation: { audits: humanDonorAudits },
  }),
  ...strainShapes.map((shape) =>
    defineType(shape, {
      ...citableOwnedByLab,
      naming: {
        ...donorNaming,
        titleOf: (values) =>
          listed(shape.title.replace(" donor", ""), values.strain_name ?? values.strain_background),
        summary: "genotype",
      },
      reading: donorReading,
    }),
  ),
  defineType(constructShape, {
    ...ownedByLab,
    naming: {
      titleOf: ({ construct_type, tags = [], vector_backbone_name }) =>
        capitalised(listed(construct_type, ...tags.map(({ name }) => name), vector_backbone_name)),
      summary: "description",
    },
    reading: { ...reagentReading, calculated: { "tags.summary": tagSummary } },
  }),
  defineType(rnaiShape, {
    ...ownedByLab,
    naming: { titleOf: (values) => listed(values.rnai_type, values.product_id) },
    reading: reagentReading,
  }),
  defineType(documentShape, {
    ...ownedByLab,
    naming: {
      iri: `${SCHEMA}DigitalDocument`,
      titleOf: ({ document_type, attachment, aliases }) =>
        capitalised(listed(document_type, attachment?.download ?? aliases?.[0])),
      summary: "description",
    },
    reading: {
      embedded,
      facets: { document_type: "Kind of document", ...facets },
      columns: { document_type: "Kind of document", "lab.title": "Lab" },
      highlights: ["lab"],
    },
    curation: { audits: documentAudits },
  }),
  ...characterizationShapes.map((shape) =>
    defineType(shape, {
      ...ownedByLab,
      naming: {
        bases: ["Characterization"],
        titleOf: ({ characterization_method = "Characterisation", attachment }) =>
          capitalised(shortened(listed(characterization_method, attachment?.download))),
        summary: "caption",
      },
      reading: {
        embedded: [...embedded, "characterizes"],
        facets,
        columns: { characterizes: "Characterises", "lab.title": "Lab" },
        highlights: ["characterizes", "lab"],
      },
    }),
  ),
];
