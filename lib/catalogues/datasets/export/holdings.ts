// What an export draws on: the dataset's records, and whatever they link to that its reader may see.

import { sql } from "kysely";
import { unique } from "#base/collections";
import type { Json } from "#base/json";
import type { Condition } from "#core/access/condition";
import { toSql } from "#core/access/condition";
import { loadVersions } from "#core/records/versions";
import type { Site } from "#core/site";
import type { VersionOf } from "#core/types/values";
import { targeting } from "#core/types/values";
import type { Version } from "#core/types/version";
import { findValues } from "#core/types/walk";
import { chunks } from "#db/bulk";
import { oneOf } from "#db/conditions";
import { DATASET, INDIVIDUAL, LOCATION, MEASUREMENT, MEDIA, VOUCHER } from "../shapes/names";

const PAGE = 1000;

export class Holdings {
  /** Entries of the shared lists, and locations. Null is one that the reader may not see. */
  private readonly linked = new Map<Json | undefined, Version | null>();
  readonly ids = new Map<string, number[]>();

  constructor(
    readonly site: Site,
    private readonly sight: Condition,
    readonly dataset: VersionOf<"Dataset">,
    /** Told how many more records have been read. */
    private readonly advance: (records: number) => Promise<void>,
  ) {}

  private get visible() {
    return sql`not v.deleted and ${toSql(this.sight, "v")}`;
  }

  /** The dataset's own records, and the individuals and vouchers elsewhere that they are about. */
  async list(): Promise<number> {
    const { rows } = await sql<{ type: string; ids: number[] }>`
      with recursive held (id, item_id, type) as (
        select id, item_id, type from versions v where scope_id = ${this.dataset.item_id} and ${this.visible}
          and type = any(${[INDIVIDUAL, VOUCHER, MEASUREMENT, MEDIA, LOCATION]})
        union
        select v.id, v.item_id, v.type from held
        join links l on l.version_id = held.id and l.field in ('individual', 'subject')
        join versions v on v.item_id = l.target_id and v.scope_id <> ${this.dataset.item_id}
        where v.type in (${INDIVIDUAL}, ${VOUCHER}) and ${this.visible}
      ) select type, json_agg(id order by item_id) as ids from held group by type`.execute(
      this.site.db,
    );
    for (const { type, ids } of rows) this.ids.set(type, ids);
    return rows.reduce((sum, { ids }) => sum + ids.length, 0);
  }

  has = (type: string) => this.ids.has(type);

  find = targeting((uuid) => this.linked.get(uuid) ?? undefined);

  /** Loads what these link to, and so on upwards, such as a taxon's parents. Records come by themselves. */
  private async follow(versions: Version[]): Promise<void> {
    const links = versions.flatMap(({ type, properties }) =>
      findValues(this.site.types.get(type).fields, properties, "link"),
    );
    const wanted = links.filter(
      ({ name, field, value }) =>
        field.linkTo !== DATASET && name !== "individual" && !this.linked.has(value),
    );
    const uuids = unique(wanted.map(({ value }) => value));
    if (uuids.length === 0) return;
    const borrowed = wanted
      .filter(({ name }) => name === "identified_as")
      .map(({ value }) => value);
    const found = await loadVersions(
      this.site,
      sql`i.uuid = any(${uuids}::uuid[]) and (i.type not in (${INDIVIDUAL}, ${VOUCHER}) or i.uuid = any(${borrowed}::uuid[])) and ${this.visible}`,
    );
    for (const { name, value } of wanted) if (name !== "subject") this.linked.set(value, null);
    for (const version of found) this.linked.set(version.uuid, version);
    await this.follow(found);
  }

  async load<Name extends string>(type: Name, ids: number[]): Promise<VersionOf<Name>[]> {
    const versions =
      ids.length > 0
        ? await loadVersions(this.site, sql`v.id = any(${ids}) and ${this.visible}`)
        : [];
    await this.follow(versions);
    await this.advance(ids.length);
    return this.site.types.only(versions, type);
  }

  async *pages<Name extends string>(type: Name): AsyncGenerator<VersionOf<Name>[]> {
    for (const ids of chunks(this.ids.get(type) ?? [], PAGE)) yield await this.load(type, ids);
  }

  /** The names of the other columns that records of this type have kept. */
  async extraColumns(type: string): Promise<string[]> {
    const { rows } = await sql<{ name: string }>`
      select distinct name from contents, jsonb_object_keys(properties -> 'extra') name
      where version_id = any(${this.ids.get(type) ?? []}::int[]) order by 1`.execute(this.site.db);
    return rows.map(({ name }) => name);
  }

  /** The version ids of the vouchers, by their individual's uuid. */
  async vouchersByIndividual(): Promise<Map<string, number[]>> {
    const rows = await this.site.db
      .selectFrom("contents")
      .select(({ fn }) => [
        sql<string>`properties ->> 'individual'`.as("individual"),
        fn.agg<number[]>("json_agg", ["version_id"]).orderBy("version_id").as("ids"),
      ])
      .where("version_id", "=", oneOf(this.ids.get(VOUCHER) ?? []))
      .groupBy("individual")
      .execute();
    return new Map(rows.map(({ individual, ids }) => [individual, ids]));
  }

  /** The version ids of those measurements or media whose subject is, or is not, an occurrence. */
  async about(type: string, occurrences: boolean): Promise<number[]> {
    const exported = [INDIVIDUAL, VOUCHER].flatMap((each) => this.ids.get(each) ?? []);
    const { rows } = await sql<{ ids: number[] | null }>`
      select json_agg(l.version_id order by l.version_id) as ids
      from links l where l.version_id = any(${this.ids.get(type) ?? []}::int[]) and l.field = 'subject'
      and ((select id from versions where item_id = l.target_id) = any(${exported}::int[])) = ${occurrences}`.execute(
      this.site.db,
    );
    return rows[0]?.ids ?? [];
  }
}
