// What concerns one person across the catalogues, beyond what they submitted.

import { sql } from "kysely";
import { referenceTo, urls } from "#base/urls";
import { type Caller, requireUser } from "#core/access/caller";
import { all, among, any, negated, toSql } from "#core/access/condition";
import { holders } from "#core/access/grants";
import { newestReadable, perType } from "#core/access/policy";
import { keepNewestReadable, loadByIds, loadVersions, pathOf } from "#core/records/versions";
import type { Site } from "#core/site";
import { nameOf } from "#core/types/display";
import type { Version } from "#core/types/version";
import { stateOf } from "#core/types/workflow";
import { listNotifications } from "#features/news/notifications";
import { assignedTo, isInQueue } from "./assignment";

/** More of one type and state are given as a number. */
const MOST_NAMED = 3;
const MOST_SHARED = 200;

/** By type and state: how many items wait for this person's own move, and where to make it. */
async function listAwaiting(site: Site, caller: Caller) {
  const types = site.types.all.filter(({ off }) => !off);
  const theirs = perType(types, ({ workflow }) =>
    any(
      Object.entries(workflow.states).map(([status, { awaits }]) =>
        all([among("status", [status]), awaits?.(caller) ?? false]),
      ),
    ),
  );
  const assigned = all([assignedTo(requireUser(caller).id), isInQueue(site, caller)]);
  const groups = await Promise.all(
    [theirs, assigned].map((condition) =>
      sql<{ type: string; status: string; total: number; firsts: number[] }>`
      select type, status, count(*) as total, (array_agg(id order by id))[1:${sql.lit(MOST_NAMED)}] as firsts from versions v
      where v.latest and ${toSql(all([negated({ flag: "deleted" }), condition]), "v")} and ${newestReadable(types, caller, "v")}
      group by 1, 2 order by 1, 2`.execute(site.db),
    ),
  );
  const rows = groups.flatMap(({ rows }, index) =>
    rows.map((row) => ({ ...row, assigned: index === 1 })),
  );
  const versions = await loadByIds(
    site,
    rows.flatMap(({ firsts }) => firsts),
  );
  return rows.flatMap(({ total, firsts, assigned }) => {
    const own = versions.filter(({ id }) => firsts.includes(id));
    return total > MOST_NAMED
      ? own.slice(0, 1).map((first) => describeAwaiting(site, first, total, assigned))
      : own.map((each) => describeAwaiting(site, each, 1, assigned));
  });
}

function describeAwaiting(site: Site, first: Version, total: number, assigned: boolean) {
  const type = site.types.get(first.type);
  const { label, tone, settledAt } = stateOf(type.workflow, first.status);
  const all = assigned ? `/curate?assignee=me&type=${type.name}&` : `${urls.collection(type)}?`;
  const usual =
    total === 1
      ? urls.review(referenceTo(first))
      : all + new URLSearchParams({ status: first.status });
  return {
    title: total === 1 ? nameOf(first) : type.plural,
    total,
    state: { label, tone },
    assigned,
    href: (!assigned && settledAt?.(first, total)) || usual,
  };
}

/** What others have made this person a member of, or granted them. */
async function listShared(site: Site, caller: Caller) {
  const { id, memberships } = requireUser(caller);
  const versions = await loadVersions(
    site,
    sql`v.item_id in (
      select id from (
        select item_id from grants where holder = ${holders.user(id)} union select unnest(${memberships.map(({ itemId }) => itemId)}::int[])
      ) held (id)
      where (select owner_id from versions where item_id = held.id and latest) is distinct from ${id}
      order by id desc limit ${MOST_SHARED}
    ) and not v.deleted`,
  );
  return keepNewestReadable(site, caller, versions)
    .filter(({ type, status }) => !stateOf(site.types.get(type).workflow, status).unlisted)
    .map((version) => ({
      "@id": pathOf(site, version),
      title: nameOf(version),
      type: site.types.get(version.type).title,
      role: memberships.find(({ itemId }) => itemId === version.item_id)?.role,
    }))
    .reverse();
}

export async function readMyWork(site: Site, caller: Caller) {
  const [awaiting, shared, notifications] = await Promise.all([
    listAwaiting(site, caller),
    listShared(site, caller),
    listNotifications(site, caller),
  ]);
  return { awaiting, shared, notifications };
}

export type MyWork = Awaited<ReturnType<typeof readMyWork>>;
