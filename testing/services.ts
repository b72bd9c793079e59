// Invented material for tests of the services catalogue. The terms only look like EDAM's.
import { readOntology } from "#catalogues/services/edam/owl";
import { storeOntology } from "#catalogues/services/edam/store";
import { uniqueName } from "./people";

export const edam = (accession) => `http://edamontology.org/${accession}`;

function owlClass([
  accession,
  label,
  { parents = [], synonyms = [], replacedBy, consider, obsolete } = {},
]) {
  return `<owl:Class rdf:about="${edam(accession)}">
    ${parents.map((parent) => `<rdfs:subClassOf rdf:resource="${edam(parent)}"/>`).join("")}
    <rdfs:subClassOf><owl:Restriction><owl:someValuesFrom rdf:resource="${edam("topic_9001")}"/></owl:Restriction></rdfs:subClassOf>
    ${synonyms.map((synonym) => `<obo:hasExactSynonym>${synonym}</obo:hasExactSynonym>`).join("")}
    ${replacedBy ? `<obo:replacedBy rdf:resource="${edam(replacedBy)}"/>` : ""}
    ${consider ? `<obo:consider rdf:resource="${edam(consider)}"/>` : ""}
    ${obsolete ? '<owl:deprecated>true</owl:deprecated><rdfs:subClassOf rdf:resource="http://www.w3.org/2002/07/owl#DeprecatedClass"/>' : ""}
    <rdfs:comment>A remark, not the definition.</rdfs:comment>
    <obo:hasDefinition>A sample term for ${label.toLowerCase()}.</obo:hasDefinition>
    <rdfs:label>${label}</rdfs:label>
  </owl:Class>`;
}

export const TERMS = [
  ["topic_0003", "Topic"],
  ["topic_9001", "Life at sea", { parents: ["topic_0003"] }],
  ["topic_9002", "Molecules", { parents: ["topic_0003"] }],
  ["topic_9003", "Plankton", { parents: ["topic_9001"], synonyms: ["Drifters"] }],
  ["topic_9004", "Plankton genomes", { parents: ["topic_9003", "topic_9002"] }],
  ["topic_9005", "Sea monsters", { obsolete: true, consider: "topic_9001" }],
  ["operation_0004", "Operation"],
  ["operation_9001", "Counting", { parents: ["operation_0004"], synonyms: ["Énumération"] }],
  ["operation_9002", "Tallying by hand", { obsolete: true, replacedBy: "operation_9001" }],
  ["data_0006", "Data"],
  ["data_0842", "Identifier", { parents: ["data_0006"] }],
  ["data_9001", "Net haul number", { parents: ["data_0842"] }],
];

export function owl(terms = TERMS, version = "0.1") {
  return `<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF xmlns:owl="http://www.w3.org/2002/07/owl#" xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
  xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#" xmlns:doap="http://usefulinc.com/ns/doap#"
  xmlns:obo="http://www.geneontology.org/formats/oboInOwl#">
  <owl:Ontology rdf:about="http://edamontology.org"><doap:Version>${version}</doap:Version></owl:Ontology>
  <owl:ObjectProperty rdf:about="${edam("has_topic")}"><rdfs:label>has topic</rdfs:label></owl:ObjectProperty>
  <owl:Class rdf:about="http://www.w3.org/2002/07/owl#DeprecatedClass"/>
  ${terms.map(owlClass).join("\n")}
</rdf:RDF>`;
}

export async function loadTerms(site) {
  await storeOntology(site, await readOntology(Buffer.from(owl())));
}

/** An entry with the faults that real ones have. */
export const TOOL = {
  biotoolsID: "Drift_Count_2.0",
  name: "DriftCount",
  description: "Counts plankton for R&D.",
  homepage: "http://driftcount.example.org/",
  version: ["1.9", "1.10", "1.2"],
  license: "GPL-3.0",
  maturity: "Mature",
  cost: null,
  toolType: ["Command-line tool"],
  operatingSystem: [],
  topic: [
    { uri: edam("topic_9003"), term: "An older label" },
    { uri: edam("topic_9999"), term: "From a later release" },
  ],
  function: [
    {
      operation: [{ uri: edam("operation_9002"), term: "Tallying by hand" }],
      input: [{ data: { uri: edam("data_9001"), term: "Net haul number" }, format: [] }],
      output: [],
      note: null,
      cmd: "driftcount",
    },
  ],
  publication: [
    { pmid: "12345678", doi: "10.5555/drift", type: ["Primary"] },
    { pmcid: "PMC1234567", pmid: null, doi: null, type: [] },
  ],
  link: [
    { url: "https://github.com/example/driftcount/issues", type: ["Issue tracker", "Repository"] },
  ],
  credit: [{ name: "Sample Author", email: "private@example.org" }],
};

/** A complete submission that a new site accepts. */
export async function serviceAnswers(site, changes = {}) {
  const { rows } = await site.pool.query(
    "select uuid from items where type = 'PrincipalInvestigator' order by id limit 1",
  );
  const name = uniqueName("Sample");
  return {
    submitter_first_name: "Sam",
    submitter_last_name: "Samplename",
    submitter_affiliation: "Example University",
    service_name: name,
    service_description:
      "A sample service that exists only so that the registry can be tested with it.",
    year_established: 2020,
    service_categories: ["Database"],
    publications_pmids: "12345678",
    responsible_pis: [rows[0].uuid],
    associated_partner_note: "Example Partner Institute",
    host_institute: "Example University",
    service_center: "Main centre",
    public_contact_email: "help@example.org",
    internal_contact_name: "Inner Contact",
    internal_contact_email: `${uniqueName("inner")}@example.org`,
    website_url: `https://${name.toLowerCase()}.example.org/`,
    terms_of_use_url: "https://example.org/terms",
    license: "mit",
    kpi_monitoring: "planned",
    data_protection_consent: true,
    ...changes,
  };
}
