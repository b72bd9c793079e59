import { distance } from "fastest-levenshtein";

/** A sentence to append that names the nearest candidate, or nothing if none is near. */
export function didYouMean(given: string, candidates: Iterable<string>): string {
  const typed = given.slice(0, 100).toLowerCase();
  const ranked = [...candidates]
    .map((name) => ({ name, edits: distance(typed, name.toLowerCase()) }))
    .filter(
      ({ name, edits }) =>
        edits <= Math.max(2, typed.length / 3) ||
        (typed.length > 3 && name.toLowerCase().includes(typed)),
    )
    .sort((a, b) => a.edits - b.edits);
  return ranked[0] ? ` Did you mean “${ranked[0].name}”?` : "";
}
