// Finds items by any of the ways in which they can be named.

import { sql } from "kysely";
import { groupBy, unique } from "#base/collections";
import { forbidden, notFound } from "#base/errors";
import { asTexts } from "#base/json";
import { cleanText, isUuid, quoted } from "#base/text";
import { segmentsOf } from "#base/urls";
import { chunks } from "#db/bulk";
import { listOf, PREPARED } from "#db/prepared";
import type { Caller } from "../access/caller";
import { fieldFilter, mayRead } from "../access/policy";
import type { Site } from "../site";
import type { ItemRef, Version } from "../types/version";
import { ACCESSIONS, ALIASES, isDiscarded, keyFieldsOf } from "./keys";
import {
  keepNewestReadable,
  loadVersions,
  upgraded,
  VERSION_COLUMNS,
  withSubjects,
} from "./versions";

export const UUIDS = "uuid";

/** A name, and the type whose collection it was given under. */
export interface Reference {
  name: string;
  within?: string;
}

export interface Match {
  /** The kind of name that matched. */
  namespace: string;
  item: ItemRef;
  /** The newest version that the caller may read, if any. */
  version?: Version;
}

/** Reads a uuid, an accession, an alias, a unique key, or a path that ends in one. */
export function parseReference(site: Site, given: string): Reference {
  const text = given.startsWith(`${site.env.url}/`) ? given.slice(site.env.url.length) : given;
  const [first, second, ...more] = text.startsWith("/") ? segmentsOf(text) : [];
  if (!first || more.length > 0) return { name: text };
  const within = second && site.types.find(first)?.name;
  return second && !within ? { name: text } : { name: second ?? first, within };
}

/** The spellings under which a name may be stored: uuids and accessions ignore case. */
export const spellingsOf = (name: string): [namespace: string | undefined, value: string][] =>
  isUuid(name)
    ? [
        [UUIDS, name.toLowerCase()],
        [undefined, name],
      ]
    : [
        [ACCESSIONS, name.toUpperCase()],
        [undefined, name],
      ];

type Row = Version & { namespace: string; value: string };

/** A key is no way in if the caller may not see its field, or the later version that brought it. */
function isOpenTo(
  site: Site,
  caller: Caller,
  { namespace, item, version }: Match,
  value: string,
): boolean {
  if (namespace === UUIDS || value === item.accession) return true;
  const type = site.types.get(item.type);
  return keyFieldsOf(type).some(({ field, namespace: own }) => {
    if (own !== namespace) return false;
    if (!version) return !type.fields[field]?.visibility;
    return (
      fieldFilter(type, caller, version)(field) &&
      (version.latest || asTexts(version.properties[field]).includes(value))
    );
  });
}

async function loadRows(site: Site, names: string[]): Promise<Row[]> {
  const values = unique(names.flatMap((name) => spellingsOf(name).map(([, value]) => value)));
  const { rows } = await sql<Row>`
    ${PREPARED} select m.namespace, m.value, ${VERSION_COLUMNS}
    from (
      select namespace, value, item_id from keys where value = any(${listOf(values, "text")})
      union all
      select ${sql.lit(UUIDS)}, uuid::text, id from items where uuid = any(${listOf(names.filter(isUuid), "uuid")})
    ) m
    join items i on i.id = m.item_id
    join versions v on v.item_id = i.id
    join contents c on c.version_id = v.id`.execute(site.db);
  return withSubjects(site, rows);
}

/** Returns a function that gives everything a name could mean. */
export async function findMatches(site: Site, caller: Caller, names: string[]) {
  const rows: Row[][] = [];
  for (const chunk of chunks(unique(names.map(cleanText)), 10_000))
    rows.push(await loadRows(site, chunk));
  const byValue = groupBy(rows.flat(), ({ value }) => value);
  const matchesOf = (namespace: string | undefined, value: string) => {
    const named = (byValue.get(value) ?? []).filter(
      (row) => !namespace || row.namespace === namespace,
    );
    return [...groupBy(named, (row) => row.namespace).values()].flatMap((versions) => {
      const [row] = versions;
      const [version] = keepNewestReadable(site, caller, versions);
      if (!row) return [];
      const match = {
        namespace: row.namespace,
        item: row,
        version: version && upgraded(site, version),
      };
      const identifies = row.namespace === UUIDS || row.namespace === ACCESSIONS;
      if (!version && !identifies && isDiscarded(site, versions)) return [];
      return isOpenTo(site, caller, match, value) ? [match] : [];
    });
  };
  return (name: string): Match[] =>
    spellingsOf(cleanText(name)).flatMap((spelling) => matchesOf(...spelling));
}

const PRECEDENCE = [UUIDS, ACCESSIONS, ALIASES];

/** A uuid or an accession also answers under a sibling collection, as a fly donor's does under mouse donors. */
function isWithin({ types }: Site, { namespace, item }: Match, within: string): boolean {
  const identifies = namespace === UUIDS || namespace === ACCESSIONS;
  const family = identifies && types.findConcrete(within)?.bases?.at(-1);
  return types.get(item.type).lineage.includes(family || within);
}

/** Identifiers come before names, and a name counts only if it fits exactly one item. */
export function bestMatch(
  site: Site,
  matches: Match[],
  within?: string,
  linkTo?: string,
): Match | undefined {
  const fitting = matches.filter(
    (match) =>
      (!within || isWithin(site, match, within)) &&
      (!linkTo || site.types.get(match.item.type).lineage.includes(linkTo)),
  );
  for (const namespace of PRECEDENCE) {
    const match = fitting.find((candidate) => candidate.namespace === namespace);
    if (match) return match;
  }
  return unique(fitting.map(({ item }) => item.item_id)).length === 1 ? fitting[0] : undefined;
}

async function findNumbered(site: Site, caller: Caller, item: ItemRef, number: number) {
  const [version] = await loadVersions(
    site,
    sql`v.item_id = ${item.item_id} and v.number = ${number}::bigint`,
  );
  if (!version) throw notFound(`This record has no version ${number}.`);
  return mayRead(site.types.get(item.type), caller, version) ? version : undefined;
}

/** The version that an address means for this caller. `ACCESSION.2` names a version, too. */
export async function findVersion(
  site: Site,
  caller: Caller,
  reference: Reference,
  number?: number,
): Promise<Version> {
  const [, stem, suffix] = /^(.+)\.(\d{1,9})$/.exec(reference.name) ?? [];
  const matchesOf = await findMatches(
    site,
    caller,
    stem ? [reference.name, stem] : [reference.name],
  );
  const whole = bestMatch(site, matchesOf(reference.name), reference.within);
  const numbered = matchesOf(stem ?? "").filter(({ namespace }) => namespace === ACCESSIONS);
  const match = whole ?? bestMatch(site, numbered, reference.within);
  if (!match) throw notFound(`Nothing here is named ${quoted(cleanText(reference.name))}.`);
  const wanted = whole ? number : Number(suffix);
  const version =
    !match.version || wanted === undefined || wanted === match.version.number
      ? match.version
      : await findNumbered(site, caller, match.item, wanted);
  if (!version) throw forbidden("This record exists, but you may not see it.");
  return version;
}
