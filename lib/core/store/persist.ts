// Last stage of a write: store a whole batch with a few statements for each table.

import { sql } from "kysely";
import { chunks, insertRows, recordset } from "#db/bulk";
import type { Caller } from "../access/caller";
import { unique } from "../collections";
import { attachFiles } from "../files/attachments";
import { facetIds, searchRowOf } from "../search/search-row";
import type { Tx } from "../site";
import { asText } from "../types/json";
import { findValues } from "../types/walk";
import { recordEvents } from "./events";
import { storeKeys } from "./keys";
import { changesContent, opensVersion, type Plan, type Progress, STORING } from "./plan";
import type { Version } from "./versions";

function narrowRow(version: Version) {
  const { id, item_id, number, revision, owner_id, scope_id, type, status, latest, deleted } =
    version;
  const { created_at, updated_at, released_at } = version;
  return {
    id,
    item_id,
    number,
    revision,
    owner_id,
    scope_id,
    type,
    status,
    latest,
    deleted,
    created_at,
    updated_at,
    released_at,
  };
}

async function storeItems({ db }: Tx, plans: Plan[]): Promise<void> {
  const rowOf = ({ after }: Plan) => ({
    id: after.item_id,
    uuid: after.uuid,
    type: after.type,
    name: after.name,
    accession: after.accession,
  });
  await insertRows(db, "items", plans.filter(({ before }) => !before).map(rowOf));
  const renamed = plans.filter(({ before, after }) => before && before.name !== after.name);
  for (const chunk of chunks(renamed.map(rowOf))) {
    await sql`update items set name = given.name from ${recordset("items", chunk)} given where items.id = given.id`.execute(
      db,
    );
  }
}

/** Link rows come from the stored uuids, so they cannot disagree with the properties. */
async function storeLinks(
  { db, types }: Tx,
  versions: Version[],
  replaced: number[],
): Promise<void> {
  if (replaced.length > 0)
    await sql`delete from links where version_id = any(${replaced})`.execute(db);
  const links = versions.flatMap(({ id, type, properties }) =>
    findValues(types.get(type).fields, properties, "link").map(({ name, value }) => ({
      id,
      name,
      uuid: asText(value),
    })),
  );
  if (links.length === 0) return;
  await sql`
    with given as (
      select distinct * from unnest(
        ${links.map(({ id }) => id)}::int[], ${links.map(({ name }) => name)}::text[], ${links.map(({ uuid }) => uuid)}::uuid[]
      ) given (version_id, field, uuid)
    ), targets as materialized (
      select uuid, id from items where uuid = any(${unique(links.map(({ uuid }) => uuid))}::uuid[])
    )
    insert into links (version_id, field, target_id)
    select version_id, field, id from given left join targets using (uuid) order by version_id`.execute(
    db,
  );
}

/** Stores content and all that follows from it. Returns the facet values, which belong on the narrow rows. */
async function storeContents(
  tx: Tx,
  opened: Version[],
  replaced: Version[],
): Promise<Map<number, number[]>> {
  const versions = [...opened, ...replaced];
  const rows = versions.map((version) => ({
    version,
    ...searchRowOf(tx, tx.types.get(version.type), version),
  }));
  const idsOf = await facetIds(
    tx,
    rows.flatMap(({ facets }) => facets),
  );
  const facets = new Map(rows.map((row) => [row.version.id, idsOf(row.facets)]));
  await insertRows(
    tx.db,
    "versions",
    opened.map((version) => ({ ...narrowRow(version), facets: facets.get(version.id) })),
  );
  const contents = rows.map(
    ({ version: { id, schema_version, properties, title }, derived, words, fingerprints }) => ({
      version_id: id,
      schema_version,
      properties,
      title,
      derived,
      words,
      fingerprints,
    }),
  );
  await insertRows(tx.db, "contents", contents, replaced.length > 0 ? ["version_id"] : undefined);
  const replacedIds = replaced.map(({ id }) => id);
  await storeLinks(tx, versions, replacedIds);
  await attachFiles(tx, versions, replacedIds);
  return facets;
}

