// Rewrites an SVG from a list of what only draws. Scripts, metadata and outside references are lost.
import { FormatError } from "#base/errors";
import { decodeXml, escapeXml, parseXml, textOf, type XmlAttribute, type XmlElement } from "./xml";

const SVG = "http://www.w3.org/2000/svg";
const XLINK = "http://www.w3.org/1999/xlink";

const DRAWING = new Set([
  "circle",
  "clipPath",
  "defs",
  "ellipse",
  "filter",
  "g",
  "line",
  "linearGradient",
  "marker",
  "mask",
  "path",
  "pattern",
  "polygon",
  "polyline",
  "radialGradient",
  "rect",
  "stop",
  "style",
  "svg",
  "switch",
  "symbol",
  "text",
  "textPath",
  "tspan",
  "use",
  "feBlend",
  "feColorMatrix",
  "feComponentTransfer",
  "feComposite",
  "feDropShadow",
  "feFlood",
  "feFuncA",
  "feFuncB",
  "feFuncG",
  "feFuncR",
  "feGaussianBlur",
  "feMerge",
  "feMergeNode",
  "feMorphology",
  "feOffset",
]);

/** A backslash could spell any of the others in disguise. */
const reachesOutside = (css: string) =>
  /\\|@import|image-set|src\s*\(|javascript:|url\s*\(\s*(?!\s|["']?\s*#)/i.test(css);

function cleanAttribute({ uri, local, value }: XmlAttribute): string {
  if (local === "href")
    return (uri === "" || uri === XLINK) && value.startsWith("#")
      ? ` href="${escapeXml(value)}"`
      : "";
  const harmless =
    uri === "" && !/^(on|data-|xmlns$|src$|(form)?action$)/i.test(local) && !reachesOutside(value);
  return harmless ? ` ${local}="${escapeXml(value)}"` : "";
}

function cleanElement(element: XmlElement, namespace = ""): string {
  // A link is dropped, but not the drawing inside it.
  const name = element.local === "a" ? "g" : element.local;
  if ((element.uri !== SVG && element.uri !== "") || !DRAWING.has(name)) return "";
  if (name === "style") {
    const rules = textOf(element)
      .replace(/\/\*[\s\S]*?(\*\/|$)/g, " ")
      .split(/(?<=[;{}])/);
    const kept = rules.map((rule) => (reachesOutside(rule) ? rule.replace(/[^{}]/g, "") : rule));
    return `<style>${escapeXml(kept.join(""))}</style>`;
  }
  // An element can have both spellings of href, which become one.
  const attributes = new Map(
    element.attributes
      .map((one) => [one.local, cleanAttribute(one)] as const)
      .filter(([, text]) => text),
  );
  const content = element.children
    .map((child) => (typeof child === "string" ? escapeXml(child) : cleanElement(child)))
    .join("");
  return `<${name}${namespace}${[...attributes.values()].join("")}>${content}</${name}>`;
}

export function cleanSvg(text: string): string {
  const root = parseXml(text);
  const cleaned = root.local === "svg" && cleanElement(root, ` xmlns="${SVG}"`);
  if (!cleaned) throw new FormatError("The file is XML, but not an SVG image");
  if (!/<(circle|ellipse|line|path|polygon|polyline|rect|text)[ >]/.test(cleaned)) {
    throw new FormatError(
      "The SVG has no shapes or text of its own. If it only wraps a bitmap, upload that as PNG or JPEG",
    );
  }
  return cleaned;
}

/** For an image that is neither PNG nor JPEG. */
export function readSvg(bytes: Buffer): { bytes: Buffer } {
  const text = decodeXml(bytes).trimStart();
  if (!text.startsWith("<") || /^<(!doctype )?html/i.test(text))
    throw new FormatError("The file is not a PNG, JPEG or SVG image");
  return { bytes: Buffer.from(cleanSvg(text)) };
}
