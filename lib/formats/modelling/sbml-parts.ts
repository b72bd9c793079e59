// The parts of an SBML model, at any level.
import { attribute, childElements, descendants, type XmlElement } from "../xml";
import { formulaText, plainNumber } from "./mathml";
import { type Part, partOf } from "./reading";

const listed = (parent: XmlElement, list: string) =>
  childElements(parent, list)
    .flatMap((holder) => childElements(holder))
    .filter(({ local }) => local !== "notes" && local !== "annotation");

/** Level 1 has names where later levels have ids. */
const idOf = (element: XmlElement) => attribute(element, "id") ?? attribute(element, "name") ?? "";

const nameOf = (element: XmlElement) =>
  attribute(element, "name") === idOf(element) ? undefined : attribute(element, "name");

const numberAt = (element: XmlElement, name: string) => plainNumber(attribute(element, name));

const isSet = (element: XmlElement, name: string) =>
  /^(true|1)$/.test(attribute(element, name) ?? "");

function mathOf(element: XmlElement | undefined): string | undefined {
  const [math] = element ? childElements(element, "math") : [];
  return math ? formulaText(math) : element && attribute(element, "formula");
}

const speciesOf = (reference: XmlElement) =>
  attribute(reference, "species") ?? attribute(reference, "specie") ?? "";

function sideOf(references: XmlElement[]): string {
  const terms = references.map((reference) => {
    const amount =
      mathOf(childElements(reference, "stoichiometryMath")[0]) ??
      numberAt(reference, "stoichiometry");
    return amount && amount !== "1" ? `${amount} ${speciesOf(reference)}` : speciesOf(reference);
  });
  return terms.sort().join(" + ") || "∅";
}

function reactionPart(reaction: XmlElement): Part {
  const [reactants = [], products = [], modifiers = []] = [
    "Reactants",
    "Products",
    "Modifiers",
  ].map((role) => listed(reaction, `listOf${role}`));
  const reversible =
    attribute(reaction, "reversible") === undefined || isSet(reaction, "reversible");
  return {
    ...partOf("Reactions", idOf(reaction), {
      Name: nameOf(reaction),
      Equation: `${sideOf(reactants)} ${reversible ? "⇌" : "→"} ${sideOf(products)}`,
      Modifiers: modifiers.map(speciesOf).sort().join(", "),
      Rate: mathOf(childElements(reaction, "kineticLaw")[0]),
      "Lower bound": attribute(reaction, "lowerFluxBound"),
      "Upper bound": attribute(reaction, "upperFluxBound"),
    }),
    participants: {
      reactants: reactants.map(speciesOf),
      products: products.map(speciesOf),
      modifiers: modifiers.map(speciesOf),
    },
  };
}

const speciesPart = (species: XmlElement) =>
  partOf("Species", idOf(species), {
    Name: nameOf(species),
    Compartment: attribute(species, "compartment"),
    "Initial amount": numberAt(species, "initialAmount"),
    "Initial concentration": numberAt(species, "initialConcentration"),
    Units: attribute(species, "substanceUnits"),
    Held: isSet(species, "constant")
      ? "Constant"
      : isSet(species, "boundaryCondition")
        ? "At the boundary"
        : "",
  });

const parameterPart = (parameter: XmlElement, prefix = "") =>
  partOf("Parameters", prefix + idOf(parameter), {
    Name: nameOf(parameter),
    Value: numberAt(parameter, "value"),
    Units: attribute(parameter, "units"),
  });

const localParameters = (reaction: XmlElement) =>
  childElements(reaction, "kineticLaw")
    .flatMap((law) => [...listed(law, "listOfParameters"), ...listed(law, "listOfLocalParameters")])
    .map((parameter) => parameterPart(parameter, `${idOf(reaction)}.`));

function rulePart(rule: XmlElement): Part {
  const names = ["variable", "species", "specie", "compartment", "name"];
  const variable = names.map((name) => attribute(rule, name)).find(Boolean);
  const rate = rule.local === "rateRule" || attribute(rule, "type") === "rate";
  const left = variable ? (rate ? `d${variable}/dt` : variable) : "0";
  return partOf("Rules", variable ?? "Algebraic", { Formula: `${left} = ${mathOf(rule) ?? ""}` });
}

const eventPart = (event: XmlElement) =>
  partOf("Events", idOf(event) || "Event", {
    Name: nameOf(event),
    Trigger: mathOf(childElements(event, "trigger")[0]),
    Delay: mathOf(childElements(event, "delay")[0]),
    Sets: listed(event, "listOfEventAssignments")
      .map((assignment) => `${attribute(assignment, "variable")} = ${mathOf(assignment)}`)
      .join("; "),
  });

function unitPart(definition: XmlElement): Part {
  const units = listed(definition, "listOfUnits").map((unit) => {
    const factor =
      Number(attribute(unit, "multiplier") ?? 1) * Number(`1e${attribute(unit, "scale") ?? 0}`);
    const power = numberAt(unit, "exponent") ?? "1";
    const base = factor === 1 ? attribute(unit, "kind") : `(${factor} ${attribute(unit, "kind")})`;
    return power === "1" ? base : `${base}^${power}`;
  });
  return partOf("Units", idOf(definition), {
    Name: nameOf(definition),
    Definition: units.join(" · "),
  });
}

function transitionPart(transition: XmlElement): Part {
  const species = (list: string) =>
    listed(transition, list)
      .map((entry) => attribute(entry, "qualitativeSpecies"))
      .join(", ");
  const terms = [...descendants(transition)]
    .filter(({ local }) => local === "functionTerm")
    .map((term) => `${attribute(term, "resultLevel")} if ${mathOf(term)}`);
  return partOf("Transitions", idOf(transition) || species("listOfOutputs"), {
    Inputs: species("listOfInputs"),
    Outputs: species("listOfOutputs"),
    Level: terms.join("; "),
  });
}

export function sbmlParts(model: XmlElement): Part[] {
  const each = (list: string, read: (element: XmlElement) => Part | Part[]) =>
    listed(model, `listOf${list}`).flatMap((element) => read(element));
  return [
    ...each("Species", speciesPart),
    ...each("Reactions", reactionPart),
    ...each("Parameters", parameterPart),
    ...each("Reactions", localParameters),
    ...each("QualitativeSpecies", (one) =>
      partOf("Qualitative species", idOf(one), {
        Name: nameOf(one),
        "Highest level": numberAt(one, "maxLevel"),
      }),
    ),
    ...each("Transitions", transitionPart),
    ...each("Compartments", (one) =>
      partOf("Compartments", idOf(one), {
        Name: nameOf(one),
        Size: numberAt(one, "size") ?? numberAt(one, "volume"),
      }),
    ),
    ...each("Rules", rulePart),
    ...each("InitialAssignments", (one) =>
      partOf("Initial assignments", attribute(one, "symbol") ?? "", { Formula: mathOf(one) }),
    ),
    ...each("Events", eventPart),
    ...each("FunctionDefinitions", (one) =>
      partOf("Functions", idOf(one), { Name: nameOf(one), Formula: mathOf(one) }),
    ),
    ...each("UnitDefinitions", unitPart),
    ...each("GeneProducts", (one) =>
      partOf("Gene products", idOf(one), { Label: attribute(one, "label") }),
    ),
  ];
}
