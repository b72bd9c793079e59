// Text search. Each word must be found: in the item, in the title of what it links to, or in a term.

import { type RawBuilder, sql } from "kysely";
import { unique } from "#base/collections";
import { Refusal } from "#base/errors";
import { isUuid, wordsOf } from "#base/text";
import { type SqlCondition, sqlAll, sqlAny, toSql } from "../access/condition";
import { newestReadable, perType, sees } from "../access/policy";
import { isFaceted, toWordQuery, WEIGHTS } from "../records/search-row";
import { allFields } from "../types/shape";
import { hasFacetValue, pathCondition } from "./filters";
import type { Scope } from "./values";

const MOST_WORDS = 20;
const PUBLIC = WEIGHTS.name + WEIGHTS.public;

const contains = (word: string, weights: string) =>
  sql`c.words @@ ${toWordQuery(word, weights)}::tsquery`;

function insiderMatches({ types, caller }: Scope, word: string) {
  const insider = perType(types, (type) => sees(type, caller, "insiders"));
  if (insider === false) return [];
  return [
    sql`select c.version_id, 0 from versions own
      where own.id = c.version_id and ${contains(word, WEIGHTS.insiders)} and ${toSql(insider, "own")} offset 0`,
  ];
}

/** The index knows words but not their weights, so each row that has the word is read once, for all uses. */
function wordMatches(scope: Scope, word: string, rank: RawBuilder<number>) {
  const uses = [
    sql`select c.version_id, ${rank} as rank where ${contains(word, PUBLIC)}`,
    ...insiderMatches(scope, word),
    ...linkedMatches(scope, word),
  ];
  return sql`select found.* from contents c, lateral (${sql.join(
    uses.map((use) => sql`(${use})`),
    sql` union all `,
  )}) found
    where ${contains(word, "")}`;
}

/** Only through links that everyone sees, and to titles that the caller may read. */
function linkedMatches({ site, types, caller }: Scope, word: string) {
  const links = types.flatMap((type) =>
    allFields(type.fields)
      .filter(([, field]) => field.kind === "link")
      .map(([name, field]) => ({
        type: type.name,
        name,
        field,
        hidden: Boolean(type.fields[name.split(".")[0] ?? ""]?.visibility),
      })),
  );
  const open = links.filter(({ hidden }) => !hidden);
  if (open.length === 0) return [];
  const targets = unique(open.flatMap(({ field }) => site.types.concrete(field.linkTo)));
  const hidden = links.filter((link) => link.hidden && open.some(({ name }) => name === link.name));
  const notHidden = hidden.map(
    ({ type, name }): SqlCondition =>
      sql`(l.field <> ${name} or (select type from versions where id = l.version_id) <> ${type})`,
  );
  return [
    sql`select l.version_id, 0 from versions target
        join links l on l.target_id = target.item_id and l.field = any(${unique(open.map(({ name }) => name))})
        where target.id = c.version_id and ${newestReadable(targets, caller, "target")}
          and ${contains(word, WEIGHTS.name)} and ${sqlAll(notHidden)} offset 0`,
  ];
}

/** The vocabularies of the faceted term fields, by field name. */
function termFields({ site, types }: Scope) {
  return new Map(
    types.flatMap((type) =>
      allFields(type.fields).flatMap(([name, { vocabulary }]) =>
        vocabulary && isFaceted(site, type, name) ? [[name, vocabulary] as const] : [],
      ),
    ),
  );
}

const unranked = (scope: Scope, condition: SqlCondition) =>
  sql`select id as version_id, 0 as rank from versions ${sql.ref(scope.row)} where ${condition}`;

/** Labels are looked up now, so a relabelled term is found by its new name at once. */
async function termMatches(scope: Scope, word: string) {
  const { site } = scope;
  const matches = [];
  for (const [name, vocabulary] of termFields(scope)) {
    const values = (await site.types.vocabulary(vocabulary).matching?.(site.db, word)) ?? [];
    if (values.length > 0)
      matches.push(unranked(scope, hasFacetValue(scope, name, sql`${values}::text[]`)));
  }
  return matches;
}

/** Higher for whole words than for prefixes, and for names than for the rest. Hidden words count for nothing. */
function relevance(words: string[]) {
  const query = words.flatMap((word) => [toWordQuery(word), `'${word}'`]).join(" | ");
  return sql<number>`ts_rank(ts_filter(c.words, '{a,b}'), ${query}::tsquery)`;
}

/** What the whole text names: a record by its uuid, or a term by its identifier. */
async function namedMatches(scope: Scope, text: string) {
  const paths = [...termFields(scope)]
    .filter(([, vocabulary]) => scope.site.types.vocabulary(vocabulary).identifies?.(text))
    .map(([name]) => name);
  const conditions: SqlCondition[] = [];
  for (const path of isUuid(text) ? ["uuid"] : paths)
    conditions.push(await pathCondition(scope, path, { among: [text] }));
  return unranked(scope, sqlAny(conditions));
}

/** A query for the `version_id` and `rank` of each hit. Ranking here spares reading its words again. */
export async function textMatches(scope: Scope, text: string): Promise<RawBuilder<unknown>> {
  const words = isUuid(text) ? [] : unique(wordsOf(text));
  if (words.length > MOST_WORDS)
    throw new Refusal(422, `A search can have at most ${MOST_WORDS} words.`);
  const everyWord = sql.lit(2 ** words.length - 1);
  const sources = [
    sql`select *, ${everyWord} as words from (${await namedMatches(scope, text)}) named`,
  ];
  for (const [index, word] of words.entries())
    for (const matches of [
      wordMatches(scope, word, relevance(words)),
      ...(await termMatches(scope, word)),
    ])
      sources.push(sql`select *, ${sql.lit(2 ** index)} from (${matches}) worded`);
  // In order of id, the versions are then read in the order in which they are stored.
  return sql`
    select version_id, max(rank) as rank from (${sql.join(sources, sql` union all `)}) matches
    group by version_id having bit_or(words) = ${everyWord} order by version_id`;
}
