import { notFound } from "#base/errors";
import type { Caller } from "#core/access/caller";
import { findVersion } from "#core/records/references";
import { loadReadableVersions } from "#core/records/versions";
import type { Site } from "#core/site";
import type { Version } from "#core/types/version";
import { apart } from "#formats/apart/readers";
import { compareReadings } from "#formats/modelling/compare";
import type { differingLines } from "#formats/modelling/text-difference";
import { modelBytes } from "./downloads";
import { readingOf } from "./model-file";
import { MODEL } from "./model-shape";

const linesApart = apart<typeof differingLines>(
  "#formats/modelling/text-difference",
  "differingLines",
);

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
  return compareReadings(
    await readingOf(site, site.types.narrow(older, MODEL)),
    await readingOf(site, site.types.narrow(newer, MODEL)),
  );
}

/** Nothing if the two differ in too many lines. */
export async function compareByText(site: Site, older: Version, newer: Version) {
  return linesApart(
    await modelBytes(site, site.types.narrow(older, MODEL)),
    await modelBytes(site, site.types.narrow(newer, MODEL)),
  );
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
