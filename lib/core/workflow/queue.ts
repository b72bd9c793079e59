// The curators' one queue, over every type whose workflow has a state that waits for them.

import { sql } from "kysely";
import { type Caller, isAdministrator, requireUser } from "../access/caller";
import { all, among, any, type Condition, negated } from "../access/condition";
import { holders, OWN } from "../access/grants";
import { perType } from "../access/policy";
import { curators, owner } from "../access/rules";
import { unique } from "../collections";
import { forbidden } from "../errors";
import type { Query } from "../search/query";
import { parseQuery } from "../search/query";
import { search } from "../search/search";
import type { Site } from "../site";
import { loadStandings, loadVersions, tagOf, type Version } from "../store/versions";
import { availableTransitions, buttonOf } from "./actions";
import { type State, stateOf, statusesWhere, statusOf } from "./table";

export const QUEUE_PAGE = 25;
const EXPORTED_AT_A_TIME = 250;

const curatedTypes = ({ types }: Site) =>
  types.all.filter(
    ({ workflow, off }) => !off && statusesWhere(workflow, ({ waiting }) => waiting).length > 0,
  );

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
  narrow: Condition;
}

async function searchList(
  site: Site,
  caller: Caller,
  given: URLSearchParams,
  usual: Usual,
  page: Partial<Query>,
) {
  const types = curatedTypes(site);
  const statuses = unique(types.flatMap(({ workflow }) => statusesWhere(workflow, usual.states)));
  const parameters = new URLSearchParams(given);
  const defaults = { type: types.map(({ name }) => name), status: statuses, sort: [usual.sort] };
  for (const [name, values] of Object.entries(defaults)) {
    if (!parameters.getAll(name).some(Boolean))
      for (const value of values) parameters.append(name, value);
  }
  const query = { ...parseQuery(site, caller, parameters), ...page };
  const { ids, total, facets } = await search(site, caller, query, { narrow: usual.narrow });
  const counts = facets.find(({ field }) => field === "status")?.terms ?? [];
  const usualTotal = counts
    .filter(({ key }) => statuses.includes(key))
    .reduce((sum, { doc_count }) => sum + doc_count, 0);
  return { query, total, usualTotal, facets, ids };
}

async function readList(site: Site, caller: Caller, given: URLSearchParams, usual: Usual) {
  const { ids, ...found } = await searchList(site, caller, given, usual, { limit: QUEUE_PAGE });
  return { ...found, rows: await describeRows(site, caller, ids) };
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

/** What each list holds unless the address asks for something else. */
const LISTS = {
  queue(site: Site, caller: Caller): Usual {
    if (!hasQueue(site, caller)) throw forbidden("Only a curator can do this.");
    return {
      narrow: queueOf(site, caller),
      states: ({ waiting }) => waiting,
      sort: "date_modified",
    };
  },
  submissions(_site: Site, caller: Caller): Usual {
    const holder = holders.user(requireUser(caller).id);
    const narrow = any([owner(caller), { on: "item", permission: OWN, holders: [holder] }]);
    return { narrow, states: () => true, sort: "-date_modified" };
  },
};

export const readQueue = async (site: Site, caller: Caller, parameters: URLSearchParams) =>
  readList(site, caller, parameters, LISTS.queue(site, caller));

export const readOwnSubmissions = async (site: Site, caller: Caller, parameters: URLSearchParams) =>
  readList(site, caller, parameters, LISTS.submissions(site, caller));

/** Refuses at once, and loads the rows only as they are asked for. */
export async function openWholeList(
  site: Site,
  caller: Caller,
  list: keyof typeof LISTS,
  parameters: URLSearchParams,
) {
  const all = { from: 0, limit: Number.POSITIVE_INFINITY };
  const { ids } = await searchList(site, caller, parameters, LISTS[list](site, caller), all);
  async function* pages() {
    for (let start = 0; start < ids.length; start += EXPORTED_AT_A_TIME)
      yield await describeRows(site, caller, ids.subarray(start, start + EXPORTED_AT_A_TIME));
  }
  return pages();
}
