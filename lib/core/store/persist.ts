// Last stage of a write: store a whole batch with a few statements for each table.
import { sql } from "kysely";
import { chunks, insertRows, recordset } from "#db/bulk";
import type { Caller } from "../access/caller";
import { attachFiles } from "../files/attachments";
import { facetIds, searchRowOf } from "../search/search-row";
import type { Tx } from "../site";
import { asText } from "../types/json";
import { findValues } from "../types/walk";
import { recordEvents } from "./events";
import { storeKeys } from "./keys";
import { changesContent, opensVersion, type Plan } from "./plan";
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
async function storeLinks({ db }: Tx, plans: Plan[]): Promise<void> {
  const rewritten = plans.filter((plan) => !opensVersion(plan)).map(({ after }) => after.id);
  if (rewritten.length > 0)
    await sql`delete from links where version_id = any(${rewritten})`.execute(db);
  const links = plans.flatMap(({ type, after }) =>
    findValues(type.fields, after.properties, "link").map(({ name, value }) => ({
      id: after.id,
      name,
      uuid: asText(value),
    })),
  );
  for (const chunk of chunks(links, 20_000)) {
    await sql`
      insert into links (version_id, field, target_id)
      select version_id, field, (select id from items where uuid = target)
      from unnest(
        ${chunk.map(({ id }) => id)}::int[], ${chunk.map(({ name }) => name)}::text[], ${chunk.map(({ uuid }) => uuid)}::uuid[]
      ) given (version_id, field, target)
      on conflict do nothing`.execute(db);
  }
}

/** Returns each version's facet values, which belong on its narrow row. */
async function storeContents(tx: Tx, plans: Plan[]): Promise<Map<number, number[]>> {
  const rows = plans.map((plan) => ({ plan, ...searchRowOf(tx, plan.type, plan.after) }));
  const idsOf = await facetIds(
    tx,
    rows.flatMap(({ facets }) => facets),
  );
  await insertRows(
    tx.db,
    "versions",
    rows
      .filter(({ plan }) => opensVersion(plan))
      .map(({ plan, facets }) => ({ ...narrowRow(plan.after), facets: idsOf(facets) })),
  );
  await insertRows(
    tx.db,
    "contents",
    rows.map(({ plan: { after }, derived, words, fingerprints }) => ({
      version_id: after.id,
      schema_version: after.schema_version,
      properties: after.properties,
      title: after.title,
      derived,
      words,
      fingerprints,
    })),
    ["version_id"],
  );
  return new Map(rows.map(({ plan, facets }) => [plan.after.id, idsOf(facets)]));
}

/** After the contents, because the database refuses to change those once a version is released. */
async function updateVersions(
  { db }: Tx,
  plans: Plan[],
  facets: Map<number, number[]>,
): Promise<void> {
  const inPlace = plans.filter((plan) => !opensVersion(plan));
  for (const chunk of chunks(
    inPlace.map(({ after }) => ({ ...narrowRow(after), facets: facets.get(after.id) })),
  )) {
    await sql`
      update versions v
      set (revision, status, scope_id, updated_at, released_at, deleted, facets) = (
        given.revision, given.status, given.scope_id, given.updated_at, given.released_at, given.deleted,
        coalesce(given.facets, v.facets))
      from ${recordset("versions", chunk)} given where v.id = given.id`.execute(db);
  }
  const withOthers = plans.filter(
    (plan) => plan.before && (opensVersion(plan) || plan.before.deleted !== plan.after.deleted),
  );
  for (const chunk of chunks(withOthers.map(({ after }) => narrowRow(after)))) {
    await sql`
      update versions v set latest = false, deleted = given.deleted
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

export async function persist(tx: Tx, caller: Caller, plans: Plan[]): Promise<void> {
  const rewritten = plans.filter(changesContent);
  const newlyReleased = (plan: Plan) =>
    plan.released && plan.after.released_at && !plan.before?.released_at;
  await storeItems(tx, plans);
  await storeKeys(
    tx,
    plans.filter((plan) => changesContent(plan) || newlyReleased(plan)),
  );
  await updateVersions(tx, plans, await storeContents(tx, rewritten));
  await storeLinks(tx, rewritten);
  await attachFiles(tx, rewritten);
  await recordEvents(tx, caller, plans.flatMap(eventsOf));
}
