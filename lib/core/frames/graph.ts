// Everything that some frames need, fetched by one recursive walk over the links.

import { sql } from "kysely";
import { groupBy, remembered, unique } from "#base/collections";
import { asText, type Properties } from "#base/json";
import { listOf, PREPARED } from "#db/prepared";
import type { Caller } from "../access/caller";
import { fieldFilter } from "../access/policy";
import { loadTerms } from "../records/labels";
import {
  keepNewestReadable,
  pathOf,
  upgraded,
  VERSION_COLUMNS,
  withSubjects,
} from "../records/versions";
import type { Site } from "../site";
import type { ItemType } from "../types/item-type";
import { locate } from "../types/paths";
import type { Registry } from "../types/registry";
import type { Version } from "../types/version";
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
  types: Registry,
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
    .flatMap((path) => locate(types, type, path) ?? [])
    .filter(({ kind }) => kind === "link");
  for (const [name, [hop, ...more]] of groupBy(hops, (each) => each.name)) {
    if (!hop) continue;
    const destination = `${origin}.${name}`;
    add(destination, hop.via, hop.source === "reverse");
    const onward = [hop, ...more].map(({ rest }) => rest).filter(Boolean);
    for (const target of hop.targets) addSteps(types, steps, destination, target, onward);
  }
  for (const [name, calculated] of Object.entries(type.calculated)) {
    if ("uses" in calculated) for (const field of calculated.uses) add(AUXILIARY, field, false);
    if ("linkFrom" in calculated) add(AUXILIARY, locate(types, type, name)?.via ?? "", true);
  }
}

/** Keyed by the list of paths itself, which for the standard frames is the same every time. */
const stepsFor = remembered((paths: string[]) =>
  remembered((types: Registry) =>
    remembered((type: ItemType) => {
      const steps = new Map<string, Step>();
      addSteps(types, steps, type.name, type, paths);
      return [false, true].map((reverse) =>
        asMembers([...steps.values()].filter((step) => step.reverse === reverse)),
      );
    }),
  ),
);

/** The members of a JSON object that gives each step's destination, by origin and field. */
function asMembers(steps: Step[]): string {
  const byOrigin = [...groupBy(steps, ({ origin }) => origin)].map(([origin, own]) => [
    origin,
    Object.fromEntries(own.map(({ field, destination }) => [field, destination])),
  ]);
  return JSON.stringify(Object.fromEntries(byOrigin)).slice(1, -1);
}

type Row = Version & {
  reached: boolean;
  linked: [uuid: string, type: string, name: string][] | null;
};

/** Brings every version of each item that it reaches. The caller's is chosen afterwards. */
async function walk(site: Site, ids: number[], steps: string[][]): Promise<Row[]> {
  const [forward, reverse] = [0, 1].map(
    (way) => `{${steps.map((ofType) => ofType[way]).filter(Boolean)}}`,
  );
  const { rows } = await sql<Row>`
    ${PREPARED} with recursive walk (version_id, item_id, place, reached) as (
      select id, item_id, type, false from versions where id = any(${listOf(ids, "int")})
      union all
      select distinct t.id, t.item_id, step.place, true
      from walk, lateral (
        select l.target_id as item_id, ${forward}::jsonb -> walk.place ->> l.field as place from links l
        where l.version_id = walk.version_id
        union all
        select source.item_id, way.value from jsonb_each_text(${reverse}::jsonb -> walk.place) way, lateral (
          select (select item_id from versions where id = l.version_id) from links l
          where l.target_id = walk.item_id and l.field = way.key offset 0
        ) source
      ) step, lateral (select id, item_id from versions where item_id = step.item_id and step.place is not null offset 0) t
    )
    select one.*, found.reached
    from (select version_id, bool_or(reached) as reached from walk group by version_id) found, lateral (
      select ${VERSION_COLUMNS}, (
        select json_agg((select json_build_array(uuid, type, name) from items where id = l.target_id))
        from links l where l.version_id = v.id
      ) as linked
      from versions v join items i on i.id = v.item_id join contents c on c.version_id = v.id
      where v.id = found.version_id offset 0
    ) one`.execute(site.db);
  await withSubjects(site, rows);
  return rows.sort((a, b) => a.item_id - b.item_id).map((row) => upgraded(site, row));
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
  const steps = types.map((type) => stepsFor(pathsOf(type))(site.types)(type));
  const walked = ids.length > 0 ? await walk(site, ids, steps) : [];
  const byId = new Map(walked.map((row) => [row.id, row]));
  const roots = ids.flatMap((id) => byId.get(id) ?? []);
  const reached = keepNewestReadable(
    site,
    caller,
    walked.filter((row) => row.reached),
  );
  const rows = unique([...roots, ...reached]);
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
    roots,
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
