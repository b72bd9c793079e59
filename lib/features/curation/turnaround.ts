// When waiting items were decided on, and how long they had waited. Weeks start on Monday, in UTC.

import { sql } from "kysely";
import { z } from "zod";
import { unique } from "#base/collections";
import { Refusal } from "#base/errors";
import { DAY_MS, dayOf } from "#base/text";
import type { Site } from "#core/site";
import { statusesWhere } from "#core/types/workflow";
import { curatedTypes } from "./assignment";

export const daysAfter = (day: string, days: number) =>
  dayOf(new Date(Date.parse(day) + days * DAY_MS));

/** Their first days, oldest first. */
export function lastWeeks(amount: number): string[] {
  const monday = daysAfter(dayOf(new Date()), -((new Date().getUTCDay() + 6) % 7));
  return Array.from({ length: amount }, (_, index) => daysAfter(monday, 7 * (index + 1 - amount)));
}

export function readWeek(parameters: URLSearchParams, name: string): string | undefined {
  const given = parameters.get(name) || undefined;
  if (given && !(z.iso.date().safeParse(given).success && /^[12]/.test(given)))
    throw new Refusal(400, `${name} must be the first day of a week, such as 2026-03-23.`);
  return given;
}

/** A query for `item_id`, `at` and `waited`, of each step that took an item out of the queue. */
export function decisionsBetween(site: Site, first: string, last: string) {
  const waiting = unique(
    curatedTypes(site).flatMap(({ name, workflow }) =>
      statusesWhere(workflow, (state) => state.waiting === true).map(
        (status) => `${name} ${status}`,
      ),
    ),
  );
  const waits = (status: string) =>
    sql`coalesce(i.type || ' ' || ${sql.ref(status)} = any(${waiting}), false)`;
  return sql`
    select e.item_id, e.at, e.at - (
      select max(began.at) from events began
      where began.item_id = e.item_id and began.id < e.id and ${waits("began.to_status")} and not ${waits("began.from_status")}
    ) as waited
    from events e join items i on i.id = e.item_id
    where e.at >= ${first}::date and e.at < ${last}::date + 1 and e.from_status is not null
      and ${waits("e.from_status")} and not ${waits("e.to_status")} and e.action <> 'delete'`;
}

export async function decidedInWeek(site: Site, week: string): Promise<number[]> {
  const { rows } = await sql<{ item_id: number }>`
    select distinct item_id from (${decisionsBetween(site, week, daysAfter(week, 6))}) decided`.execute(
    site.db,
  );
  return rows.map(({ item_id }) => item_id);
}
