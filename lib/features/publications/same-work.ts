// Whether what someone typed can be the work that an identifier is registered for.

import { distance } from "fastest-levenshtein";
import { wordsOf } from "#base/text";
import type { Publication } from "./publication-shape";

/** The share of a title that may differ, for slips and for formulae that are spelt otherwise. */
const LEEWAY = 0.15;

const lettersOf = (title: string) => wordsOf(title).join("");

/** The subtitle may be left out. */
function isSameTitle(typed: string, registered: string): boolean {
  return [registered, registered.split(/[:.?] /)[0] ?? ""]
    .map(lettersOf)
    .some((letters) => distance(lettersOf(typed), letters) <= LEEWAY * letters.length);
}

/** Services write names in many ways, so one word in common will do. */
function shareAuthor(typed: string[] = [], registered: string[] = []): boolean {
  const words = new Set(registered.flatMap(wordsOf).filter((word) => word.length > 1));
  return (
    typed.length === 0 || words.size === 0 || typed.flatMap(wordsOf).some((word) => words.has(word))
  );
}

/** The field in which the two disagree, if any. What either leaves empty is no disagreement. */
export function findDisagreement(
  typed: Publication,
  registered: Publication,
): "title" | "authors" | "year" | undefined {
  if (typed.title && registered.title && !isSameTitle(typed.title, registered.title))
    return "title";
  // A paper may be online in one year and in print in the next.
  if (typed.year && registered.year && Math.abs(typed.year - registered.year) > 1) return "year";
  return shareAuthor(typed.authors, registered.authors) ? undefined : "authors";
}
