// Last stage of a write: store a whole batch with a few statements for each table.

import { sql } from "kysely";
import { overlapped, remembered } from "#base/collections";
import { asText } from "#base/json";
import { chunks, insertion, insertRows, recordset, runTogether, type Statement } from "#db/bulk";
import { oneOf } from "#db/conditions";
import type { Caller } from "../access/caller";
import { attachFiles } from "../files/attachments";
import { eventInsertions } from "../records/events";
import type { FacetIds } from "../records/search-row";
import { facetIds, searchRowOf } from "../records/search-row";
import type { Tx } from "../site";
import {
  changesContent,
  isRestored,
  opensVersion,
  type Plan,
  type Progress,
  STORING,
} from "../types/change";
import type { Version } from "../types/version";
import { findValues } from "../types/walk";
import { storeKeys } from "./unique-keys";

/** Small enough to be sent whole while the next lot is being made ready. */
const AT_A_TIME = 500;

const narrowRow = (version: Version, facets?: number[]) => ({
  id: version.id,
  item_id: version.item_id,
  number: version.number,
  revision: version.revision,
  owner_id: version.owner_id,
  scope_id: version.scope_id,
  subject_id: version.subject_id,
  type: version.type,
  status: version.status,
  latest: version.latest,
  deleted: version.deleted,
  created_at: isoOf(version.created_at),
  updated_at: isoOf(version.updated_at),
  released_at: version.released_at && isoOf(version.released_at),
  facets,
});

/** A batch shares its moments, and writing one out is slow. */
const isoOf = remembered((moment: Date) => moment.toISOString());

/** The last lot is given back unsent, so that it can travel with the keys. */
async function storeItems({ db }: Tx, plans: Plan[]): Promise<Statement[]> {
  const rowOf = ({ after }: Plan) => ({
    id: after.item_id,
    uuid: after.uuid,
    type: after.type,
    name: after.name,
    accession: after.accession,
  });
  const lots = chunks(plans.filter(({ before }) => !before).map(rowOf));
  const last = insertion("items", lots.pop() ?? []);
  for (const lot of lots) await insertRows(db, "items", lot);
  const renamed = plans.filter(({ before, after }) => before && before.name !== after.name);
  for (const chunk of chunks(renamed.map(rowOf))) {
    await sql`update items set name = given.name from ${recordset("items", chunk)} given where items.id = given.id`.execute(
      db,
    );
  }
  return last;
}

/** Link rows come from the stored uuids, so they cannot disagree with the properties. */
function linkInsertion({ types }: Tx, versions: Version[]): Statement[] {
  const [ids, fields, places] = [[] as number[], [] as string[], [] as number[]];
  const targets = new Map<string, number>();
  for (const { id, type, properties } of versions)
    for (const { name, value } of findValues(types.get(type).fields, properties, "link")) {
      const place = targets.get(asText(value)) ?? targets.size + 1;
      targets.set(asText(value), place);
      ids.push(id);
      fields.push(name);
      places.push(place);
    }
  if (ids.length === 0) return [];
  // As text, which the driver would build more slowly. Field names need no quoting.
  const array = (values: (string | number)[]) => `{${values}}`;
  return [
    sql`insert into links (version_id, field, target_id)
      select distinct version_id, field, (
        select array_agg((select id from items where uuid = wanted) order by n)
        from unnest(${array([...targets.keys()])}::uuid[]) with ordinality targets (wanted, n)
      )[place]
      from unnest(${array(ids)}::int[], ${array(fields)}::text[], ${array(places)}::int[]) given (version_id, field, place)
      order by version_id`,
  ];
}

/** Content and all that follows from it, ready to store. The facet values belong on the narrow rows. */
async function prepareContents(tx: Tx, opened: Version[], replaced: Version[], known?: FacetIds) {
  const versions = [...opened, ...replaced];
  const rows = versions.map((version) => searchRowOf(tx, tx.types.get(version.type), version));
  const idsOf = await facetIds(
    tx,
    rows.flatMap(({ facets }) => facets),
    known,
  );
  const facets = new Map(versions.map(({ id }, index) => [id, idsOf(rows[index]?.facets ?? [])]));
  const contents = versions.map(({ id, schema_version, properties, title }, index) => ({
    version_id: id,
    schema_version,
    properties,
    title,
    derived: rows[index]?.derived,
    words: rows[index]?.words,
    fingerprints: rows[index]?.fingerprints,
  }));
  const statements = [
    ...insertion(
      "versions",
      opened.map((version) => narrowRow(version, facets.get(version.id))),
    ),
    ...insertion("contents", contents, replaced.length > 0 ? ["version_id"] : undefined),
    ...linkInsertion(tx, versions),
  ];
  async function store(alongside: Statement[] = []): Promise<void> {
    const replacedIds = replaced.map(({ id }) => id);
    if (replacedIds.length > 0)
      await tx.db.deleteFrom("links").where("version_id", "=", oneOf(replacedIds)).execute();
    await runTogether(tx.db, [...statements, ...alongside]);
    await attachFiles(tx, versions, replacedIds);
  }
  return { facets, store };
}

/** After the contents, because the database refuses to change those once a version is released. */
async function updateVersions(
  { db }: Tx,
  versions: Version[],
  facets: Map<number, number[]>,
): Promise<void> {
  for (const chunk of chunks(
    versions.map((version) => narrowRow(version, facets.get(version.id))),
  )) {
    await sql`
      update versions v
      set (revision, status, scope_id, subject_id, updated_at, released_at, deleted, facets) = (
        given.revision, given.status, given.scope_id, given.subject_id, given.updated_at, given.released_at, given.deleted,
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
    action: event.action,
    from: event.from,
    to: event.to,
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
  await storeKeys(
    tx,
    caller,
    plans.filter(
      (plan) =>
        changesContent(plan) || isRestored(plan) || newlyReleased(plan) || plan.type.uniqueBy,
    ),
    await storeItems(tx, plans),
  );
  const known: FacetIds = new Map();
  let done = 0;
  let stored: Promise<void> | undefined;
  await overlapped(chunks(plans, AT_A_TIME), async (some, next) => {
    const versions = (test: (plan: Plan) => boolean) => some.filter(test).map(({ after }) => after);
    const replaced = versions((plan) => changesContent(plan) && !opensVersion(plan));
    const { facets, store } = await prepareContents(tx, versions(opensVersion), replaced, known);
    const events = await eventInsertions(tx, caller, some.flatMap(eventsOf));
    await stored;
    stored = store(events);
    // Once this lot is on its way to the database.
    setImmediate(next);
    await stored;
    await updateVersions(
      tx,
      versions((plan) => !opensVersion(plan)),
      facets,
    );
    await updateEarlierVersions(tx, some);
    done += some.length;
    await onProgress?.(STORING, done, plans.length);
  });
}

/** Stores versions again as they are, for when their type's declaration has changed. */
export async function rewriteContents(tx: Tx, versions: Version[]): Promise<void> {
  const { facets, store } = await prepareContents(tx, [], versions);
  await store();
  await updateVersions(tx, versions, facets);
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
