import { structuredPatch } from "diff";
import type { Caller } from "#core/access/caller";
import { notFound } from "#core/errors";
import type { Site } from "#core/site";
import { findVersion } from "#core/store/references";
import { loadReadableVersions, type Version } from "#core/store/versions";
import { compareReadings } from "#formats/modelling/compare";
import { decodeXml } from "#formats/xml";
import { modelBytes } from "./downloads";
import { readingOf } from "./model-file";

/** The comparison runs on the request's thread, so it gives up early. */
const TEXT_LIMITS = { context: 2, timeout: 300, maxEditLength: 5000, stripTrailingCr: true };

/** The revision of this number or, without one, the one before that the caller may read. */
export async function findOther(
  site: Site,
  caller: Caller,
  revision: Version,
  number?: number,
): Promise<Version | undefined> {
  if (number !== undefined) return findVersion(site, caller, { name: revision.uuid }, number);
  return (await loadReadableVersions(site, caller, revision)).findLast(
    (each) => each.number < revision.number && !each.retracted,
  );
}

export async function compareByMeaning(site: Site, older: Version, newer: Version) {
  return compareReadings(await readingOf(site, older), await readingOf(site, newer));
}

/** Nothing if the two differ in too many lines. */
export async function compareByText(site: Site, older: Version, newer: Version) {
  const [before, after] = [
    decodeXml(await modelBytes(site, older)),
    decodeXml(await modelBytes(site, newer)),
  ];
  return structuredPatch("", "", before, after, "", "", TEXT_LIMITS)?.hunks;
}

export async function compareRevisions(
  site: Site,
  caller: Caller,
  revision: Version,
  number?: number,
) {
  const other = await findOther(site, caller, revision, number);
  if (!other) throw notFound("There is no earlier revision that you can read.");
  return {
    older: other.number,
    newer: revision.number,
    differences: await compareByMeaning(site, other, revision),
    hunks: (await compareByText(site, other, revision)) ?? null,
  };
}

export type Comparison = Awaited<ReturnType<typeof compareRevisions>>;
