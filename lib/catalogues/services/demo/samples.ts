// Invented services, centres and people.

export const CENTRES = [
  { short_name: "NorthSeq", full_name: "Northern Centre for Sequence Analysis (sample)" },
  { short_name: "MolBase", full_name: "Centre for Molecular Data and Models (sample)" },
  { short_name: "FieldNet", full_name: "Field and Biodiversity Data Network (sample)" },
];

export const INVESTIGATORS = [
  { first_name: "Nora", last_name: "Exampleton", institute: "Sample Institute of Genomics" },
  { first_name: "Idris", last_name: "Samplewick", institute: "Example University" },
  { first_name: "Mei", last_name: "Placeholm", institute: "Sample Marine Station" },
];

export interface Sample {
  name: string;
  about: string;
  /** An index into both lists above. */
  centre: 0 | 1 | 2;
  categories: string[];
  topics: string[];
  operations: string[];
  license: string;
  year: number;
  /** When it was submitted, and how many days the curators then took. */
  daysAgo: number;
  wait?: number;
  /** What happens after submission. */
  fate: "approved" | "updated" | "deprecated" | "submitted" | "under_review" | "rejected" | "draft";
}

export const SAMPLES: Sample[] = [
  {
    name: "StrandWeaver",
    centre: 0,
    categories: ["Workflow or pipeline"],
    topics: ["0622", "3301"],
    operations: ["0310", "3218"],
    license: "mit",
    year: 2019,
    daysAgo: 76,
    wait: 6,
    fate: "updated",
    about:
      "Assembles bacterial genomes from short and long reads, polishes them, and reports how complete each assembly is.",
  },
  {
    name: "SiltTax",
    centre: 2,
    categories: ["Web application", "Database"],
    topics: ["3174", "3050"],
    operations: ["3460"],
    license: "gpl3",
    year: 2016,
    daysAgo: 69,
    wait: 4.5,
    fate: "approved",
    about:
      "Assigns reads from sediment and water samples to taxa, against a reference set of estuary microbes that is rebuilt every quarter.",
  },
  {
    name: "PeptiScope",
    centre: 1,
    categories: ["Tool or application"],
    topics: ["0121"],
    operations: ["3631", "0337"],
    license: "apache2",
    year: 2014,
    daysAgo: 66,
    wait: 8,
    fate: "approved",
    about:
      "Identifies peptides in tandem mass spectra and draws each match over its spectrum, so that doubtful calls can be judged by eye.",
  },
  {
    name: "FluxGarden",
    centre: 1,
    categories: ["Web application"],
    topics: ["2259", "3172"],
    operations: ["2426"],
    license: "agpl3",
    year: 2021,
    daysAgo: 55,
    wait: 3,
    fate: "approved",
    about:
      "Runs flux balance analysis on metabolic models in the browser and compares predicted growth across media and knock-outs.",
  },
  {
    name: "CladeWatch",
    centre: 0,
    categories: ["Web application", "Database"],
    topics: ["0781", "3293"],
    operations: ["0324", "0292", "0337"],
    license: "mit",
    year: 2020,
    daysAgo: 52,
    wait: 5,
    fate: "approved",
    about:
      "Places new virus genomes on a reference tree each night and flags lineages that grow faster than their neighbours.",
  },
  {
    name: "LeafLens",
    centre: 2,
    categories: ["Tool or application", "Library or API"],
    topics: ["0780", "3382"],
    operations: ["3443"],
    license: "BSD-3-Clause",
    year: 2018,
    daysAgo: 47,
    wait: 2.5,
    fate: "approved",
    about:
      "Measures leaf area, shape and damage from herbarium scans and field photographs, one image or ten thousand at a time.",
  },
  {
    name: "Saltmarsh Atlas",
    centre: 2,
    categories: ["Database"],
    topics: ["3050", "0780"],
    operations: ["0224"],
    license: "CC-BY-4.0",
    year: 2011,
    daysAgo: 38,
    wait: 4,
    fate: "approved",
    about:
      "Occurrence records and traits of salt-marsh plants and invertebrates from four decades of coastal surveys, with their vouchers.",
  },
  {
    name: "FoldCompare",
    centre: 1,
    categories: ["Library or API"],
    topics: ["0081"],
    operations: ["2480"],
    license: "mpl2",
    year: 2022,
    daysAgo: 33,
    wait: 1.5,
    fate: "approved",
    about:
      "Superposes predicted and measured protein structures and scores their agreement domain by domain, through a REST interface.",
  },
  {
    name: "Bench to Cluster",
    centre: 0,
    categories: ["Consulting or training", "Compute or storage"],
    topics: ["3391"],
    operations: [],
    license: "na",
    year: 2017,
    daysAgo: 24,
    wait: 2,
    fate: "approved",
    about:
      "Helps wet-lab groups to plan sequencing experiments, and gives them a project space on a shared cluster for the analysis.",
  },
  {
    name: "ProbeMapper",
    centre: 0,
    categories: ["Tool or application"],
    topics: ["3308"],
    operations: ["2495"],
    license: "gpl3",
    year: 2006,
    daysAgo: 45,
    wait: 3.5,
    fate: "deprecated",
    about:
      "Mapped microarray probes to current gene models, so that older expression studies could be compared with newer ones.",
  },
  {
    name: "VariantHarbour",
    centre: 0,
    categories: ["Workflow or pipeline"],
    topics: ["0622"],
    operations: ["3227", "0292"],
    license: "apache2",
    year: 2024,
    daysAgo: 4,
    fate: "submitted",
    about:
      "Calls small variants in non-model organisms from low-coverage reads, with filters that are tuned for fragmented references.",
  },
  {
    name: "MetaboMatch",
    centre: 1,
    categories: ["Web application"],
    topics: ["3172"],
    operations: ["3214"],
    license: "lgpl3",
    year: 2023,
    daysAgo: 9,
    wait: 3,
    fate: "under_review",
    about:
      "Ranks candidate structures for unknown metabolites by comparing their fragment spectra with measured and simulated libraries.",
  },
  {
    name: "PlanktonCount",
    centre: 2,
    categories: ["Tool or application"],
    topics: ["0610", "3382"],
    operations: ["3443"],
    license: "other",
    year: 2025,
    daysAgo: 16,
    wait: 2,
    fate: "rejected",
    about:
      "Counts and sizes plankton in flow-camera images, and exports abundances for each sample as a Darwin Core table.",
  },
  {
    name: "SpliceSketch",
    centre: 0,
    categories: ["Tool or application"],
    topics: ["3308"],
    operations: ["0337"],
    license: "mit",
    year: 2025,
    daysAgo: 1,
    fate: "draft",
    about:
      "Draws splice graphs from RNA-Seq alignments, ready for publication, and marks the junctions that differ between conditions.",
  },
];
