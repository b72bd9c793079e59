// The curators' figures. Each counts exactly the rows of the list that its `href` leads to.

import { sql } from "kysely";
import { unique } from "#base/collections";
import type { Caller } from "#core/access/caller";
import { among, toSql } from "#core/access/condition";
import { newestReadable } from "#core/access/policy";
import { openCatalogues } from "#core/catalogue";
import { parseQuery } from "#core/search/query";
import { search, statusCounts } from "#core/search/search";
import type { Site } from "#core/site";
import type { ItemType } from "#core/types/item-type";
import { stateOf, statusesWhere } from "#core/types/workflow";
import { curatedTypes, queueOf } from "./assignment";
import { citableTypes, countQueue, isSubmitted, readQueue } from "./queue";
import { daysAfter, decisionsBetween, lastWeeks } from "./turnaround";

const WEEKS = 12;
const OLDEST = 5;

const queueAt = (parameters: string[][]) => `/curate?${new URLSearchParams(parameters)}`;

/** Where nothing waits for a curator, the records that they can read are counted instead. */
async function countTypes(site: Site, caller: Caller, types: ItemType[], queued: boolean) {
  if (types.length === 0) return [];
  const named = types.map((type) => ["type", type.name]);
  const parameters = new URLSearchParams(named);
  const terms = queued
    ? await countQueue(site, caller, parameters)
    : statusCounts(
        await search(site, caller, { ...parseQuery(site, caller, parameters), limit: 0 }),
      );
  return terms.flatMap(({ key, title: label, doc_count: total }) => {
    const state = types
      .map(({ workflow }) => stateOf(workflow, key))
      .find((each) => each.label === label);
    if (!queued && state?.unlisted) return [];
    const href = `${queued ? "/curate" : "/search/"}?${new URLSearchParams([...named, ["status", key]])}`;
    return { label, tone: state?.tone, waiting: Boolean(state?.waiting), total, href };
  });
}

async function countByCatalogue(site: Site, caller: Caller) {
  const curated = curatedTypes(site);
  const others = citableTypes(site).filter((type) => !curated.includes(type));
  const groups = openCatalogues(site).flatMap(({ name, title }) => {
    const own = ({ catalogue }: ItemType) => catalogue === name;
    const [queued, direct] = [curated.filter(own), others.filter(own)];
    // A request's state must not pass for that of the catalogue's records.
    const queueTitle = direct.length > 0 ? queued.map(({ plural }) => plural).join(", ") : title;
    return [
      { title, types: direct, queued: false },
      { title: queueTitle, types: queued, queued: true },
    ];
  });
  for (const type of curated.filter(({ catalogue }) => !catalogue))
    groups.push({ title: type.plural, types: [type], queued: true });
  const counted = groups.map(async ({ title, types, queued }) => {
    const states = await countTypes(site, caller, types, queued);
    return { title, states: states.sort((a, b) => Number(b.waiting) - Number(a.waiting)) };
  });
  return (await Promise.all(counted)).filter(({ states }) => states.length > 0);
}

async function countByWeek(site: Site, caller: Caller) {
  const weeks = lastWeeks(WEEKS);
  const [first = "", last = ""] = [weeks[0], weeks.at(-1)];
  const types = curatedTypes(site);
  const statuses = unique(types.flatMap(({ workflow }) => statusesWhere(workflow, isSubmitted)));
  const listed = sql<boolean>`${newestReadable(types, caller, "v")} and ${toSql(queueOf(site, caller), "v")}
    and ${toSql(among("status", statuses), "v")} and not v.deleted`;
  const [submitted, decided] = await Promise.all([
    site.db
      .selectFrom("versions as v")
      .select(({ fn }) => [
        sql<string>`date_trunc('week', v.created_at)::date`.as("week"),
        fn.countAll<number>().as("total"),
      ])
      .where("v.created_at", ">=", new Date(first))
      .where(listed)
      .groupBy("week")
      .execute(),
    sql<{ week: string; total: number; days: number | null }>`
      select date_trunc('week', at)::date as week, count(distinct item_id) as total,
        percentile_cont(0.5) within group (order by extract(epoch from waited) / 86400) as days
      from (${decisionsBetween(site, first, daysAfter(last, 6))}) decided join versions v using (item_id)
      where ${listed} group by 1`.execute(site.db),
  ]);
  return weeks.map((week) => {
    const { total = 0, days = null } = decided.rows.find((row) => row.week === week) ?? {};
    return {
      week,
      submitted: {
        total: submitted.find((row) => row.week === week)?.total ?? 0,
        href: queueAt([["submitted", week]]),
      },
      decided: { total, median_days: days, href: queueAt([["decided", week]]) },
    };
  });
}

export async function readDashboard(site: Site, caller: Caller) {
  const queue = await readQueue(site, caller, new URLSearchParams());
  const [mine, catalogues, weeks] = await Promise.all([
    readQueue(site, caller, new URLSearchParams({ assignee: "me" })),
    countByCatalogue(site, caller),
    countByWeek(site, caller),
  ]);
  return {
    waiting: { total: queue.total, href: "/curate" },
    assigned: { total: mine.total, href: queueAt([["assignee", "me"]]) },
    oldest: queue.rows.slice(0, OLDEST),
    catalogues,
    weeks,
  };
}

export type Dashboard = Awaited<ReturnType<typeof readDashboard>>;
