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

export interface LoggedEvent {
  id: number;
  at: Date;
  action: string;
  actor: string;
  person: string | null;
  version: number;
  note: string | null;
  /** The names of the fields that changed. Their values are in the record's own history. */
  fields: string[];
  /** These are null once the record has been purged. */
  uuid: string | null;
  type: string | null;
  accession: string | null;
  title: string | null;
}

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
  const { rows } = await sql<LoggedEvent>`
    select e.id, e.at, e.action, e.actor, e.version, d.note, i.uuid, i.type, i.accession,
      array(select change ->> 'field' from jsonb_array_elements(d.changes) change) as fields,
      (select title from versions join contents on version_id = id where item_id = e.item_id and latest) as title,
      (select title from versions join contents on version_id = id where item_id = e.actor_id and latest) as person
    from (select * from events e where e.id < ${before} and ${sqlAll(conditions)} order by id desc limit ${PAGE + 1}) e
    left join event_details d on d.event_id = e.id left join items i on i.id = e.item_id
    order by e.id desc`.execute(site.db);
  return { events: rows.slice(0, PAGE), before: rows[PAGE] && rows[PAGE - 1]?.id };
}
