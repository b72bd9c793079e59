// Whether what someone typed can be the work that an identifier is registered for.

import { distance } from "fastest-levenshtein";
import { wordsOf } from "../text";
import { asText, asTexts, type Properties } from "../types/json";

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
function shareAuthor(typed: string[], registered: string[]): boolean {
  const words = new Set(registered.flatMap(wordsOf).filter((word) => word.length > 1));
  return (
    typed.length === 0 || words.size === 0 || typed.flatMap(wordsOf).some((word) => words.has(word))
  );
}

/** The field in which the two disagree, if any. What either leaves empty is no disagreement. */
export function findDisagreement(
  typed: Properties,
  registered: Properties,
): "title" | "authors" | "year" | undefined {
  if (
    typed.title &&
    registered.title &&
    !isSameTitle(asText(typed.title), asText(registered.title))
  )
    return "title";
  // A paper may be online in one year and in print in the next.
  if (Math.abs(Number(typed.year) - Number(registered.year)) > 1) return "year";
  return shareAuthor(asTexts(typed.authors), asTexts(registered.authors)) ? undefined : "authors";
}
