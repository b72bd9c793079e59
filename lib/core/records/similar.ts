import { sql } from "kysely";
import type { Properties } from "#base/json";
import type { Caller } from "../access/caller";
import { newestReadable } from "../access/policy";
import type { Site } from "../site";
import type { ItemType } from "../types/item-type";
import { fingerprintsOf } from "./search-row";
import { loadVersions, pathOf } from "./versions";

const MOST_SHOWN = 5;

export interface Similar {
  "@id": string;
  accession: string | null;
  title: string;
  /** What the two have in common, in words. */
  shared: string[];
}

/** Likely duplicates of these values, among the items that the caller may see. */
export async function findSimilar(
  site: Site,
  caller: Caller,
  type: ItemType,
  values: Properties,
  exceptUuid?: string,
): Promise<Similar[]> {
  const wanted = fingerprintsOf(type, values);
  if (wanted.length === 0) return [];
  const versions = await loadVersions(
    site,
    sql`c.fingerprints && ${wanted}::text[] and not v.deleted and ${newestReadable([type], caller, "v")}`,
  );
  return versions
    .filter(({ uuid }) => uuid !== exceptUuid)
    .slice(0, MOST_SHOWN)
    .map((version) => ({
      "@id": pathOf(site, version),
      accession: version.accession,
      title: version.title,
      shared: fingerprintsOf(type, version.properties)
        .filter((fingerprint) => wanted.includes(fingerprint))
        .map((fingerprint) => fingerprint.slice(0, fingerprint.indexOf("\n"))),
    }));
}
