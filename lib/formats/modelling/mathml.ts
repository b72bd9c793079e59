// Content MathML as the formula that a person would type.
import { attribute, childElements, textOf, type XmlElement } from "../xml";

/** Symbols and how tightly they bind. */
const INFIX = new Map<string, [symbol: string, strength: number]>([
  ["or", [" or ", 1]],
  ["and", [" and ", 2]],
  ["eq", [" = ", 3]],
  ["neq", [" ≠ ", 3]],
  ["lt", [" < ", 3]],
  ["leq", [" ≤ ", 3]],
  ["gt", [" > ", 3]],
  ["geq", [" ≥ ", 3]],
  ["plus", [" + ", 4]],
  ["minus", [" − ", 4]],
  ["times", [" · ", 5]],
  ["divide", [" / ", 5]],
  ["power", ["^", 7]],
]);

const SIGN = 6;
const ATOM = 9;

type Formula = [text: string, strength: number];

/** `1.0` and `1` are the same value, and must not show as a change. */
export function plainNumber(text: string | undefined): string | undefined {
  const value = Number(text);
  return text?.trim() && Number.isFinite(value) ? String(value) : text;
}

function numberOf(element: XmlElement): string {
  const pieces = element.children.flatMap(
    (child) => (typeof child === "string" && child.trim()) || [],
  );
  return plainNumber(pieces.join(attribute(element, "type") === "rational" ? "/" : "e")) ?? "";
}

const within = ([text, strength]: Formula, needed: number) =>
  strength < needed ? `(${text})` : text;

function applied([operator, ...operands]: XmlElement[]): Formula {
  const name = operator?.local ?? "";
  const parts = operands.map(formulaOf);
  const [first = ["", ATOM], ...others] = parts;
  if (name === "diff") return [`d${within(parts.at(-1) ?? first, ATOM)}/d${first[0]}`, 5];
  if (name === "minus" && others.length === 0) return [`−${within(first, SIGN)}`, SIGN];
  const infix = INFIX.get(name);
  if (!infix)
    return [
      `${operator ? formulaOf(operator)[0] : ""}(${parts.map(([text]) => text).join(", ")})`,
      ATOM,
    ];
  if (others.length === 0) return first;
  const [symbol, strength] = infix;
  const regroups = name === "plus" || name === "times";
  const left = within(first, name === "power" ? strength + 1 : strength);
  return [
    [left, ...others.map((part) => within(part, regroups ? strength : strength + 1))].join(symbol),
    strength,
  ];
}

function formulaOf(element: XmlElement): Formula {
  const children = childElements(element);
  const texts = () => children.map((child) => formulaOf(child)[0]);
  switch (element.local) {
    case "apply":
      return applied(children);
    case "cn":
      return [numberOf(element), numberOf(element).includes("/") ? 0 : ATOM];
    case "ci":
    case "csymbol":
      return [textOf(element).trim(), ATOM];
    case "piecewise":
      return [texts().join("; "), 0];
    case "piece":
      return [texts().join(" if "), 0];
    case "otherwise":
      return [`${texts().join()} otherwise`, 0];
    case "lambda":
      return [`(${texts().slice(0, -1).join(", ")}) ↦ ${texts().at(-1)}`, 0];
    default:
      return children[0] ? formulaOf(children[0]) : [element.local, ATOM];
  }
}

export const formulaText = (element: XmlElement) => formulaOf(element)[0];
