// Text search. Each word must be found: in the item, in the title of what it links to, or in a term.

import { sql } from "kysely";
import { type SqlCondition, sqlAll, sqlAny, toSql } from "../access/condition";
import { newestReadable, perType, sees } from "../access/policy";
import { unique } from "../collections";
import { Refusal } from "../errors";
import { isUuid, wordsOf } from "../text";
import { allFields } from "../types/shape";
import { hasFacetValue, pathCondition } from "./filters";
import { isFaceted, toWordQuery, WEIGHTS } from "./search-row";
import { column, type Scope } from "./values";

const MOST_WORDS = 20;
const PUBLIC = WEIGHTS.name + WEIGHTS.public;

const contains = (word: string, weights: string) =>
  sql`c.words @@ ${toWordQuery(word, weights)}::tsquery`;

function insiderMatches({ types, caller }: Scope, word: string) {
  const insider = perType(types, (type) => sees(type, caller, "insiders"));
  if (insider === false) return [];
  return [
    sql`select c.version_id from versions own
      where own.id = c.version_id and ${contains(word, WEIGHTS.insiders)} and ${toSql(insider, "own")} offset 0`,
  ];
}

/** The index knows words but not their weights, so each row that has the word is read once, for all uses. */
function wordMatches(scope: Scope, word: string) {
  const uses = [
    sql`select c.version_id where ${contains(word, PUBLIC)}`,
    ...insiderMatches(scope, word),
    ...linkedMatches(scope, word),
  ];
  return sql`select found.version_id from contents c, lateral (${sql.join(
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
    sql`select l.version_id from versions target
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

/** Labels are looked up now, so a relabelled term is found by its new name at once. */
async function termMatches(scope: Scope, word: string) {
  const { site } = scope;
  const matches = [];
  for (const [name, vocabulary] of termFields(scope)) {
    const values = (await site.types.vocabulary(vocabulary).matching?.(site.db, word)) ?? [];
    if (values.length === 0) continue;
    matches.push(
      sql`select id from versions termed where ${hasFacetValue({ ...scope, row: "termed" }, name, sql`${values}::text[]`)}`,
    );
  }
  return matches;
}

async function wordsCondition(scope: Scope, text: string): Promise<SqlCondition> {
  const words = unique(wordsOf(text));
  if (words.length > MOST_WORDS)
    throw new Refusal(422, `A search can have at most ${MOST_WORDS} words.`);
  if (words.length === 0) return sql`false`;
  const conditions: SqlCondition[] = [];
  for (const word of words) {
    const sources = [wordMatches(scope, word), ...(await termMatches(scope, word))];
    conditions.push(sql`${column(scope, "id")} in (${sql.join(sources, sql` union all `)})`);
  }
  return sqlAll(conditions);
}

export async function textCondition(scope: Scope, text: string): Promise<SqlCondition> {
  if (isUuid(text)) return pathCondition(scope, "uuid", { among: [text] });
  const conditions = [await wordsCondition(scope, text)];
  for (const [name, vocabulary] of termFields(scope)) {
    if (scope.site.types.vocabulary(vocabulary).identifies?.(text))
      conditions.push(await pathCondition(scope, name, { among: [text] }));
  }
  return sqlAny(conditions);
}

/** Higher for whole words than for prefixes, and for names than for the rest. Hidden words count for nothing. */
export function relevance(scope: Scope, text: string) {
  const words = unique(wordsOf(text));
  if (words.length === 0) return undefined;
  const query = words.flatMap((word) => [toWordQuery(word), `'${word}'`]).join(" | ");
  return sql`(select ts_rank(ts_filter(words, '{a,b}'), ${query}::tsquery) from contents where version_id = ${column(scope, "id")})`;
}
