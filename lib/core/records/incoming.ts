// What links to an item, read from the links table.
import { sql } from "kysely";
import { groupBy } from "#base/collections";
import type { Caller } from "../access/caller";
import { all, among, sqlAny, toSql } from "../access/condition";
import { mayList, newestReadable, sees } from "../access/policy";
import type { Site } from "../site";
import { allFields } from "../types/shape";
import type { ItemRef, Version } from "../types/version";
import { pathOf } from "./versions";

type Row = ItemRef & { field: string; title: string; total: number };

/** For each type and field that links here: how many readable items do, and the first few. */
export async function readIncoming(site: Site, caller: Caller, target: Version, most: number) {
  const { lineage } = site.types.get(target.type);
  const ways = site.types.all
    .filter((type) => mayList(type, caller))
    .flatMap((type) =>
      allFields(type.fields)
        .filter(([, { linkTo }]) => lineage.includes(linkTo ?? ""))
        .map(([name, field]) => ({ type, name, field })),
    );
  const seen = ways.map(({ type, name }) => {
    const visible = all([
      among("type", [type.name]),
      sees(type, caller, type.fields[name.split(".")[0] ?? ""]?.visibility),
    ]);
    return sql<boolean>`(l.field = ${name} and ${toSql(visible, "v")})`;
  });
  const { rows } = await sql<Row>`
    select i.uuid, i.type, i.name, i.accession, c.title, found.field, found.total from (
      select v.id, v.item_id, l.field, count(*) over way as total, row_number() over (way order by v.item_id) as place
      from links l join versions v on v.id = l.version_id
      where l.target_id = ${target.item_id} and not v.deleted and ${newestReadable(site.types.all, caller, "v")} and ${sqlAny(seen)}
      window way as (partition by v.type, l.field)
    ) found
    join items i on i.id = found.item_id join contents c on c.version_id = found.id
    where place <= ${most} order by place`.execute(site.db);
  const groups = groupBy(rows, ({ type, field }) => `${type} ${field}`);
  return ways.flatMap(({ type, name, field }) => {
    const own = groups.get(`${type.name} ${name}`) ?? [];
    const items = own.map((row) => ({
      uuid: row.uuid,
      path: pathOf(site, row),
      title: row.title,
      accession: row.accession,
    }));
    return own[0] ? [{ type, field: name, label: field.label, total: own[0].total, items }] : [];
  });
}
