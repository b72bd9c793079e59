// The organisms that a new site takes. Field names are the ones that Pathoplexus's files use.
import type { OrganismInput } from "./settings";

type Fields = OrganismInput["metadata"];

const COMMON: Fields = [
  {
    name: "sampleCollectionDate",
    displayName: "Collection date",
    type: "date",
    partial: true,
    required: true,
    definition: "Like 2024-03-27, 2024-03 or 2024.",
  },
  { name: "geoLocCountry", displayName: "Country", required: true, facet: true },
  { name: "geoLocAdmin1", displayName: "State or province" },
  { name: "geoLocAdmin2", displayName: "District" },
  { name: "geoLocCity", displayName: "Town" },
  {
    name: "authors",
    displayName: "Authors",
    type: "authors",
    definition: "Like Surname, Given; Surname, Given.",
  },
  { name: "authorAffiliations", displayName: "Authors' affiliations" },
  { name: "specimenCollectorSampleId", displayName: "Collector's sample id" },
  { name: "hostNameScientific", displayName: "Host species", facet: true },
  { name: "hostTaxonId", displayName: "Host's NCBI taxon id", type: "int" },
  { name: "hostAge", displayName: "Host's age in years", type: "int" },
  {
    name: "hostGender",
    displayName: "Host's sex or gender",
    options: ["female", "male", "other", "unknown"],
  },
  { name: "isLabHost", displayName: "Grown in a laboratory host", type: "boolean" },
  { name: "anatomicalMaterial", displayName: "Material sampled" },
  { name: "sequencingInstrument", displayName: "Sequencing instrument" },
  { name: "sequencingDate", displayName: "Sequencing date", type: "date" },
  { name: "depthOfCoverage", displayName: "Depth of coverage", type: "int" },
  { name: "breadthOfCoverage", displayName: "Breadth of coverage", type: "float" },
];

const externalMetadata: OrganismInput["externalMetadata"] = [
  { name: "insdcAccessionFull", displayName: "INSDC accession" },
  { name: "bioprojectAccession", displayName: "BioProject accession" },
  { name: "biosampleAccession", displayName: "INSDC BioSample accession" },
];

const FLAVIVIRUS: Fields = [
  ...COMMON,
  { name: "Geo_Location", displayName: "Place, as the archive gives it" },
];

const organism = (
  displayName: string,
  metadata: Fields,
  lengths: Record<string, number>,
): OrganismInput => ({
  displayName,
  metadata,
  externalMetadata,
  segments: Object.entries(lengths).map(([name, length]) => ({ name, length })),
});

export const SHIPPED_ORGANISMS: Record<string, OrganismInput> = {
  "ebola-zaire": organism(
    "Ebola Zaire",
    [
      ...COMMON,
      { name: "region", displayName: "World region" },
      { name: "db", displayName: "Source database" },
    ],
    { main: 18_959 },
  ),
  "west-nile": organism("West Nile virus", FLAVIVIRUS, { main: 11_029 }),
  zika: organism("Zika virus", FLAVIVIRUS, { main: 10_807 }),
  cchf: organism("CCHF virus", COMMON, { L: 12_108, M: 5366, S: 1672 }),
  lassa: organism(
    "Lassa virus",
    [...COMMON, { name: "host", displayName: "Kind of host", facet: true }],
    { L: 7279, S: 3402 },
  ),
};
