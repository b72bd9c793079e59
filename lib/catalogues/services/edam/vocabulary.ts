import { sql } from "kysely";
import { shortened, wordsOf } from "#base/text";
import { toWordQuery } from "#core/records/search-row";
import type { Term, Vocabulary } from "#core/types/vocabulary";
import { oneOf } from "#db/conditions";
import type { Database } from "#db/connection";
import { EDAM } from "./owl";

type Branch = "topic" | "operation";

/** Shorter prefixes match so much of the ontology that they would only add noise. */
const SHORTEST_SEARCHED_WORD = 3;

/** Takes the URI, `topic_0121`, `EDAM:topic_0121` or `EDAM_topic:0121`. */
export function toEdamUri(given: string): string {
  const [, branch, digits] =
    /^(?:https?:\/\/edamontology\.org\/|edam[:_])?([a-z]+)[_:](\d+)\/?$/i.exec(given) ?? [];
  return branch ? `${EDAM}${branch.toLowerCase()}_${digits}` : given;
}

const termOf = (row: { uri: string; label: string; definition: string }): Term => ({
  value: row.uri,
  label: row.label,
  detail: shortened(row.definition, 160) || undefined,
});

const inBranch = (db: Database, branch: Branch) =>
  db.selectFrom("edam_terms").where("branch", "=", branch);

async function lookup(db: Database, branch: Branch, uris: string[]): Promise<Term[]> {
  const rows = await inBranch(db, branch)
    .select(["uri", "label", "definition", "is_obsolete", "replaced_by", "consider"])
    .where("uri", "=", oneOf(uris))
    .execute();
  const named = rows.flatMap((row) => [...row.replaced_by, ...row.consider]);
  const live =
    named.length === 0
      ? []
      : await inBranch(db, branch)
          .select(["uri", "label", "definition"])
          .where("uri", "=", oneOf(named))
          .where("is_obsolete", "=", false)
          .execute();
  const among = (wanted: string[]) => live.filter(({ uri }) => wanted.includes(uri)).map(termOf);
  return rows.map((row) => {
    const replacements = among(row.replaced_by);
    return {
      ...termOf(row),
      obsolete: row.is_obsolete,
      successors: replacements.length > 0 ? replacements : among(row.consider),
    };
  });
}

const startsEach = (text: string, typed: string[]) =>
  typed.every((word) => wordsOf(text).some((own) => own.startsWith(word)));

/** EDAM is written in British English. */
const inBritish = (word: string) => word.replace(/([iy])z/, "$1s").replace(/el(ing|ed)$/, "ell$1");

async function search(db: Database, branch: Branch, text: string, limit: number): Promise<Term[]> {
  const typed = wordsOf(text).slice(0, 10);
  const matches = (weights: string) =>
    typed.length > 0
      ? sql<boolean>`words @@ ${typed.map((word) => `(${toWordQuery(word, weights)} | ${toWordQuery(inBritish(word), weights)})`).join(" & ")}::tsquery`
      : sql<boolean>`1 = 1`;
  const rows = await inBranch(db, branch)
    .select(["uri", "label", "definition", "synonyms"])
    .where("is_obsolete", "=", false)
    .where(
      sql<boolean>`(${matches("")} or uri = ${toEdamUri(text)} or translate(lower(label), '- ', '') = ${typed.join("")})`,
    )
    // The root says nothing about a service.
    .where(sql<boolean>`parents <> '{}'`)
    .orderBy(
      sql`lower(label) = lower(${text}) desc, starts_with(lower(label), lower(${text})) desc, ${matches("A")} desc, cardinality(ancestors), label`,
    )
    .limit(limit)
    .execute();
  return rows.map((row) => {
    const synonym =
      !startsEach(row.label, typed) && row.synonyms.find((each) => startsEach(each, typed));
    return synonym ? { ...termOf(row), detail: `Also called ${synonym}` } : termOf(row);
  });
}

export function edamVocabulary(branch: Branch): Vocabulary {
  const uris = async (query: ReturnType<typeof inBranch>) =>
    (await query.select("uri").execute()).map(({ uri }) => uri);
  return {
    name: `edam-${branch}`,
    noun: `EDAM ${branch}`,
    linked: true,
    normalise: toEdamUri,
    lookup: (db, values) => lookup(db, branch, values),
    search: (db, text, limit) => search(db, branch, text, limit),
    matching: async (db, word) =>
      word.length < SHORTEST_SEARCHED_WORD
        ? []
        : uris(inBranch(db, branch).where(sql<boolean>`words @@ ${toWordQuery(word)}::tsquery`)),
    hierarchy: {
      narrower: (db, values) =>
        uris(
          inBranch(db, branch).where((eb) =>
            eb("uri", "=", oneOf(values)).or("ancestors", "&&", eb.val(values)),
          ),
        ),
      async broader(db, values) {
        const { rows } = await sql<{ uri: string; above: string[] }>`
          select uri, array(select uri from edam_terms above where uri = any(term.ancestors) and parents <> '{}') as above
          from edam_terms term where uri = any(${values})`.execute(db);
        return new Map(rows.map(({ uri, above }) => [uri, above]));
      },
    },
  };
}
