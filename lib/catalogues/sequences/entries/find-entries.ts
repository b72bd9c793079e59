// Finds entries for those who may act on them: the members of their group.

import { sql } from "kysely";
import { unique } from "#base/collections";
import { forbidden, notFound, Refusal } from "#base/errors";
import { cleanText, shortened } from "#base/text";
import { type Caller, requireUser } from "#core/access/caller";
import { toSql } from "#core/access/condition";
import { granted, passes } from "#core/access/policy";
import { member } from "#core/access/rules";
import { ACCESSIONS } from "#core/records/keys";
import { lockItems } from "#core/records/locks";
import { loadByIds, loadOfType, loadVersions } from "#core/records/versions";
import { isTx, type Site, type Tx } from "#core/site";
import type { Version } from "#core/types/version";
import { oneOf } from "#db/conditions";
import { type Organism, SEQUENCE } from "../organisms/organisms";
import { accessionVersion, type Outcome, PROCESSED } from "./data";
import { entryRows, OUTCOME, ofOrganism, propertyText, row, type Where } from "./entry-rows";
import type { Entry } from "./entry-shape";
import { GROUP, type Group } from "./group-shape";

const MOST_NAMED = 10;

/** A few of many, for a message. */
export function listed(names: string[]): string {
  const more =
    names.length > MOST_NAMED
      ? ` and ${(names.length - MOST_NAMED).toLocaleString("en")} more`
      : "";
  return (
    names
      .slice(0, MOST_NAMED)
      .map((name) => shortened(name))
      .join(", ") + more
  );
}

/** Refuses with 422 if any of the entries fails, naming those that do. */
export function requireOfAll(
  entries: Entry[],
  test: (entry: Entry) => boolean,
  complaint: string,
): void {
  const failing = entries.filter((entry) => !test(entry));
  if (failing.length > 0)
    throw new Refusal(422, `${complaint}: ${listed(failing.map(accessionVersion))}.`);
}

/** The protocol's id of a group is its item's number. */
export async function findGroup(site: Site, groupId: number): Promise<Group> {
  const [group] = await loadOfType(
    site,
    GROUP,
    sql`v.item_id = ${groupId}::bigint and not v.deleted`,
  );
  if (!group) throw notFound(`There is no group ${groupId}.`);
  return group;
}

export async function findOwnGroup(site: Site, caller: Caller, groupId: number): Promise<Group> {
  const group = await findGroup(site, groupId);
  if (!passes(member(), caller, group))
    throw forbidden(`You are not a member of the group ${group.title}.`);
  return group;
}

export interface VersionName {
  accession: string;
  version: number;
}

export const tidyAccession = (accession: string) => cleanText(accession).toUpperCase();

async function itemIdsOf({ db }: Site, accessions: string[]): Promise<Map<string, number>> {
  const rows = await db
    .selectFrom("keys")
    .select(["value", "item_id"])
    .where("value", "=", oneOf(accessions.map(tidyAccession)))
    .where("namespace", "=", ACCESSIONS)
    .execute();
  return new Map(rows.map(({ value, item_id }) => [value, item_id]));
}

function checkFound(
  site: Site,
  asked: string[],
  found: Map<string, Version>,
  organism?: Organism,
): Entry[] {
  const isEntry = (name: string) =>
    site.types.get(found.get(name)?.type ?? GROUP).lineage.includes(SEQUENCE);
  const unknown = asked.filter((name) => !isEntry(name));
  if (unknown.length > 0) throw new Refusal(422, `No such entry exists: ${listed(unknown)}.`);
  const entries = site.types.only(
    asked.map((name) => found.get(name)),
    SEQUENCE,
  );
  if (organism)
    requireOfAll(
      entries,
      ({ type }) => type === organism.type,
      `Not of the organism ${organism.key}`,
    );
  return entries;
}

