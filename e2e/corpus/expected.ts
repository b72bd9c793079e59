import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The rows of a folder's `expected.tsv`, by its headings. */
export function readExpected(folder) {
  const [headings, ...rows] = readFileSync(join(folder, "expected.tsv"), "utf8")
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));
  return rows.map((cells) =>
    Object.fromEntries(headings.map((heading, index) => [heading, cells[index] ?? ""])),
  );
}
