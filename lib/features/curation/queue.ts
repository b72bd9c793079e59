// The curators' one queue, over every type whose workflow has a state that waits for them.

import { sql } from "kysely";
import { unique } from "#base/collections";
import { forbidden } from "#base/errors";
import { referenceTo } from "#base/urls";
import { type Caller, requireUser } from "#core/access/caller";
import { all, among, any, type Condition, holds } from "#core/access/condition";
import { holders, OWN } from "#core/access/grants";
import { owner } from "#core/access/rules";
import { loadByIds, loadStandings, loadVersions, tagOf } from "#core/records/versions";
import type { Query } from "#core/search/query";
import { parseQuery } from "#core/search/query";
import { search, statusCounts } from "#core/search/search";
import type { Site } from "#core/site";
import type { ItemType } from "#core/types/item-type";
import { availableTransitions, buttonOf } from "#core/types/transitions";
import type { Version } from "#core/types/version";
import {
  DELETED_STATE,
  isWaiting,
  type State,
  stateOf,
  statusesWhere,
  statusOf,
} from "#core/types/workflow";
import { assignedTo, assigneeOf, curatedTypes, queueOf } from "./assignment";
import { daysAfter, decidedInWeek, readWeek } from "./turnaround";

export const QUEUE_PAGE = 25;
const EXPORTED_AT_A_TIME = 250;

/** Next and previous are offered among this many. */
const WALKED = 1000;

async function namesOfPeople(
  site: Site,
  versions: Version[],
): Promise<Map<number | null | undefined, string>> {
  const ids = unique(
    versions.flatMap((version) => [version.owner_id, assigneeOf(version) ?? null]),
  );
  const people = await loadVersions(site, sql`v.item_id = any(${ids}::int[]) and v.latest`);
  return new Map(people.map(({ item_id, title }) => [item_id, title]));
}

/** One line for each version, for the queue and for a person's own list. */
async function describeRows(site: Site, caller: Caller, ids: Int32Array) {
  const versions = await loadByIds(site, ids);
  const [standings, people] = await Promise.all([
    loadStandings(
      site,
      versions.map(({ item_id }) => item_id),
    ),
    namesOfPeople(site, versions),
  ]);
  return versions.map((version) => {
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
      live: type.versioning === "live",
      isUpdate: released !== undefined && released.number < version.number,
      state: { label, tone },
      submitter: type.submitter?.(version.properties).name || people.get(version.owner_id) || "",
      assignee: isWaiting(type.workflow, version) ? people.get(assigneeOf(version)) : undefined,
      modified: version.updated_at.toISOString(),
      tag: tagOf(version),
      actions: availableTransitions(type, caller, version, released).map(buttonOf),
    };
  });
}

export type QueueRow = Awaited<ReturnType<typeof describeRows>>[number];

const OWN_PARAMETERS = ["assignee", "submitted", "decided"];

export const isSubmitted = (state: State) => !state.incomplete && state !== DELETED_STATE;

interface Usual {
  types: ItemType[];
  /** The states that are listed unless the address names some. */
  states(state: State): unknown;
  sort: string;
  narrow: Condition;
  /** Further parameters of the search. */
  filters?: Record<string, string>;
}

