// A few ids and labels from EDAM 1.25 (CC BY-SA 4.0, by the EDAM contributors), with some of their
// parents, so that the demo's pickers work with no network. Loading EDAM replaces them.
import { EDAM, type Ontology } from "../edam/owl";

type Row = [number: string, label: string, ...parents: string[]];

const TOPICS: Row[] = [
  ["0003", "Topic"],
  ["3391", "Omics", "0003"],
  ["0622", "Genomics", "3391"],
  ["0121", "Proteomics", "3391"],
  ["3172", "Metabolomics", "3391"],
  ["3308", "Transcriptomics", "0622"],
  ["3174", "Metagenomics", "0610", "0622"],
  ["3070", "Biology", "0003"],
  ["0610", "Ecology", "3070"],
  ["3050", "Biodiversity", "0610"],
  ["3301", "Microbiology", "3070"],
  ["0781", "Virology", "3070"],
  ["0780", "Plant biology", "3070"],
  ["2259", "Systems biology", "3070"],
  ["3307", "Computational biology", "0003"],
  ["0080", "Sequence analysis", "3307"],
  ["3293", "Phylogenetics", "0080"],
  ["0081", "Structure analysis", "3307"],
  ["3361", "Laboratory techniques", "0003"],
  ["3382", "Imaging", "3361"],
];

const OPERATIONS: Row[] = [
  ["0004", "Operation"],
  ["2945", "Analysis", "0004"],
  ["2403", "Sequence analysis", "2945"],
  ["0292", "Sequence alignment", "2403"],
  ["2478", "Nucleic acid sequence analysis", "2403"],
  ["0310", "Sequence assembly", "2478"],
  ["3227", "Variant calling", "2478"],
  ["3218", "Sequencing quality control", "2478"],
  ["2995", "Sequence classification", "2403"],
  ["3460", "Taxonomic classification", "2995"],
  ["0324", "Phylogenetic analysis", "2945"],
  ["3214", "Spectral analysis", "2945"],
  ["3631", "Peptide identification", "3214"],
  ["2495", "Expression analysis", "2945"],
  ["3443", "Image analysis", "2945"],
  ["2480", "Structure analysis", "2945"],
  ["0337", "Visualisation", "0004"],
  ["2426", "Modelling and simulation", "0004"],
  ["2409", "Data handling", "0004"],
  ["0224", "Query and retrieval", "2409"],
];

const termsOf = (branch: string, rows: Row[]) =>
  rows.map(([number, label, ...parents]) => ({
    uri: `${EDAM}${branch}_${number}`,
    label,
    parents: parents.map((parent) => `${EDAM}${branch}_${parent}`),
    definition: "",
    synonyms: [],
    is_obsolete: false,
    replaced_by: [],
    consider: [],
  }));

export const sampleOntology: Ontology = {
  version: "sample",
  terms: [...termsOf("topic", TOPICS), ...termsOf("operation", OPERATIONS)],
};
