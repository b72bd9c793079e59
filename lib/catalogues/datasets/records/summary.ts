// What a dataset's page says of its records: how many, what was measured, and where.

import { sql } from "kysely";
import { groupBy } from "#base/collections";
import type { Caller } from "#core/access/caller";
import { toSql } from "#core/access/condition";
import { readable } from "#core/access/policy";
import { loadOfType, pathOf } from "#core/records/versions";
import type { Site } from "#core/site";
import type { Version } from "#core/types/version";
import { requireReader } from "../access/rules";
import { readableRecord } from "../access/scope";
import { INDIVIDUAL, LOCATION, MEASUREMENT, RECORD_TYPES, TRAIT } from "../shapes/names";
import { entriesOf, hasCategories, isNumeric } from "../shapes/trait-values";

export const BINS = 12;
const MOST_TRAITS = 60;
const MOST_PLACES = 1500;

const within = ({ item_id }: Version, type: string) =>
  sql`v.scope_id = ${item_id} and v.type = ${type} and not v.deleted`;

async function countRecords(
  site: Site,
  caller: Caller,
  { item_id }: Version,
): Promise<Record<string, number>> {
  const rows = await site.db
    .selectFrom("versions as v")
    .select(({ fn }) => ["type", fn.countAll<number>().as("count")])
    .where("scope_id", "=", item_id)
    .where("deleted", "=", false)
    .where(readableRecord(site, caller))
    .groupBy("type")
    .execute();
  return Object.fromEntries(
    RECORD_TYPES.map((type) => [type, rows.find((row) => row.type === type)?.count ?? 0]),
  );
}

type Tally = {
  trait: number;
  lowest: number | null;
  highest: number | null;
  bin: number | null;
  value: string | null;
  count: number;
};

/** Numbers are counted in equal bins, and anything else by its value. */
async function tally(site: Site, caller: Caller, dataset: Version): Promise<Tally[]> {
  const { rows } = await sql<Tally>`
    with measured as (
      select l.target_id as trait, (c.properties ->> 'number')::float8 as number, left(c.properties ->> 'value', 300) as value
      from versions v join contents c on c.version_id = v.id join links l on l.version_id = v.id and l.field = 'trait'
      where ${within(dataset, MEASUREMENT)} and ${readableRecord(site, caller)}
    ), traits as (
      select trait, min(number) as lowest, max(number) as highest,
        (select properties ->> 'kind' from versions t join contents on version_id = t.id where t.item_id = trait) as kind
      from measured group by trait
    )
    select trait, lowest, highest, count(*),
      case when kind not in ('integer', 'real') then null when lowest = highest then 1
        else least(width_bucket(number::numeric, lowest::numeric, highest::numeric, ${BINS}::int), ${BINS}::int) end as bin,
      case when kind in ('categorical', 'multiple', 'ordinal') then value end as value
    from measured join traits using (trait) group by 1, 2, 3, 5, 6`.execute(site.db);
  return rows;
}

async function describeTraits(site: Site, caller: Caller, dataset: Version) {
  const byTrait = groupBy(await tally(site, caller, dataset), ({ trait }) => trait);
  const sum = (rows: Tally[]) => rows.reduce((total, row) => total + row.count, 0);
  const traits = (
    await loadOfType(site, TRAIT, sql`v.item_id = any(${[...byTrait.keys()]}::int[])`)
  ).map((trait) => {
    const rows = byTrait.get(trait.item_id) ?? [];
    const { kind = "", unit = "", description = "", categories = [] } = trait.properties;
    const held = (row: Tally) => (kind === "multiple" ? entriesOf(row.value ?? "") : [row.value]);
    return {
      "@id": pathOf(site, trait),
      name: trait.title,
      kind,
      unit,
      description,
      count: sum(rows),
      range: isNumeric(trait.properties)
        ? { lowest: rows[0]?.lowest ?? 0, highest: rows[0]?.highest ?? 0 }
        : null,
      bins: isNumeric(trait.properties)
        ? Array.from({ length: BINS }, (_, index) =>
            sum(rows.filter(({ bin }) => bin === index + 1)),
          )
        : [],
      categories: hasCategories(trait.properties)
        ? categories.map((name) => ({
            name,
            count: sum(rows.filter((row) => held(row).includes(name))),
          }))
        : [],
    };
  });
  return traits
    .sort((a, b) => b.count - a.count || a.name.localeCompare(b.name, "en"))
    .slice(0, MOST_TRAITS);
}

/** An individual with no coordinates of its own stands at those of its location, if the caller may read that. */
async function findPlaces(site: Site, caller: Caller, dataset: Version) {
  const { rows } = await sql<{ latitude: number; longitude: number; count: number }>`
    with given as (
      select place -> 'latitude' as latitude, place -> 'longitude' as longitude, (place ->> 'location')::uuid as location, count(*)
      from versions v join contents c on c.version_id = v.id, jsonb_array_elements(c.properties -> 'locations') place
      where ${within(dataset, INDIVIDUAL)} group by 1, 2, 3
    ), placed as (
      select coalesce(latitude, c.derived #> '{centre,latitude}')::numeric as latitude,
        coalesce(longitude, c.derived #> '{centre,longitude}')::numeric as longitude, count
      from given left join items i on i.uuid = location
      left join versions v on v.item_id = i.id and ${toSql(readable([site.types.get(LOCATION)], caller), "v")}
      left join contents c on c.version_id = v.id
    )
    select round(latitude, 3)::float8 as latitude, round(longitude, 3)::float8 as longitude, sum(count)::int as count
    from placed where latitude is not null group by 1, 2 order by 3 desc, 1, 2 limit ${MOST_PLACES}`.execute(
    site.db,
  );
  return rows;
}

export async function readSummary(site: Site, caller: Caller, dataset: Version) {
  requireReader(caller, dataset);
  const [counts, traits, places] = await Promise.all([
    countRecords(site, caller, dataset),
    describeTraits(site, caller, dataset),
    findPlaces(site, caller, dataset),
  ]);
  return { counts, traits, places };
}

export type Summary = Awaited<ReturnType<typeof readSummary>>;