/** After the contents, because the database refuses to change those once a version is released. */
async function updateVersions(
  { db }: Tx,
  versions: Version[],
  facets: Map<number, number[]>,
): Promise<void> {
  for (const chunk of chunks(
    versions.map((version) => ({ ...narrowRow(version), facets: facets.get(version.id) })),
  )) {
    await sql`
      update versions v
      set (revision, status, scope_id, updated_at, released_at, deleted, facets) = (
        given.revision, given.status, given.scope_id, given.updated_at, given.released_at, given.deleted,
        coalesce(given.facets, v.facets))
      from ${recordset("versions", chunk)} given where v.id = given.id and v.id = any(${chunk.map(({ id }) => id)})`.execute(
      db,
    );
  }
}

async function updateEarlierVersions({ db }: Tx, plans: Plan[]): Promise<void> {
  const withOthers = plans.filter(
    (plan) => plan.before && (opensVersion(plan) || plan.before.deleted !== plan.after.deleted),
  );
  for (const chunk of chunks(withOthers.map(({ after }) => narrowRow(after)))) {
    await sql`
      update versions v set latest = false, deleted = given.deleted or v.retracted
      from ${recordset("versions", chunk)} given
      where v.item_id = given.item_id and v.number < given.number`.execute(db);
  }
}

function eventsOf({ after, events, changes, reason }: Plan) {
  return events.map((event, index) => ({
    ...event,
    version: after,
    changes: event.action === "edit" ? changes : undefined,
    note: index === events.length - 1 ? reason : undefined,
  }));
}

export async function persist(
  tx: Tx,
  caller: Caller,
  plans: Plan[],
  onProgress?: Progress,
): Promise<void> {
  const newlyReleased = (plan: Plan) =>
    plan.released && plan.after.released_at && !plan.before?.released_at;
  await onProgress?.(STORING, 0, plans.length);
  // All items first, since a link may point to any of them.
  await storeItems(tx, plans);
  await storeKeys(
    tx,
    plans.filter((plan) => changesContent(plan) || newlyReleased(plan) || plan.type.uniqueBy),
  );
  let done = 0;
  for (const some of chunks(plans)) {
    const versions = (test: (plan: Plan) => boolean) => some.filter(test).map(({ after }) => after);
    const facets = await storeContents(
      tx,
      versions(opensVersion),
      versions((plan) => changesContent(plan) && !opensVersion(plan)),
    );
    await updateVersions(
      tx,
      versions((plan) => !opensVersion(plan)),
      facets,
    );
    await updateEarlierVersions(tx, some);
    await recordEvents(tx, caller, some.flatMap(eventsOf));
    done += some.length;
    await onProgress?.(STORING, done, plans.length);
  }
}

/** Stores versions again as they are, for when their type's declaration has changed. */
export async function rewriteContents(tx: Tx, versions: Version[]): Promise<void> {
  await updateVersions(tx, versions, await storeContents(tx, [], versions));
}

/** Stores the sheets of locked versions, and rebuilds their search rows. Their content is not touched. */
export async function storeSheets(tx: Tx, versions: Version[]): Promise<void> {
  for (const some of chunks(versions)) {
    const rows = some.map((version) => ({
      version,
      ...searchRowOf(tx, tx.types.get(version.type), version),
    }));
    const idsOf = await facetIds(
      tx,
      rows.flatMap(({ facets }) => facets),
    );
    const contents = rows.map(({ version, words }) => ({
      version_id: version.id,
      sheets: version.sheets,
      words,
    }));
    await sql`
      update contents c set sheets = given.sheets, words = given.words from ${recordset("contents", contents)} given
      where c.version_id = given.version_id and c.version_id = any(${some.map(({ id }) => id)})`.execute(
      tx.db,
    );
    await updateVersions(
      tx,
      some,
      new Map(rows.map(({ version, facets }) => [version.id, idsOf(facets)])),
    );
  }
}
