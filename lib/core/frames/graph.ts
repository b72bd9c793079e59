// Everything that some frames need, fetched by one recursive walk over the links.
import { sql } from "kysely";
import type { Caller } from "../access/caller";
import { fieldFilter, newestReadable } from "../access/policy";
import { groupBy, unique } from "../collections";
import { locate } from "../search/paths";
import type { Site } from "../site";
import { loadTerms } from "../store/terms";
import { pathOf, upgraded, VERSION_COLUMNS, type Version } from "../store/versions";
import type { ItemType } from "../types/item-type";
import { asText, type Properties } from "../types/json";
import type { Term } from "../types/vocabulary";
import { findValues } from "../types/walk";

/** The dotted paths to expand for items of a type. */
export type PathsOf = (type: ItemType) => string[];

export interface Graph {
  /** The versions that were asked for, in that order. */
  roots: Version[];
  /** A linked item, if the walk reached it and the caller may read it. */
  target(uuid: string): Version | undefined;
  /** The address of any item that a loaded version links to. */
  path(uuid: string): string;
  /** The readable items whose field `via` links to this one. */
  sources(uuid: string, via: string): Version[];
  term(value: string): Term | undefined;
  /** What the type's loaded properties gave for a version. */
  loaded(version: Version): Properties;
}

/** From the items at one place in the embedding tree, along one link field, to another place. */
interface Step {
  origin: string;
  destination: string;
  field: string;
  reverse: boolean;
}

/** Where the walk ends: items that are only needed to calculate another's properties. */
const AUXILIARY = "";

function addSteps(
  site: Site,
  steps: Map<string, Step>,
  origin: string,
  type: ItemType,
  paths: string[],
): void {
  const add = (destination: string, field: string, reverse: boolean) => {
    const key = [origin, field, reverse].join();
    if (!steps.get(key)?.destination) steps.set(key, { origin, destination, field, reverse });
  };
  const hops = paths
    .flatMap((path) => locate(site.types, type, path) ?? [])
    .filter(({ kind }) => kind === "link");
  for (const [name, [hop, ...more]] of groupBy(hops, (each) => each.name)) {
    if (!hop) continue;
    const destination = `${origin}.${name}`;
    add(destination, hop.via, hop.source === "reverse");
    const onward = [hop, ...more].map(({ rest }) => rest).filter(Boolean);
    for (const target of hop.targets) addSteps(site, steps, destination, target, onward);
  }
  for (const [name, calculated] of Object.entries(type.calculated)) {
    if ("uses" in calculated) for (const field of calculated.uses) add(AUXILIARY, field, false);
    if ("linkFrom" in calculated) add(AUXILIARY, locate(site.types, type, name)?.via ?? "", true);
  }
}

/** Keyed by the list of paths itself, which for the standard frames is the same every time. */
const knownSteps = new WeakMap<string[], Map<ItemType, Step[]>>();

function stepsOf(site: Site, type: ItemType, paths: string[]): Step[] {
  const byType = knownSteps.get(paths) ?? new Map<ItemType, Step[]>();
  if (!byType.has(type)) {
    const steps = new Map<string, Step>();
    addSteps(site, steps, type.name, type, paths);
    knownSteps.set(paths, byType.set(type, [...steps.values()]));
  }
  return byType.get(type) ?? [];
}

type Row = Version & {
  reached: boolean;
  linked: [uuid: string, type: string, name: string][] | null;
};

