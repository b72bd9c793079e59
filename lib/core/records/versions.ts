import { sql } from "kysely";
import { only, unique } from "#base/collections";
import type { Properties } from "#base/json";
import { urls } from "#base/urls";
import { listOf, PREPARED } from "#db/prepared";
import type { Caller } from "../access/caller";
import type { Facts } from "../access/condition";
import { mayRead } from "../access/policy";
import type { Site } from "../site";
import type { ItemType } from "../types/item-type";
import type { VersionOf } from "../types/values";
import type { ItemRef, Version } from "../types/version";
import { GRANTS_COLUMN } from "./grants";

/** From `items i`, `versions v` and `contents c`. */
export const VERSION_COLUMNS = sql.raw(`
  i.id as item_id, i.uuid, i.type, i.name, i.accession,
  v.id, v.number, v.revision, v.status, v.owner_id, v.scope_id, v.subject_id, v.latest, v.deleted, v.retracted,
  v.created_at, v.updated_at, v.released_at, c.title, c.schema_version, c.properties, c.sheets,
  ${GRANTS_COLUMN}`);

export const pathOf = ({ types }: Site, item: Pick<ItemRef, "type" | "name">) =>
  urls.item(types.get(item.type), item);

/** Changes with every write to a version, so it tells whether what someone saw is still current. */
export const tagOf = (version: Version) => `${version.number}.${version.revision}`;

export const schemaVersionOf = (type: ItemType) => (type.upgrades?.length ?? 0) + 1;

export function upgradeProperties(
  type: ItemType,
  properties: Properties,
  from: number,
): Properties {
  return (type.upgrades ?? []).slice(from - 1).reduce((older, step) => step(older), properties);
}

/** A stored version as today's schema would have it. */
export function upgraded<V extends Version>({ types }: Site, version: V): V {
  const type = types.get(version.type);
  const schema_version = schemaVersionOf(type);
  if (version.schema_version >= schema_version) return version;
  return {
    ...version,
    schema_version,
    properties: upgradeProperties(type, version.properties, version.schema_version),
  };
}

/** No rule looks further, and a circle of subjects must end. */
const DEEPEST_SUBJECT = 3;

/** Gives versions that were read with `VERSION_COLUMNS` the facts of what they are about. */
export async function withSubjects<F extends Facts>(
  site: Site,
  versions: F[],
  depth = 0,
): Promise<F[]> {
  const ids = unique(versions.flatMap(({ subject_id }) => subject_id ?? []));
  if (ids.length === 0 || depth === DEEPEST_SUBJECT) return versions;
  const { rows } = await sql<Facts>`
    ${PREPARED} select item_id, number, type, status, owner_id, scope_id, subject_id, released_at, deleted, ${sql.raw(GRANTS_COLUMN)}
    from versions v where item_id = any(${listOf(ids, "int")}) and latest`.execute(site.db);
  const subjects = new Map(
    (await withSubjects(site, rows, depth + 1)).map((row) => [row.item_id, row]),
  );
  for (const version of versions) version.subject = subjects.get(version.subject_id ?? 0);
  return versions;
}

/** `where` is SQL over the aliases of `VERSION_COLUMNS`. Oldest version first. */
export async function loadStored(site: Site, where: ReturnType<typeof sql>): Promise<Version[]> {
  const { rows } = await sql<Version>`
    select ${VERSION_COLUMNS}
    from versions v join items i on i.id = v.item_id join contents c on c.version_id = v.id
    where ${where} order by v.item_id, v.number`.execute(site.db);
  return withSubjects(site, rows);
}

export async function loadVersions(site: Site, where: ReturnType<typeof sql>): Promise<Version[]> {
  return (await loadStored(site, where)).map((version) => upgraded(site, version));
}

/** Those of one type, or of the types with this base. */
export async function loadOfType<Name extends string>(
  site: Site,
  name: Name,
  where: ReturnType<typeof sql> = sql`true`,
): Promise<VersionOf<Name>[]> {
  const names = site.types.concrete(name).map((type) => sql.lit(type.name));
  const versions = await loadVersions(
    site,
    sql`v.type in (${sql.join([...names, sql`null`])}) and ${where}`,
  );
  return versions.map((version) => site.types.narrow(version, name));
}

/** In the order of their ids as given. */
export async function loadByIds(site: Site, ids: Iterable<number>): Promise<Version[]> {
  const order = [...ids];
  const found = await loadVersions(site, sql`v.id = any(${order}::int[])`);
  const byId = new Map(found.map((version) => [version.id, version]));
  return order.flatMap((id) => byId.get(id) ?? []);
}

export const loadAllVersions = (site: Site, itemId: number) =>
  loadVersions(site, sql`${PREPARED} v.item_id = ${itemId}`);

/**
 * Of each item among these versions, the one that `newestReadable` would find. For a look-up by
 * key, choosing here costs less than planning every type's rules.
 */
export function keepNewestReadable<V extends Version>(
  site: Site,
  caller: Caller,
  versions: V[],
): V[] {
  const newest = new Map<number, V>();
  for (const version of versions) {
    const newer = version.number > (newest.get(version.item_id)?.number ?? 0);
    if (newer && !version.retracted && mayRead(site.types.get(version.type), caller, version))
      newest.set(version.item_id, version);
  }
  return [...newest.values()];
}

/** The newest version that the caller may read, of each of these items that has one. */
export async function loadReadable(
  site: Site,
  caller: Caller,
  uuids: string[],
): Promise<Version[]> {
  if (uuids.length === 0) return [];
  const versions = await loadVersions(
    site,
    sql`${PREPARED} i.uuid = any(${listOf(uuids, "uuid")})`,
  );
  return keepNewestReadable(site, caller, versions);
}

export async function loadLatest(site: Site, itemId: number): Promise<Version> {
  return only(await loadVersions(site, sql`${PREPARED} v.item_id = ${itemId} and v.latest`));
}

const IS_NEWEST_RELEASED = sql`v.number = (
  select max(number) from versions where item_id = v.item_id and released_at is not null)`;

/** The two versions that matter to a write, which may be one and the same. */
export interface Standing {
  latest: Version;
  released?: Version;
  /** The highest number in use, which may be that of a retracted version. */
  highest: number;
}

export async function loadStandings(site: Site, itemIds: number[]): Promise<Map<number, Standing>> {
  const standings = new Map<number, Standing>();
  if (itemIds.length === 0) return standings;
  const where = sql`${PREPARED} v.item_id = any(${listOf(itemIds, "int")}) and (v.latest or v.retracted or ${IS_NEWEST_RELEASED})`;
  for (const version of await loadVersions(site, where)) {
    const known = standings.get(version.item_id);
    standings.set(version.item_id, {
      latest: version.retracted ? (known?.latest ?? version) : version,
      released: version.released_at ? version : known?.released,
      highest: version.number,
    });
  }
  return standings;
}

export async function loadReleased(site: Site, version: Version): Promise<Version | undefined> {
  if (version.latest && version.released_at) return version;
  if (version.latest && version.number === 1) return undefined;
  return (await loadStandings(site, [version.item_id])).get(version.item_id)?.released;
}

/** Oldest first. */
export async function loadReadableVersions(
  site: Site,
  caller: Caller,
  item: ItemRef,
): Promise<Version[]> {
  const type = site.types.get(item.type);
  return (await loadAllVersions(site, item.item_id)).filter((each) => mayRead(type, caller, each));
}
