import { createRequire } from "node:module";
import { attribute, childElements, descendants, textOf, writeXml, type XmlElement } from "../xml";
import { formulaText, plainNumber } from "./mathml";
import { notesOf } from "./notes";
import { type Contents, type Finding, InvalidModel, type Part, partOf } from "./reading";

interface Disposable {
  delete(): void;
}

interface Logger extends Disposable {
  issueCount(): number;
  issue(index: number): Disposable & { description(): string; level(): { value: number } };
}

interface LibCellml {
  Parser: new (strict: boolean) => Logger & { parseModel(text: string): Disposable | null };
  Validator: new () => Logger & { validateModel(model: Disposable): void };
}

const ERROR_LEVEL = 0;
const OF_NO_CONCERN =
  /^Given model is a CellML 1\.\d model|ignoring child element '(documentation|RDF)'/;
const WITH_EXPONENT = /^[+-]?(\d+(\.\d*)?|\.\d+)e[+-]?\d+$/i;

let loading: Promise<LibCellml> | undefined;

/** libCellML gives no lines, so this finds the element that a message names first. */
function lineFinder(root: XmlElement) {
  const elements = [...descendants(root)];
  const holding = (name: string, among: XmlElement[]) =>
    among.find(
      (one) =>
        one.attributes.some(({ value }) => value === name) ||
        (one.local === "ci" && textOf(one).trim() === name),
    );
  return (message: string): number | undefined => {
    const [first = "", ...others] = [...message.matchAll(/'([^']+)'/g)].map(
      ([, name = ""]) => name,
    );
    const byTag = /element '([^']+)'/.exec(message)?.[1];
    const tagged =
      byTag && !message.includes("ci element") && elements.find(({ local }) => local === byTag);
    const component = elements.find(
      (one) => one.local === "component" && others.includes(attribute(one, "name") ?? ""),
    );
    const inside = component && (holding(first, [...descendants(component)]) ?? component);
    return (tagged || inside || holding(first, elements))?.line;
  };
}

function issuesOf(logger: Logger) {
  const issues = Array.from({ length: logger.issueCount() }, (_, index) => {
    const issue = logger.issue(index);
    const found = {
      message: issue.description().replace(/\.$/, ""),
      severe: issue.level().value === ERROR_LEVEL,
    };
    issue.delete();
    return found;
  });
  logger.delete();
  return issues.filter(({ message }) => !OF_NO_CONCERN.test(message));
}

async function runLibCellml(text: string) {
  loading ??= createRequire(import.meta.url)(
    "libcellml.js/libcellml.common",
  )() as Promise<LibCellml>;
  const library = await loading;
  // Not strict, so that 1.0 and 1.1 are converted and then checked by the rules of 2.0.
  const parser = new library.Parser(false);
  const validator = new library.Validator();
  const model = parser.parseModel(text);
  if (model) validator.validateModel(model);
  const issues = [...issuesOf(parser), ...issuesOf(validator)];
  model?.delete();
  return issues;
}

/** Version 1 tools wrote numbers like 7e-7. Each is warned of, and checked as if it were plain. */
function excuseExponents(root: XmlElement): Finding[] {
  const numbers = [...descendants(root)].filter(
    (element) =>
      element.local === "cn" &&
      childElements(element).length === 0 &&
      WITH_EXPONENT.test(textOf(element).trim()),
  );
  return numbers.map((element) => {
    const message = `The number '${textOf(element).trim()}' has an exponent, which CellML 2.0 wants written as e-notation`;
    element.children = ["1"];
    return { line: element.line, message };
  });
}

function componentParts(component: XmlElement): Part[] {
  const name = attribute(component, "name") ?? "";
  const variables = childElements(component, "variable");
  const equations = childElements(component, "math")
    .flatMap((math) => childElements(math))
    .map(formulaText);
  return [
    partOf("Components", name, { Variables: String(variables.length) }),
    ...variables.map((variable) =>
      partOf("Variables", `${name}.${attribute(variable, "name")}`, {
        "Initial value": plainNumber(attribute(variable, "initial_value")),
        Units: attribute(variable, "units"),
      }),
    ),
    ...equations.map((Formula) =>
      partOf("Equations", `${name}: ${Formula.split(" = ")[0]?.slice(0, 80)}`, { Formula }),
    ),
  ];
}

function unitsPart(units: XmlElement): Part {
  const factors = childElements(units, "unit").map((unit) => {
    const [multiplier, prefix, base, exponent] = ["multiplier", "prefix", "units", "exponent"].map(
      (name) => plainNumber(attribute(unit, name)),
    );
    return [multiplier, prefix, base].filter(Boolean).join(" ") + (exponent ? `^${exponent}` : "");
  });
  return partOf("Units", attribute(units, "name") ?? "", { Definition: factors.join(" · ") });
}

function connectionPart(connection: XmlElement): Part {
  const pair = (element: XmlElement, stem: string) =>
    [1, 2].map((side) => attribute(element, `${stem}_${side}`)).join(" – ");
  const mapped = childElements(connection, "map_variables").map((map) => pair(map, "variable"));
  const ends = childElements(connection, "map_components")[0] ?? connection;
  return partOf("Connections", pair(ends, "component"), { Variables: mapped.sort().join(", ") });
}

export async function readCellml(root: XmlElement): Promise<Contents> {
  const version = /(\d\.\d)#$/.exec(root.uri)?.[1] ?? "";
  const parts = [
    ...childElements(root, "component").flatMap(componentParts),
    ...childElements(root, "connection").map(connectionPart),
    ...childElements(root, "units").map(unitsPart),
  ];
  const exponents = version === "2.0" ? [] : excuseExponents(root);
  const lineOf = lineFinder(root);
  const issues = await runLibCellml(writeXml(root));
  const located = (severe: boolean) =>
    issues
      .filter((issue) => issue.severe === severe)
      .slice(0, 200)
      .map(({ message }) => ({ message, line: lineOf(message) }));
  if (located(true).length > 0) throw new InvalidModel(located(true));
  return {
    version,
    id: attribute(root, "id"),
    name: attribute(root, "name"),
    notes: notesOf(childElements(root, "documentation")[0]),
    parts,
    warnings: [...exponents, ...located(false)],
    needs: childElements(root, "import").map((one) => ({
      name: attribute(one, "href") ?? "",
      line: one.line,
    })),
  };
}
