// Two model files, line by line.
import { structuredPatch } from "diff";
import { decodeXml } from "../xml";

const LIMITS = { context: 2, timeout: 2000, maxEditLength: 5000, stripTrailingCr: true };
const LONGEST_PATCH = 5_000_000;

/** Nothing if the two differ in too many lines, or in too much text. */
export function differingLines(older: Buffer, newer: Buffer) {
  const hunks = structuredPatch("", "", decodeXml(older), decodeXml(newer), "", "", LIMITS)?.hunks;
  const size = hunks?.flatMap(({ lines }) => lines).reduce((sum, { length }) => sum + length, 0);
  return size && size > LONGEST_PATCH ? undefined : hunks;
}
