import type { XmlElement } from "../xml";

const BLOCKS = /^(p|div|h\d|li|br|pre|tr|para|title|section)$/;
const LONGEST_NOTES = 8000;

function wordsIn({ local, children }: XmlElement): string {
  if (/^(style|script|head)$/.test(local)) return "";
  const text = children
    .map((child) => (typeof child === "string" ? child.replace(/\s+/g, " ") : wordsIn(child)))
    .join("");
  return BLOCKS.test(local) ? `\n${text}\n` : text;
}

/** A model's own description as plain paragraphs. Its markup is never shown as such. */
export function notesOf(element: XmlElement | undefined): string | undefined {
  const lines = element
    ? wordsIn(element)
        .split("\n")
        .map((line) => line.replace(/ +/g, " ").trim())
    : [];
  return lines.filter(Boolean).join("\n").slice(0, LONGEST_NOTES).toWellFormed() || undefined;
}
