// Reads XML into a tree. It never loads an outside entity, and never expands one without bound.
import { SaxesParser } from "saxes";
import { FormatError } from "#base/errors";
import { decodeText } from "./encoding";

const DEEPEST = 200;
const MOST_ELEMENTS = 1_000_000;
/** How much text all of a document's entity references may stand for together. */
const MOST_EXPANDED = 10_000_000;

export interface XmlAttribute {
  /** As written, with its prefix. */
  name: string;
  uri: string;
  local: string;
  value: string;
}

export interface XmlElement {
  name: string;
  uri: string;
  local: string;
  attributes: XmlAttribute[];
  children: (XmlElement | string)[];
  line: number;
}

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Safe in the text and the double-quoted attributes of XML and HTML. */
export const escapeXml = (text: string) =>
  text.replace(/[&<>"]/g, (character) => ESCAPES[character] ?? "");

export function decodeXml(bytes: Uint8Array): string {
  const head = Buffer.from(bytes.subarray(0, 200)).toString("latin1");
  return decodeText(bytes, /^\s*<\?xml[^>]*encoding=["']([\w-]+)["']/.exec(head)?.[1]);
}

/** Ontology editors and drawing programs abbreviate with entities. Only plain text is taken. */
function defineEntities(entities: Record<string, string>, doctype: string): void {
  let expanded = 0;
  for (const [, name = "", double, single] of doctype.matchAll(
    /<!ENTITY\s+([\w.-]+)\s+(?:"([^"&<%]*)"|'([^'&<%]*)')\s*>/g,
  )) {
    if (name in entities) continue;
    const value = double ?? single ?? "";
    Object.defineProperty(entities, name, {
      get() {
        expanded += value.length;
        if (expanded > MOST_EXPANDED)
          throw new FormatError("The file's entities expand to too much text");
        return value;
      },
    });
  }
}

export function parseXml(text: string): XmlElement {
  const body = text.trimStart();
  const skippedLines = text.slice(0, text.length - body.length).split("\n").length - 1;
  const parser = new SaxesParser({ xmlns: true });
  const line = () => parser.line + skippedLines;
  const top: XmlElement = { name: "", uri: "", local: "", attributes: [], children: [], line: 0 };
  const open = [top];
  let elements = 0;
  let start = 0;
  const addText = (content: string) => open.at(-1)?.children.push(content);
  parser.on("error", ({ message }) => {
    throw new FormatError(
      `Line ${line()} is not well-formed XML: ${message.replace(/^\d+:\d+: |\.$/g, "")}`,
    );
  });
  parser.on("doctype", (doctype) => defineEntities(parser.ENTITIES, doctype));
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", () => open.pop());
  parser.on("opentagstart", () => {
    start = line();
  });
  parser.on("opentag", ({ name, uri, local, attributes }) => {
    if (open.length > DEEPEST)
      throw new FormatError(`Line ${line()}: elements are nested more than ${DEEPEST} deep`);
    if (++elements > MOST_ELEMENTS)
      throw new FormatError(`The file has more than ${MOST_ELEMENTS} elements`);
    const element = {
      name,
      uri,
      local,
      attributes: Object.values(attributes),
      children: [],
      line: start,
    };
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.write(body).close();
  const [root] = childElements(top);
  if (!root) throw new FormatError("The file holds no XML");
  return root;
}

export function childElements(parent: XmlElement, local?: string): XmlElement[] {
  return parent.children
    .filter((child) => typeof child !== "string")
    .filter((child) => !local || child.local === local);
}

export const attribute = (element: XmlElement, local: string) =>
  element.attributes.find((one) => one.local === local)?.value;

export const textOf = (element: XmlElement): string =>
  element.children.map((child) => (typeof child === "string" ? child : textOf(child))).join("");

/** The element and all below it, in the order of the file. */
export function* descendants(root: XmlElement): Generator<XmlElement> {
  for (const waiting = [root]; waiting.length > 0; ) {
    const element = waiting.pop() ?? root;
    yield element;
    for (const child of childElements(element).reverse()) waiting.push(child);
  }
}

/** Writes a tree out again as UTF-8 with no doctype, with each element on the line where it was. */
export function writeXml(
  root: XmlElement,
  keeps: (node: XmlElement | XmlAttribute) => boolean = () => true,
): string {
  const parts: string[] = [];
  let line = 1;
  const add = (text: string) => {
    parts.push(text);
    line += text.split("\n").length - 1;
  };
  const write = (element: XmlElement) => {
    const attributes = element.attributes
      .filter(keeps)
      .map(({ name, value }) => ` ${name}="${escapeXml(value)}"`);
    add(`${"\n".repeat(Math.max(0, element.line - line))}<${element.name}${attributes.join("")}>`);
    for (const child of element.children) {
      if (typeof child === "string") add(escapeXml(child));
      else if (keeps(child)) write(child);
    }
    add(`</${element.name}>`);
  };
  write(root);
  return `<?xml version="1.0" encoding="UTF-8"?>${parts.join("")}`;
}
