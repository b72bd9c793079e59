// Writes small invented SBML models with mass-action kinetics.
import { escapeXml } from "#formats/xml";

export interface SampleModel {
  id: string;
  name: string;
  /** Initial concentrations by id. */
  species: Record<string, number>;
  reactions: Record<string, { from: string[]; to: string[]; by?: string[]; rate: number }>;
  /** Addresses that the model is annotated with. */
  about?: string[];
}

const annotationOf = (uris: string[]) => `
    <annotation>
      <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
        <rdf:Description rdf:about="#meta">
          <bqbiol:isVersionOf><rdf:Bag>${uris.map((uri) => `<rdf:li rdf:resource="${escapeXml(uri)}"/>`).join("")}</rdf:Bag></bqbiol:isVersionOf>
        </rdf:Description>
      </rdf:RDF>
    </annotation>`;

const listOf = (role: string, element: string, ids: string[]) =>
  ids.length > 0
    ? `\n        <listOf${role}>${ids.map((id) => `<${element} species="${id}"/>`).join("")}</listOf${role}>`
    : "";

function reactionOf([id, { from, to, by = [] }]: [
  string,
  SampleModel["reactions"][string],
]): string {
  const factors = ["cell", `k_${id}`, ...from, ...by].map((name) => `<ci>${name}</ci>`).join("");
  return `
      <reaction id="${id}" reversible="false">${listOf("Reactants", "speciesReference", from)}${listOf("Products", "speciesReference", to)}${listOf("Modifiers", "modifierSpeciesReference", by)}
        <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/>${factors}</apply></math></kineticLaw>
      </reaction>`;
}

export function sampleSbml({ id, name, species, reactions, about = [] }: SampleModel): string {
  const amounts = Object.entries(species).map(
    ([each, amount]) =>
      `\n      <species id="${each}" compartment="cell" initialConcentration="${amount}"/>`,
  );
  const rates = Object.entries(reactions).map(
    ([each, { rate }]) => `\n      <parameter id="k_${each}" value="${rate}"/>`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4">
  <model id="${id}" name="${escapeXml(name)}" metaid="meta">${about.length > 0 ? annotationOf(about) : ""}
    <listOfCompartments><compartment id="cell" size="1"/></listOfCompartments>
    <listOfSpecies>${amounts.join("")}
    </listOfSpecies>
    <listOfParameters>${rates.join("")}
    </listOfParameters>
    <listOfReactions>${Object.entries(reactions).map(reactionOf).join("")}
    </listOfReactions>
  </model>
</sbml>
`;
}
