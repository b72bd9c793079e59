// The curators' one queue, over every type whose workflow has a state that waits for them.

import { sql } from "kysely";
import { type Caller, isAdministrator } from "../access/caller";
import { all, among, any, negated, type SqlCondition, toSql } from "../access/condition";
import { holders, OWN } from "../access/grants";
import { perType } from "../access/policy";
import { curators, owner } from "../access/rules";
import { unique } from "../collections";
import { forbidden } from "../errors";
import { parseQuery } from "../search/query";
import { search } from "../search/search";
import type { Site } from "../site";
import { loadStandings, loadVersions, tagOf, type Version } from "../store/versions";
import { availableTransitions, buttonOf } from "./actions";
import { type State, stateOf, statusesWhere, statusOf } from "./table";

export const QUEUE_PAGE = 25;

const curatedTypes = ({ types }: Site) =>
  types.all.filter(({ workflow }) => statusesWhere(workflow, ({ waiting }) => waiting).length > 0);

async function ownerNames(site: Site, versions: Version[]): Promise<Map<number | null, string>> {
  const owners = await loadVersions(
    site,
    sql`v.item_id = any(${unique(versions.map(({ owner_id }) => owner_id))}::int[]) and v.latest`,
  );
  return new Map(owners.map(({ item_id, title }) => [item_id, title]));
}

/** One line for each version, for the queue and for a person's own list. */
async function describeRows(site: Site, caller: Caller, ids: Int32Array) {
  const order = [...ids];
  const versions = await loadVersions(site, sql`v.id = any(${order})`);
  const [standings, owners] = await Promise.all([
    loadStandings(
      site,
      versions.map(({ item_id }) => item_id),
    ),
    ownerNames(site, versions),
  ]);
  return versions
    .sort((a, b) => order.indexOf(a.id) - order.indexOf(b.id))
    .map((version) => {
      const type = site.types.get(version.type);
      const { released } = standings.get(version.item_id) ?? {};
      const { label, tone } = stateOf(type.workflow, statusOf(version));
      return {
        uuid: version.uuid,
        accession: version.accession,
        title: version.title,
        typeTitle: type.title,
        version: version.number,
        released: version.released_at !== null,
        isUpdate: released !== undefined && released.number < version.number,
        state: { label, tone },
        submitter: type.submitterOf?.(version.properties) || owners.get(version.owner_id) || "",
        modified: version.updated_at.toISOString(),
        tag: tagOf(version),
        actions: availableTransitions(type, caller, version, released).map(buttonOf),
      };
    });
}

export type QueueRow = Awaited<ReturnType<typeof describeRows>>[number];

interface Usual {
  /** The states that are listed unless the address names some. */
  states(state: State): unknown;
  sort: string;
  narrow?: SqlCondition;
}

async function readList(site: Site, caller: Caller, given: URLSearchParams, usual: Usual) {
  const types = curatedTypes(site);
  const statuses = unique(types.flatMap(({ workflow }) => statusesWhere(workflow, usual.states)));
  const parameters = new URLSearchParams(given);
  const defaults = { type: types.map(({ name }) => name), status: statuses, sort: [usual.sort] };
  for (const [name, values] of Object.entries(defaults)) {
    if (!parameters.getAll(name).some(Boolean))
      for (const value of values) parameters.append(name, value);
  }
  const query = { ...parseQuery(site, caller, parameters), limit: QUEUE_PAGE };
  const { ids, total, facets } = await search(site, caller, query, { narrow: usual.narrow });
  const counts = facets.find(({ field }) => field === "status")?.terms ?? [];
  const usualTotal = counts
    .filter(({ key }) => statuses.includes(key))
    .reduce((sum, { doc_count }) => sum + doc_count, 0);
  return { query, total, usualTotal, facets, rows: await describeRows(site, caller, ids) };
}

export type Queue = Awaited<ReturnType<typeof readList>>;

/** The items that are the caller's to decide on. One in a state that only sometimes waits is listed only then. */
const queueOf = (site: Site, caller: Caller) =>
  perType(curatedTypes(site), ({ workflow }) =>
    all([
      isAdministrator(caller) || (workflow.deciders ?? curators)(caller),
      ...Object.entries(workflow.states).flatMap(([status, { waiting }]) =>
        typeof waiting === "object" ? [any([negated(among("status", [status])), waiting])] : [],
      ),
    ]),
  );

export const hasQueue = (site: Site, caller: Caller) => queueOf(site, caller) !== false;

/** What waits, longest first, unless the address asks for something else. */
export async function readQueue(
  site: Site,
  caller: Caller,
  parameters: URLSearchParams,
): Promise<Queue> {
  if (!hasQueue(site, caller)) throw forbidden("Only a curator can do this.");
  return readList(site, caller, parameters, {
    narrow: toSql(queueOf(site, caller), "v"),
    states: ({ waiting }) => waiting,
    sort: "date_modified",
  });
}

export async function readOwnSubmissions(
  site: Site,
  caller: Caller,
  parameters: URLSearchParams,
): Promise<Queue> {
  const narrow = toSql(
    any([
      owner(caller),
      { on: "item", permission: OWN, holders: [holders.user(caller.user?.id ?? 0)] },
    ]),
    "v",
  );
  return readList(site, caller, parameters, { states: () => true, sort: "-date_modified", narrow });
}
