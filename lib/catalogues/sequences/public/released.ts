// The public stream of every released version.

import { sql } from "kysely";
import { inBatches, own, unique } from "#base/collections";
import { sha256 } from "#base/secrets";
import { dayOf } from "#base/text";
import { loadVersions } from "#core/records/versions";
import type { Site } from "#core/site";
import { oneOf } from "#db/conditions";
import {
  accessionVersion,
  isRevocation,
  mappingOf,
  NOTHING_PROCESSED,
  segmentsOf,
} from "../entries/data";
import { IS_REVOCATION, ofOrganism, row } from "../entries/entry-rows";
import type { Entry } from "../entries/entry-shape";
import { selectIds, streamVersions } from "../entries/find-entries";
import { loadLetters, totalLength } from "../entries/letters";
import { loadTerms, today } from "../entries/terms";
import { heldParts, type Organism } from "../organisms/organisms";
import { unixSeconds } from "../processing/claims";
import { currentPipelineVersion } from "../processing/pipelines";
import { inFullForm, loadResults, sequencesIn } from "../processing/shown-results";

/** Of a released version `v`. The highest released one is the latest, even if it is a revocation. */
export const VERSION_STATUS = row
  .selectFrom("versions as later")
  .innerJoin("contents as c", "c.version_id", "later.id")
  .select(
    sql<string>`case when count(*) = 0 then 'LATEST_VERSION' when bool_or(${IS_REVOCATION}) then 'REVOKED' else 'REVISED' end`.as(
      "status",
    ),
  )
  .whereRef("later.item_id", "=", "v.item_id")
  .whereRef("later.number", ">", "v.number")
  .where("later.released_at", "is not", null)
  .$asScalar();

const isReleased = ({ type }: Organism) => ofOrganism(type).and("v.released_at", "is not", null);

/** Changes with any write that shows in the stream, and with the date, since restrictions lapse. */
export async function releasedTag({ db }: Site, organism: Organism): Promise<string> {
  const { rows } = await sql`
    select count(*), sum(v.revision) as revisions, sum(extract(epoch from v.updated_at)) as changed,
      (select sum(revision) from versions where item_id = any(array_agg(distinct v.scope_id))) as groups,
      (select count(*) from sequence_terms) as terms
    from versions v where ${isReleased(organism)}`.execute(db);
  return sha256(JSON.stringify([rows, organism, today()])).slice(0, 32);
}

/** What released data says of some versions, apart from their own metadata and sequences. */
export async function loadPublicFacts(site: Site, versions: Entry[]) {
  const statuses = await site.db
    .selectFrom("versions as v")
    .select(["v.id", VERSION_STATUS.as("status")])
    .where("v.id", "=", oneOf(versions.map(({ id }) => id)))
    .where("v.released_at", "is not", null)
    .execute();
  const statusOf = new Map(statuses.map(({ id, status }) => [id, status]));
  const terms = await loadTerms(
    site,
    versions.map(({ item_id }) => item_id),
  );
  const groups = await loadVersions(
    site,
    sql`v.item_id = any(${unique(versions.map(({ scope_id }) => scope_id))}::int[])`,
  );
  const groupNames = new Map<number | null, string>(
    groups.map(({ item_id, title }) => [item_id, title]),
  );
  return (version: Entry) => {
    const submitted = version.properties.submitted_at ?? "";
    const inForce = terms.get(version.item_id);
    const releasedDate = version.released_at && dayOf(version.released_at);
    return {
      ...mappingOf(version),
      accessionVersion: accessionVersion(version),
      isRevocation: isRevocation(version),
      submitter: version.properties.submitter ?? "",
      groupId: version.scope_id,
      groupName: groupNames.get(version.scope_id) ?? null,
      submittedDate: submitted.slice(0, 10),
      submittedAtTimestamp: unixSeconds(submitted),
      releasedDate,
      releasedAtTimestamp: version.released_at && unixSeconds(version.released_at),
      versionStatus: statusOf.get(version.id) ?? null,
      dataUseTerms: inForce?.type ?? "OPEN",
      dataUseTermsRestrictedUntil: inForce?.type === "RESTRICTED" ? inForce.restrictedUntil : null,
      dataBecameOpenAt: inForce?.openSince ?? null,
    };
  };
}

export const publicFields = (organism: Organism) => [
  ...heldParts(organism).metadata,
  ...heldParts(organism).external,
];

/** An archive's values come before the pipeline's. */
export function publicMetadata(organism: Organism, version: Entry) {
  const values = { ...version.sheets.metadata, ...version.sheets.external };
  return Object.fromEntries(
    publicFields(organism).map(({ name }) => [name, own(values, name) ?? null]),
  );
}

/** Aligned sequences and genes can triple what an entry weighs. */
export const byProcessedSize = (site: Site, ids: ArrayLike<number>) =>
  inBatches(
    streamVersions(site, ids),
    1000,
    (version) => totalLength(segmentsOf(version)),
    2_000_000,
  );

export async function openReleased(site: Site, organism: Organism) {
  const [ids, current] = [
    await selectIds(site, isReleased(organism)),
    await currentPipelineVersion(site, organism),
  ];
  async function* batches() {
    for await (const versions of byProcessedSize(site, ids)) {
      const [results, factsOf] = await Promise.all([
        loadResults(
          site,
          versions.map(({ id }) => id),
        ),
        loadPublicFacts(site, versions),
      ]);
      const unpack = await loadLetters(
        site,
        [...results.values()].flatMap(({ data }) => sequencesIn(data)),
      );
      yield versions.map((version) => {
        const result = results.get(version.id);
        const metadata = {
          ...publicMetadata(organism, version),
          ...factsOf(version),
          pipelineVersion: result?.pipeline_version ?? current,
        };
        return { ...inFullForm(organism, result?.data ?? NOTHING_PROCESSED, unpack), metadata };
      });
    }
  }
  return { total: ids.length, batches: batches() };
}