async function walk(site: Site, caller: Caller, ids: number[], steps: Step[]): Promise<Row[]> {
  const readable = newestReadable(site.types.all, caller, "t");
  const { rows } = await sql<Row>`
    with recursive step as (
      select * from jsonb_to_recordset(${JSON.stringify(steps)}::jsonb)
        as given (origin text, destination text, field text, reverse boolean)
    ), walk (version_id, item_id, place, reached) as (
      select id, item_id, type, false from versions where id = any(${ids})
      union
      select next.id, next.item_id, step.destination, true
      from walk join step on step.origin = walk.place, lateral (
        select t.id, t.item_id from links l join versions t on t.item_id = l.target_id
        where not step.reverse and l.version_id = walk.version_id and l.field = step.field and ${readable}
        union all
        select t.id, t.item_id from links l join versions t on t.id = l.version_id
        where step.reverse and l.target_id = walk.item_id and l.field = step.field and not t.deleted and ${readable}
      ) next
    )
    select ${VERSION_COLUMNS}, found.reached, (
      select json_agg(json_build_array(target.uuid, target.type, target.name))
      from links l join items target on target.id = l.target_id where l.version_id = v.id
    ) as linked
    from (select version_id, bool_or(reached) as reached from walk group by version_id) found
    join versions v on v.id = found.version_id
    join items i on i.id = v.item_id
    join contents c on c.version_id = v.id
    order by v.item_id`.execute(site.db);
  return rows.map((row) => upgraded(site, row));
}

async function loadProperties(
  site: Site,
  caller: Caller,
  versions: Version[],
): Promise<Map<number, Properties>> {
  const loaded = new Map<number, Properties>();
  for (const [typeName, ofType] of groupBy(versions, ({ type }) => type)) {
    const type = site.types.get(typeName);
    for (const [name, calculated] of Object.entries(type.calculated)) {
      if (!("load" in calculated)) continue;
      const seen = ofType.filter((version) => fieldFilter(type, caller, version)(name));
      for (const [id, value] of seen.length > 0 ? await calculated.load(site, seen) : []) {
        loaded.set(id, { ...loaded.get(id), [name]: value });
      }
    }
  }
  return loaded;
}

function indexSources(site: Site, caller: Caller, reached: Version[]) {
  const links = reached
    .filter(({ deleted }) => !deleted)
    .flatMap((version) => {
      const type = site.types.get(version.type);
      const sees = fieldFilter(type, caller, version);
      return findValues(type.fields, version.properties, "link")
        .filter(({ path }) => sees(String(path[0])))
        .map(({ name, value }) => ({ key: `${asText(value)} ${name}`, version }));
    });
  return groupBy(links, ({ key }) => key);
}

/** `ids` are of versions that the caller may read; `types` are the types that they can have. */
export async function loadGraph(
  site: Site,
  caller: Caller,
  ids: number[],
  types: ItemType[],
  pathsOf: PathsOf,
): Promise<Graph> {
  const rows =
    ids.length > 0
      ? await walk(
          site,
          caller,
          ids,
          types.flatMap((type) => stepsOf(site, type, pathsOf(type))),
        )
      : [];
  const byId = new Map(rows.map((row) => [row.id, row]));
  const reached = rows.filter((row) => row.reached);
  const targets = new Map(reached.map((row) => [row.uuid, row]));
  const addresses = new Map(
    rows.flatMap(({ linked }) => linked ?? []).map(([uuid, type, name]) => [uuid, { type, name }]),
  );
  const expanding = types.some((type) => pathsOf(type).length > 0);
  const described = rows.map(({ type, properties }) => ({
    fields: site.types.get(type).fields,
    values: properties,
  }));
  const terms = await loadTerms(site, expanding ? described : []);
  const loaded = await loadProperties(site, caller, rows);
  let sources: ReturnType<typeof indexSources> | undefined;
  return {
    roots: ids.flatMap((id) => byId.get(id) ?? []),
    target: (uuid) => targets.get(uuid),
    path(uuid) {
      const address = addresses.get(uuid);
      return address ? pathOf(site, address) : `/${uuid}/`;
    },
    sources(uuid, via) {
      sources ??= indexSources(site, caller, reached);
      return unique(sources.get(`${uuid} ${via}`)?.map(({ version }) => version) ?? []);
    },
    term: (value) => terms.get(value),
    loaded: ({ id }) => loaded.get(id) ?? {},
  };
}
