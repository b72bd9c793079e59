// NeuroML gets structural checks only, as no validator for it runs here.
import { attribute, childElements, descendants, type XmlElement } from "../xml";
import { notesOf } from "./notes";
import { type Contents, type Finding, InvalidModel, type Part, partOf } from "./reading";

/** Attributes that name a top-level component. */
const REFERENCES = ["component", "ionChannel", "synapse", "concentrationModel"];

const KINDS: [kind: string, element: RegExp][] = [
  ["Channels", /^ionChannel/],
  ["Synapses", /Synapse$|^gapJunction$/],
  ["Cells", /[cC]ell/],
  ["Networks", /^network$/],
];

const isDescription = ({ local }: XmlElement) => local === "notes" || local === "annotation";

/** The attributes of an element, and of those inside it that have no id to be listed under. */
function settingsOf(element: XmlElement, prefix = ""): string[] {
  const own = element.attributes
    .filter(({ name }) => !/^(xmlns|id$|metaid$)/.test(name))
    .map(({ local, value }) => `${prefix}${local} = ${value}`);
  const inner = childElements(element).filter(
    (child) => !isDescription(child) && !attribute(child, "id"),
  );
  return [
    ...own.sort(),
    ...inner.flatMap((child) => settingsOf(child, `${prefix}${child.local}.`)),
  ];
}

function partsIn(element: XmlElement, kind: string, above: string): Part[] {
  if (isDescription(element)) return [];
  const id = attribute(element, "id");
  const path = id ? above + id : above;
  const values = () => ({ Element: element.local, Settings: settingsOf(element).join("; ") });
  const inner = childElements(element).flatMap((child) =>
    partsIn(child, "Inner elements", id ? `${path}/` : path),
  );
  return id ? [partOf(kind, path, values()), ...inner] : inner;
}

function findErrors(root: XmlElement): Finding[] {
  const seen = new Set<string>();
  const repeats = childElements(root).filter((child) => {
    const id = attribute(child, "id");
    return id !== undefined && seen.size === seen.add(id).size;
  });
  return [
    ...(attribute(root, "id")
      ? []
      : [{ line: root.line, message: "The neuroml element has no id" }]),
    ...repeats.map((one) => ({
      line: one.line,
      message: `The id '${attribute(one, "id")}' is used twice`,
    })),
  ];
}

function findUnknownReferences(root: XmlElement): Finding[] {
  const known = new Set(childElements(root).map((child) => attribute(child, "id")));
  return [...descendants(root)].flatMap(({ attributes, line }) =>
    attributes
      .filter(({ local, value }) => REFERENCES.includes(local) && !known.has(value))
      .map(({ local, value }) => ({
        line,
        message: `The ${local} '${value}' is not defined in this file`,
      })),
  );
}

export async function readNeuroml(root: XmlElement): Promise<Contents> {
  const errors = findErrors(root);
  if (errors.length > 0) throw new InvalidModel(errors);
  const kindOf = ({ local }: XmlElement) =>
    KINDS.find(([, element]) => element.test(local))?.[0] ?? "Components";
  return {
    version: "2",
    id: attribute(root, "id"),
    notes: notesOf(childElements(root, "notes")[0]),
    parts: childElements(root).flatMap((child) => partsIn(child, kindOf(child), "")),
    warnings: findUnknownReferences(root),
    needs: childElements(root, "include").map((one) => ({
      name: attribute(one, "href") ?? "",
      line: one.line,
    })),
  };
}