/** The named versions, once each, whoever's they are. Inside a transaction, their items are locked. */
export async function findVersions(
  site: Site,
  organism: Organism,
  names: VersionName[],
): Promise<Entry[]> {
  const itemIds = await itemIdsOf(
    site,
    names.map(({ accession }) => accession),
  );
  if (isTx(site)) await lockItems(site, [...itemIds.values()]);
  const pairs = sql`select * from unnest(${names.map(({ accession }) => itemIds.get(tidyAccession(accession)) ?? 0)}::int[], ${names.map(({ version }) => version)}::bigint[])`;
  const versions = await loadVersions(
    site,
    sql`(v.item_id, v.number) in (${pairs}) and not v.deleted`,
  );
  const asked = unique(
    names.map(({ accession, version }) => `${tidyAccession(accession)}.${version}`),
  );
  return checkFound(
    site,
    asked,
    new Map(versions.map((version) => [accessionVersion(version), version])),
    organism,
  );
}

export function requireOwn(caller: Caller, entries: Entry[]): Entry[] {
  const foreign = entries.filter((entry) => !passes(member(), caller, entry));
  if (foreign.length > 0)
    throw forbidden(
      `You are not a member of the group that submitted ${listed(foreign.map(({ accession }) => accession ?? ""))}.`,
    );
  return entries;
}

/** The latest version of each accession, locked, for a member of their groups. */
export async function lockOwnEntries(
  tx: Tx,
  caller: Caller,
  accessions: string[],
  organism?: Organism,
): Promise<Entry[]> {
  const itemIds = [...(await itemIdsOf(tx, accessions)).values()];
  await lockItems(tx, itemIds);
  const versions = await loadVersions(
    tx,
    sql`v.item_id = any(${itemIds}) and v.latest and not v.deleted`,
  );
  const found = new Map(versions.map((version) => [version.accession ?? "", version]));
  return requireOwn(caller, checkFound(tx, unique(accessions.map(tidyAccession)), found, organism));
}

export interface Selection {
  groupIds?: number[];
  statuses?: readonly string[];
  /** Applies to processed entries only. */
  outcomes?: readonly Outcome[];
  submitters?: string[];
  versionIds?: number[];
  /** Leaves out what arrived after a page was drawn. */
  upToId?: number;
}

/** A condition on `versions v` and `contents c`: the selected versions among the caller's own. */
export async function selecting(
  site: Site,
  caller: Caller,
  organism: Organism,
  selection: Selection,
): Promise<Where> {
  requireUser(caller);
  const { groupIds, statuses, outcomes, submitters, versionIds, upToId } = selection;
  for (const groupId of unique(groupIds ?? [])) await findOwnGroup(site, caller, groupId);
  const parts = [
    ofOrganism(organism.type),
    toSql(granted(member(), caller), "v"),
    groupIds && row("v.scope_id", "=", oneOf(groupIds)),
    statuses && row("v.status", "=", oneOf(statuses)),
    outcomes && row("v.status", "<>", sql.lit(PROCESSED)).or(OUTCOME, "=", oneOf(outcomes)),
    submitters && row(propertyText("submitter"), "=", oneOf(submitters.map(cleanText))),
    versionIds && row("v.id", "=", oneOf(versionIds)),
    upToId === undefined
      ? undefined
      : row("v.id", "<=", row.cast<number>(row.val(upToId), "bigint")),
  ];
  return row.and(parts.filter((part) => part !== undefined));
}

/** In the order of accession and version. */
export async function selectIds(site: Site, where: Where): Promise<number[]> {
  const { ids } = await entryRows(site, where)
    .select(({ fn }) =>
      fn
        .agg<number[] | null>("array_agg", ["v.id"])
        .orderBy("v.item_id")
        .orderBy("v.number")
        .as("ids"),
    )
    .executeTakeFirstOrThrow();
  return ids ?? [];
}

/** In the order of their ids as given. */
export const loadEntries = async (site: Site, ids: number[]) =>
  site.types.only(await loadByIds(site, ids), SEQUENCE);

const AT_A_TIME = 1000;

/** Loads versions a thousand at a time, keeping their order. */
export async function* streamVersions(site: Site, ids: ArrayLike<number>): AsyncGenerator<Entry> {
  for (let start = 0; start < ids.length; start += AT_A_TIME) {
    yield* await loadEntries(site, Array.prototype.slice.call(ids, start, start + AT_A_TIME));
  }
}

/** The person, with leave to write this catalogue's items through the core. */
export const writing = (caller: Caller): Caller => ({ ...caller, throughCatalogue: true });