async function searchList(
  site: Site,
  caller: Caller,
  given: URLSearchParams,
  usual: Usual,
  page: Partial<Query>,
) {
  const { types } = usual;
  const statuses = unique(types.flatMap(({ workflow }) => statusesWhere(workflow, usual.states)));
  const parameters = new URLSearchParams([...given, ...Object.entries(usual.filters ?? {})]);
  for (const name of OWN_PARAMETERS) parameters.delete(name);
  const defaults = { type: types.map(({ name }) => name), status: statuses, sort: [usual.sort] };
  for (const [name, values] of Object.entries(defaults)) {
    if (!parameters.getAll(name).some(Boolean))
      for (const value of values) parameters.append(name, value);
  }
  const query = { ...parseQuery(site, caller, parameters), ...page };
  const { ids, total, facets } = await search(site, caller, query, { narrow: usual.narrow });
  const counts = statusCounts({ facets });
  // The usual states first.
  counts.sort((a, b) => Number(statuses.includes(b.key)) - Number(statuses.includes(a.key)));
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

export const citableTypes = ({ types }: Site) =>
  types.all.filter(({ accession, off }) => accession && !off);

export const hasQueue = (site: Site, caller: Caller) => queueOf(site, caller) !== false;

/** What each list holds unless the address asks for something else. */
const LISTS = {
  async queue(site: Site, caller: Caller, parameters: URLSearchParams): Promise<Usual> {
    if (!hasQueue(site, caller)) throw forbidden("Only a curator can do this.");
    const [submitted, decided] = ["submitted", "decided"].map((name) => readWeek(parameters, name));
    const narrow = all([
      queueOf(site, caller),
      !parameters.get("assignee") || assignedTo(caller.user?.id ?? 0),
      !decided || among("item_id", await decidedInWeek(site, decided)),
    ]);
    return {
      narrow,
      types: curatedTypes(site),
      states: submitted || decided ? isSubmitted : ({ waiting }) => waiting,
      sort: "date_modified",
      filters: submitted
        ? { "date_created.from": submitted, "date_created.to": daysAfter(submitted, 6) }
        : {},
    };
  },
  submissions(site: Site, caller: Caller): Usual {
    const holder = holders.user(requireUser(caller).id);
    const narrow = any([owner(caller), { on: "item", permission: OWN, holders: [holder] }]);
    return {
      narrow,
      types: unique([...curatedTypes(site), ...citableTypes(site)]),
      states: () => true,
      sort: "-date_modified",
    };
  },
};

export const readQueue = async (site: Site, caller: Caller, parameters: URLSearchParams) =>
  readList(site, caller, parameters, await LISTS.queue(site, caller, parameters));

export const readOwnSubmissions = async (site: Site, caller: Caller, parameters: URLSearchParams) =>
  readList(site, caller, parameters, LISTS.submissions(site, caller));

/** Refuses at once, and loads the rows only as they are asked for. */
export async function openWholeList(
  site: Site,
  caller: Caller,
  list: keyof typeof LISTS,
  parameters: URLSearchParams,
) {
  const whole = { from: 0, limit: Number.POSITIVE_INFINITY };
  const { ids } = await searchList(
    site,
    caller,
    parameters,
    await LISTS[list](site, caller, parameters),
    whole,
  );
  async function* pages() {
    for (let start = 0; start < ids.length; start += EXPORTED_AT_A_TIME)
      yield await describeRows(site, caller, ids.subarray(start, start + EXPORTED_AT_A_TIME));
  }
  return pages();
}

/** How many of the queue's items are in each state. */
export async function countQueue(site: Site, caller: Caller, parameters: URLSearchParams) {
  const { facets } = await searchList(
    site,
    caller,
    parameters,
    await LISTS.queue(site, caller, parameters),
    { limit: 0 },
  );
  return statusCounts({ facets });
}

/** Once an item has been decided on, the next is the one that has waited longest. */
export async function findNeighbours(site: Site, caller: Caller, version: Version) {
  if (!holds(queueOf(site, caller), version)) return undefined;
  const none = new URLSearchParams();
  const { ids, total } = await searchList(
    site,
    caller,
    none,
    await LISTS.queue(site, caller, none),
    { limit: WALKED },
  );
  const index = ids.indexOf(version.id);
  const wanted = [ids[index - 1] ?? 0, ids[index + 1] ?? 0];
  const found = await loadByIds(site, wanted);
  const [previous, next] = wanted.map(
    (id) => found.filter((each) => each.id === id).map(referenceTo)[0],
  );
  return { place: index + 1, total, previous, next };
}
