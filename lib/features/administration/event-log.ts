// Everything that has happened on the site, for administrators.
import { sql } from "kysely";
import { z } from "zod";
import { invalidField } from "#base/errors";
import { cleanText, wordsOf } from "#base/text";
import { type Caller, requireAdministrator } from "#core/access/caller";
import { sqlAll } from "#core/access/condition";
import { toWordQuery, WEIGHTS } from "#core/records/search-row";
import { readCount } from "#core/search/query";
import type { Site } from "#core/site";

const PAGE = 50;

function about(text: string) {
  const words = wordsOf(text).map((word) => toWordQuery(word, WEIGHTS.name));
  if (words.length === 0) return sql<boolean>`false`;
  return sql<boolean>`e.item_id in (
    select item_id from versions join contents on version_id = id where words @@ ${words.join(" & ")}::tsquery)`;
}

function day(name: string, given: string): string {
  if (z.iso.date().safeParse(given).success && given >= "1000") return given;
  throw invalidField(name, `${name} must be a date such as 2026-03-27`);
}

const FILTERS = {
  q: about,
  user: (name: string) =>
    sql<boolean>`e.actor_id in (select user_id from accounts where lower(username) = lower(${name}))`,
  action: (name: string) => sql<boolean>`e.action = ${name}`,
  since: (given: string) => sql<boolean>`e.at >= ${day("since", given)}::date`,
  until: (given: string) => sql<boolean>`e.at < ${day("until", given)}::date + 1`,
};

/** Newest first. `before` continues the list, if there is more. */
export async function searchEvents(site: Site, caller: Caller, parameters: URLSearchParams) {
  requireAdministrator(caller);
  const conditions = Object.entries(FILTERS).flatMap(([name, filter]) => {
    const given = cleanText(parameters.get(name) ?? "");
    return given ? [filter(given)] : [];
  });
  const before = readCount(parameters, "before", Number.MAX_SAFE_INTEGER);
  const { db } = site;
  const titleOf = (column: "e.item_id" | "e.actor_id") =>
    db
      .selectFrom("versions")
      .innerJoin("contents", "version_id", "id")
      .select("title")
      .where("item_id", "=", sql.ref<number>(column))
      .where("latest", "=", true);
  const page = db
    .selectFrom("events as e")
    .selectAll()
    .where("id", "<", before)
    .where(sqlAll(conditions))
    .orderBy("id", "desc")
    .limit(PAGE + 1);
  const rows = await db
    .selectFrom(page.as("e"))
    .leftJoin("event_details as d", "d.event_id", "e.id")
    // A record that has been purged is no longer there.
    .leftJoin("items as i", "i.id", "e.item_id")
    .select([
      "e.id",
      "e.at",
      "e.action",
      "e.actor",
      "e.version",
      "d.note",
      "i.uuid",
      "i.type",
      "i.accession",
    ])
    .select([
      // Their values are in the record's own history.
      sql<
        string[]
      >`array(select change ->> 'field' from jsonb_array_elements(d.changes) change)`.as("fields"),
      titleOf("e.item_id").as("title"),
      titleOf("e.actor_id").as("person"),
    ])
    .orderBy("e.id", "desc")
    .execute();
  return { events: rows.slice(0, PAGE), before: rows[PAGE] && rows[PAGE - 1]?.id };
}

export type LoggedEvent = Awaited<ReturnType<typeof searchEvents>>["events"][number];
