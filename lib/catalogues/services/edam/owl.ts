// Reads EDAM's RDF/XML.
import { unique } from "#base/collections";
import { FormatError } from "#base/errors";
import { cleanText } from "#base/text";
import { unpack } from "#formats/compression";
import {
  attribute,
  childElements,
  decodeXml,
  parseXml,
  textOf,
  type XmlElement,
} from "#formats/xml";

export const EDAM = "http://edamontology.org/";
export const LARGEST_FILE = 64 * 1024 * 1024;

const TERM = /^http:\/\/edamontology\.org\/(topic|operation|data|format)_\d{1,9}$/;
const SYNONYMS = ["hasExactSynonym", "hasNarrowSynonym", "hasBroadSynonym", "hasRelatedSynonym"];

export interface EdamTerm {
  uri: string;
  label: string;
  definition: string;
  synonyms: string[];
  parents: string[];
  is_obsolete: boolean;
  replaced_by: string[];
  consider: string[];
}

export interface Ontology {
  version: string;
  terms: EdamTerm[];
}

const texts = (element: XmlElement, local: string) =>
  childElements(element, local)
    .map((child) => cleanText(textOf(child)).replace(/\s+/g, " "))
    .filter(Boolean);

/** A `subClassOf` without a resource is a restriction, not a parent. */
const terms = (element: XmlElement, local: string) =>
  unique(childElements(element, local).map((child) => attribute(child, "resource") ?? "")).filter(
    (uri) => TERM.test(uri),
  );

function readTerm(element: XmlElement, uri: string): EdamTerm {
  const [label] = texts(element, "label");
  if (!label) throw new FormatError(`Line ${element.line}: ${uri} has no label`);
  return {
    uri,
    label,
    definition: texts(element, "hasDefinition")[0] ?? "",
    synonyms: unique(SYNONYMS.flatMap((kind) => texts(element, kind))),
    parents: terms(element, "subClassOf"),
    is_obsolete: texts(element, "deprecated").includes("true"),
    replaced_by: terms(element, "replacedBy"),
    consider: terms(element, "consider"),
  };
}

/** Takes the file plain or gzipped. */
export async function readOntology(bytes: Buffer): Promise<Ontology> {
  const root = parseXml(decodeXml(await unpack(bytes, LARGEST_FILE)));
  const found = new Map<string, EdamTerm>();
  for (const element of childElements(root, "Class")) {
    const uri = attribute(element, "about") ?? "";
    if (TERM.test(uri)) found.set(uri, readTerm(element, uri));
  }
  if (found.size === 0)
    throw new FormatError("The file holds no EDAM terms; it must be EDAM's OWL file, in RDF/XML");
  const [header] = childElements(root, "Ontology");
  const version = header && (texts(header, "Version")[0] ?? texts(header, "versionInfo")[0]);
  return { version: version ?? "unknown", terms: [...found.values()] };
}
