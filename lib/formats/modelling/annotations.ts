import { attribute, childElements, textOf, type XmlElement } from "../xml";
import { normaliseIdentifier } from "./identifiers";
import type { Annotation } from "./reading";

const QUALIFIERS = [
  "http://biomodels.net/biology-qualifiers/",
  "http://biomodels.net/model-qualifiers/",
];
const CELLML_CITATIONS = "http://www.cellml.org/bqs/1.0#";
const LONGEST_URI = 500;

/** Without repeats: editors such as COPASI write each annotation a second time in a block of their own. */
export function readAnnotations(root: XmlElement): Annotation[] {
  const found = new Map<string, Annotation>();
  const add = (qualifier: string, subject: string, uri: string) => {
    const term = normaliseIdentifier(uri);
    const key = [qualifier, subject, uri].join("\n");
    if (term && uri.length <= LONGEST_URI) found.set(key, { qualifier, subject, uri, term });
  };
  const visit = (element: XmlElement, outer: string, above?: string) => {
    const ofModel = element.uri === root.uri;
    const subject = (ofModel && (attribute(element, "id") ?? attribute(element, "name"))) || outer;
    const qualifier = QUALIFIERS.includes(element.uri) ? element.local : above;
    const resource = attribute(element, "resource");
    if (qualifier && resource !== undefined) add(qualifier, subject, resource);
    if (
      element.uri === CELLML_CITATIONS &&
      element.local === "Pubmed_id" &&
      /^\d+$/.test(textOf(element).trim())
    )
      add("isDescribedBy", subject, `pubmed:${textOf(element).trim()}`);
    for (const child of childElements(element)) visit(child, subject, qualifier);
  };
  visit(root, "");
  return [...found.values()];
}
