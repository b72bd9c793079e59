// In an import, a link may name its target as the site's pages do: by its title or the like, in any case.

import { sql } from "kysely";
import { groupBy, unique } from "#base/collections";
import { asTexts } from "#base/json";
import { fold, wordsOf } from "#base/text";
import type { Caller } from "../access/caller";
import { newestReadable, visibleProperties } from "../access/policy";
import { keyFieldsOf } from "../records/keys";
import { loadByIds } from "../records/versions";
import type { Tx } from "../site";
import { nameOf } from "../types/display";
import type { Version } from "../types/version";

/** A file with more distinct names that are no key is wrong in some other way. */
const MOST_NAMES = 5000;
const MOST_CANDIDATES = 50;
const MOST_LISTED = 5;

export interface Wanted {
  linkTo: string;
  name: string;
}

/** The items that bear a name, and those whose titles only hold its words. */
export interface Named {
  exact: Version[];
  near: Version[];
}

const spelling = (name: string) => fold(name).replace(/\s+/g, " ");
const keyOf = ({ linkTo, name }: Wanted) => `${linkTo}\n${spelling(name)}`;

function namesOf({ types }: Tx, caller: Caller, version: Version): string[] {
  const type = types.get(version.type);
  const values = visibleProperties(type, caller, version);
  const fields = [...keyFieldsOf(type).map(({ field }) => field), ...(type.otherNames ?? [])];
  const title = version.title || (type.titleOf(version.properties, null) ?? "");
  return unique([title, ...fields.flatMap((field) => asTexts(values[field]))].map(spelling));
}

/** For each name, the readable items that hold all of its words. Those with the shortest titles come first. */
async function findCandidates(
  tx: Tx,
  caller: Caller,
  linkTo: string,
  names: string[],
): Promise<Version[][]> {
  const queries = names.map((name) =>
    wordsOf(name)
      .slice(0, 30)
      .map((word) => `'${word}'`)
      .join(" & "),
  );
  const { rows } = await sql<{ place: number; id: number }>`
    select place, found.id from unnest(${queries}::text[]) with ordinality given (query, place), lateral (
      select v.id from contents c join versions v on v.id = c.version_id
      where c.words @@ query::tsquery and not v.deleted and ${newestReadable(tx.types.concrete(linkTo), caller, "v")}
      order by length(c.title), v.id limit ${MOST_CANDIDATES}
    ) found`.execute(tx.db);
  const versions = new Map(
    (await loadByIds(tx, unique(rows.map(({ id }) => id)))).map((one) => [one.id, one]),
  );
  const byPlace = groupBy(rows, ({ place }) => place);
  return names.map((_, index) =>
    (byPlace.get(index + 1) ?? []).flatMap(({ id }) => versions.get(id) ?? []),
  );
}

/** `fresh` are the batch's own new items. A link to any type at all is never matched by name. */
export async function findByShownNames(tx: Tx, caller: Caller, wanted: Wanted[], fresh: Version[]) {
  const asked = [...new Map(wanted.map((one) => [keyOf(one), one])).values()]
    .filter(({ linkTo, name }) => linkTo !== "Item" && wordsOf(name).length > 0)
    .slice(0, MOST_NAMES);
  const found = new Map<string, Named>();
  for (const [linkTo, ofType] of groupBy(asked, (one) => one.linkTo)) {
    const candidates = await findCandidates(
      tx,
      caller,
      linkTo,
      ofType.map(({ name }) => name),
    );
    const inBatch = groupBy(
      tx.types
        .only(fresh, linkTo)
        .flatMap((version) => namesOf(tx, caller, version).map((name) => ({ name, version }))),
      ({ name }) => name,
    );
    for (const [index, one] of ofType.entries()) {
      const [name, stored] = [spelling(one.name), candidates[index] ?? []];
      const words = wordsOf(name);
      found.set(keyOf(one), {
        exact: [
          ...(inBatch.get(name) ?? []).map(({ version }) => version),
          ...stored.filter((version) => namesOf(tx, caller, version).includes(name)),
        ],
        near: stored.filter(({ title }) => words.every((word) => wordsOf(title).includes(word))),
      });
    }
  }
  return (one: Wanted): Named | undefined => found.get(keyOf(one));
}

/** Each with a name that is its alone. */
export function listCandidates({ types }: Tx, caller: Caller, versions: Version[]): string {
  const listed = versions.slice(0, MOST_LISTED).map((version) => {
    const type = types.get(version.type);
    const values = visibleProperties(type, caller, version);
    const [key] = keyFieldsOf(type).flatMap(({ field }) => asTexts(values[field]));
    const title = version.title || (type.titleOf(version.properties, null) ?? "");
    return `“${nameOf({ title, accession: version.accession ?? key ?? (version.id ? version.uuid : null) })}”`;
  });
  return listed.join(", ") + (versions.length > MOST_LISTED ? ", and more" : "");
}
