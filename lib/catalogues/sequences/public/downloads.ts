import { inBatches, own, unique } from "#base/collections";
import { Refusal } from "#base/errors";
import { asText, type Properties } from "#base/json";
import { pause } from "#base/slices";
import type { Caller } from "#core/access/caller";
import { parseQuery } from "#core/search/query";
import { search } from "#core/search/search";
import type { Site } from "#core/site";
import { toFasta } from "#formats/fasta";
import { tsvLine } from "#formats/tables/write";
import { accessionVersion, segmentsOf } from "../entries/data";
import type { Entry } from "../entries/entry-shape";
import { streamVersions } from "../entries/find-entries";
import { loadLetters, type Unpack } from "../entries/letters";
import { findOrganism, type Organism, SEQUENCE } from "../organisms/organisms";
import { byProcessedSize, loadPublicFacts, publicFields, publicMetadata } from "./released";

export const FASTA_TYPE = "text/x-fasta; charset=utf-8";

function fastaOf(organism: Organism, version: Entry, unpack: Unpack): string {
  const named = organism.segments.length > 1 || segmentsOf(version).length > 1;
  const idOf = (segment: string) =>
    accessionVersion(version) +
    (named ? `_${segment}` : "") +
    (version.released_at ? "" : " unreleased");
  return segmentsOf(version)
    .map((segment) => toFasta(idOf(segment.name), unpack(segment)))
    .join("");
}

export async function fastaOfEntry(site: Site, organism: Organism, version: Entry) {
  const text = fastaOf(organism, version, await loadLetters(site, segmentsOf(version)));
  await pause();
  return {
    name: `${accessionVersion(version)}.fasta`,
    type: FASTA_TYPE,
    text,
  };
}

const FACT_COLUMNS = [
  "accessionVersion",
  "submissionId",
  "groupName",
  "releasedDate",
  "versionStatus",
  "isRevocation",
  "dataUseTerms",
  "dataUseTermsRestrictedUntil",
];

/** Every entry that a search finds. Each part is made only when it is asked for. */
export async function openSearchDownload(site: Site, caller: Caller, parameters: URLSearchParams) {
  const asked = parseQuery(site, caller, parameters, SEQUENCE);
  const types = asked.types.filter(({ lineage }) => lineage.includes(SEQUENCE));
  if (types.length === 0) throw new Refusal(400, "This search is not for sequences.");
  const { ids } = await search(site, caller, {
    ...asked,
    types,
    from: 0,
    limit: Number.POSITIVE_INFINITY,
  });
  async function* fasta() {
    for await (const versions of byProcessedSize(site, ids)) {
      const unpack = await loadLetters(site, versions.flatMap(segmentsOf));
      yield versions
        .map((version) => fastaOf(findOrganism(site, version.type), version, unpack))
        .join("");
    }
  }
  async function* tsv() {
    const fields = types.map(({ name }) => findOrganism(site, name)).flatMap(publicFields);
    const columns = unique([...FACT_COLUMNS, "organism", ...fields.map(({ name }) => name)]);
    yield tsvLine(columns);
    for await (const versions of inBatches(streamVersions(site, ids), 1000)) {
      const factsOf = await loadPublicFacts(site, versions);
      const lines = versions.map((version) => {
        const organism = findOrganism(site, version.type);
        const values: Properties = {
          organism: organism.key,
          ...publicMetadata(organism, version),
          ...factsOf(version),
        };
        return tsvLine(columns.map((column) => asText(own(values, column))));
      });
      yield lines.join("");
    }
  }
  return { fasta, tsv };
}
