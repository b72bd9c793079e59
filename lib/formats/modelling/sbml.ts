// libSBML stops at the first stage that fails, so a harmless error would hide real ones. What is
// harmless is therefore left out of the run that decides, and looked at separately.
import {
  attribute,
  childElements,
  descendants,
  writeXml,
  type XmlAttribute,
  type XmlElement,
} from "../xml";
import { runLibSbml, type SbmlFinding } from "./libsbml";
import { notesOf } from "./notes";
import { type Contents, type Finding, InvalidModel } from "./reading";
import { sbmlParts } from "./sbml-parts";

const DRAWING =
  /^http:\/\/(www\.sbml\.org\/sbml\/level3\/version\d\/(layout|render)\/|projects\.eml\.org\/bcb\/sbml\/)/;
const UNKNOWN_UNIT_KIND = 20410;
const ADVISORY = ["UNITS_CONSISTENCY", "SBO_CONSISTENCY", "MODELING_PRACTICE"] as const;
/** The advisory checks take several times as long as those that decide. */
const LARGEST_ADVISED = 600_000;

const isDrawing = (node: XmlElement | XmlAttribute) =>
  DRAWING.test("value" in node && node.name.startsWith("xmlns") ? node.value : node.uri);

const errorsIn = (findings: SbmlFinding[]) => findings.filter(({ severe }) => severe);
const plain = ({ severe: _, ...finding }: SbmlFinding): Finding => finding;

/** Gives the warnings of a model that passes. */
async function decide(copy: string): Promise<SbmlFinding[]> {
  const first = await runLibSbml(copy, [...ADVISORY]);
  const errors = errorsIn(first);
  const excusable = errors.length > 0 && errors.every(({ code }) => code === UNKNOWN_UNIT_KIND);
  const decisive = excusable
    ? errorsIn(await runLibSbml(copy, [...ADVISORY, "GENERAL_CONSISTENCY"]))
    : errors;
  if (decisive.length > 0) throw new InvalidModel(decisive.map(plain));
  return first;
}

async function advise(root: XmlElement, copy: string): Promise<Finding[]> {
  if (copy.length > LARGEST_ADVISED)
    return [{ message: "The model is large, so its units, SBO terms and layout were not checked" }];
  const drawn = [...descendants(root)].some((element) =>
    [element, ...element.attributes].some(isDrawing),
  );
  const inLayout = drawn ? errorsIn(await runLibSbml(writeXml(root))) : [];
  const terms = await runLibSbml(copy, ["UNITS_CONSISTENCY", "MODELING_PRACTICE"]);
  const units = await runLibSbml(copy, ["SBO_CONSISTENCY"]);
  return [
    ...inLayout.map((finding) => ({
      ...finding,
      message: `The layout is faulty. ${finding.message}`,
    })),
    ...terms,
    ...units,
  ].map(plain);
}

export async function readSbml(root: XmlElement): Promise<Contents> {
  const copy = writeXml(root, (node) => !isDrawing(node));
  const [model] = childElements(root, "model");
  if (!model)
    throw new InvalidModel([
      { line: root.line, code: 20201, message: "The file has no model element" },
    ]);
  const found = [...(await decide(copy)).map(plain), ...(await advise(root, copy))];
  return {
    version: `L${attribute(root, "level")}V${attribute(root, "version")}`,
    id:
      attribute(model, "id") ??
      (attribute(root, "level") === "1" ? attribute(model, "name") : undefined),
    name: attribute(model, "name"),
    notes: notesOf(childElements(model, "notes")[0]),
    parts: sbmlParts(model),
    // The runs overlap in what they check.
    warnings: [...new Map(found.map((finding) => [JSON.stringify(finding), finding])).values()],
  };
}
