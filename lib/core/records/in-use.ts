// What an item owes to the records that link to it.

import { sql } from "kysely";
import { forbidden, Refusal } from "#base/errors";
import { count, inSentence, quoted } from "#base/text";
import { type Caller, isCurator } from "../access/caller";
import { all, among, type Condition, negated, toSql } from "../access/condition";
import { granted, isShared, mayEdit, perType, readable } from "../access/policy";
import type { Site, Tx } from "../site";
import type { Plan, WriteOptions, Written } from "../types/change";
import type { Version } from "../types/version";

const holding = ({ types }: Site) =>
  negated(
    among(
      "type",
      types.all.filter(({ holdsNothing }) => holdsNothing).map(({ name }) => name),
    ),
  );

/**
 * The rows `v` of the versions that use an entry. Those that use another entry which leads to it
 * count too, if that one passes `through`: a species changes with its genus.
 */
export const usesOf = (site: Site, { item_id }: Version, through: Condition) => sql`(
  with recursive used (item_id) as (
    select ${item_id}::int
    union
    select v.item_id from used join links l on l.target_id = used.item_id
    join versions v on v.id = l.version_id and not v.deleted and ${toSql(through, "v")}
  )
  select v.* from used join links l on l.target_id = used.item_id join versions v on v.id = l.version_id
  where v.item_id <> ${item_id} and not v.deleted and (v.latest or v.released_at is not null)
    and ${toSql(holding(site), "v")}
) v`;

/** Whether it is a shared entry that records use which the caller may not edit. Nobody may edit a released version. */
export async function bindsOthers(site: Site, caller: Caller, entry: Version): Promise<boolean> {
  if (isCurator(caller) || !isShared(site.types.get(entry.type), entry)) return false;
  const shared = perType(site.types.all, (type) => type.shared ?? false);
  const theirs = all([
    negated({ flag: "released" }),
    perType(site.types.all, ({ policy }) => granted(policy.edit, caller)),
  ]);
  const { rows } = await sql`
    select from ${usesOf(site, entry, shared)} where ${toSql(negated(theirs), "v")} limit 1`.execute(
    site.db,
  );
  return rows.length > 0;
}

export const mayChange = async (site: Site, caller: Caller, version: Version) =>
  mayEdit(site.types.get(version.type), caller, version) &&
  !(await bindsOthers(site, caller, version));

export async function refuseChangingUsed(
  tx: Tx,
  caller: Caller,
  plans: Plan[],
  { importing }: WriteOptions,
): Promise<void> {
  if (caller.proposing) return;
  for (const { before, changes, problems } of plans) {
    const [first] = changes;
    if (!before || !first || !(await bindsOthers(tx, caller, before))) continue;
    const message = `Released records, or other people's, use ${quoted(before.title)}, so only a curator can change it. Propose a correction on its page`;
    if (!importing) throw forbidden(`${message}, or send the same values to its @@propose.`);
    problems.push({ path: [first.field], message });
  }
}

/** Runs once a batch is stored, so that items can be deleted together with what links to them. */
export async function refuseDeletingUsed(
  tx: Tx,
  caller: Caller,
  written: Written[],
): Promise<void> {
  const deleted = new Map(
    written
      .filter(({ type, before, after }) => type.keptWhileUsed && after.deleted && !before?.deleted)
      .map((one) => [one.after.item_id, one]),
  );
  if (deleted.size === 0) return;
  const { rows } = await sql<{ target_id: number; type: string; seen: number; beside: boolean }>`
    select l.target_id, v.type, count(distinct v.item_id) filter (where ${toSql(readable(tx.types.all, caller), "v")}) as seen,
      bool_or(v.scope_id = (select scope_id from versions where item_id = l.target_id and latest)) as beside
    from links l join versions v on v.id = l.version_id and not v.deleted
    where l.target_id = any(${[...deleted.keys()]}) and v.item_id <> l.target_id and ${toSql(holding(tx), "v")}
    group by 1, 2 order by 3 desc`.execute(tx.db);
  for (const { target_id, type, seen, beside } of rows) {
    const target = deleted.get(target_id);
    if (!target || !(seen > 0 || beside || isShared(target.type, target.after))) continue;
    const { title, plural } = tx.types.get(type);
    const users =
      seen > 0 ? count(seen, inSentence(title), inSentence(plural)) : "records that you cannot see";
    throw new Refusal(
      409,
      `${quoted(target.after.title)} cannot be deleted while it is used by ${users}.`,
    );
  }
}
