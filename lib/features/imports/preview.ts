// What an import would store, worked out from its plans: the rows in words, what they change, and what is doubtful.

import { sql } from "kysely";
import { groupBy, unique } from "#base/collections";
import { asText } from "#base/json";
import { isUuid, shortened } from "#base/text";
import type { Caller } from "#core/access/caller";
import { fieldFilter, newestReadable, visibleProperties } from "#core/access/policy";
import type { Graph } from "#core/frames/graph";
import { auditOf } from "#core/frames/quality";
import { embeddedFrame } from "#core/frames/render";
import type { ShownChange } from "#core/records/history";
import { showChanges } from "#core/records/history";
import { changedValues, loadLabels, loadTerms } from "#core/records/labels";
import { fingerprintsOf } from "#core/records/search-row";
import { loadReadable, loadVersions, pathOf } from "#core/records/versions";
import type { Site } from "#core/site";
import type { Plan } from "#core/types/change";
import { displayText, type Labels, nameOf } from "#core/types/display";
import type { AuditLevel, ItemType } from "#core/types/item-type";
import type { Version } from "#core/types/version";
import { findValues } from "#core/types/walk";
import { stateOf, statusOf } from "#core/types/workflow";
import type { SourceRecord, Spot } from "./records";

/** Of each type. */
const ROWS_SHOWN = 50;
const CHANGES_SHOWN = 2000;
const DOUBTS_KEPT = 10_000;

/** As far as any audit looks along links. */
const DEEPEST = 4;

export type Doubt = Spot & { level: AuditLevel; category: string; detail: string };

export type Preview = {
  tables: {
    title: string;
    total: number;
    columns: string[];
    rows: (Spot & { cells: string[] })[];
  }[];
  changes: (Spot & { record: string; field: string; old: string; new: string })[];
  /** Each count is of all, though the list beside it may be cut short. */
  changeCount: number;
  doubts: Doubt[];
  doubtCount: number;
};

/** A plan whose values are good, with the title that it would get. */
type Row = { plan: Plan; version: Version; spot: Spot };

const linksOf = ({ types }: Site, { type, properties }: Version) =>
  findValues(types.get(type).fields, properties, "link").map(({ value }) => asText(value));

/** The records as they would be once the import is stored. */
async function graphOf(site: Site, caller: Caller, versions: Version[]): Promise<Graph> {
  const known = new Map<string, Version | undefined>(
    versions.map((version) => [version.uuid, version]),
  );
  let reached = versions;
  for (let depth = 0; depth < DEEPEST && reached.length > 0; depth++) {
    const wanted = unique(reached.flatMap((version) => linksOf(site, version))).filter(
      (uuid) => isUuid(uuid) && !known.has(uuid),
    );
    for (const uuid of wanted) known.set(uuid, undefined);
    reached = await loadReadable(site, caller, wanted);
    for (const version of reached) known.set(version.uuid, version);
  }
  const terms = await loadTerms(
    site,
    [...known.values()].flatMap((one) =>
      one ? { fields: site.types.get(one.type).fields, values: one.properties } : [],
    ),
  );
  return {
    roots: versions,
    target: (uuid) => known.get(uuid),
    path(uuid) {
      const target = known.get(uuid);
      return target ? pathOf(site, target) : `/${uuid}/`;
    },
    sources: () => [],
    term: (value) => terms.get(value),
    loaded: () => ({}),
  };
}

async function findAudited(site: Site, caller: Caller, all: Row[], rows: Row[]): Promise<Doubt[]> {
  const audited = rows.filter(({ plan }) => plan.type.audits);
  if (audited.length === 0) return [];
  const reader = {
    site,
    caller,
    graph: await graphOf(
      site,
      caller,
      all.map(({ version }) => version),
    ),
  };
  return audited.flatMap(({ plan, version, spot }) =>
    Object.values(auditOf(reader, version, embeddedFrame(reader, version, plan.type.embedded)))
      .flat()
      .map(({ level_name: level, category, detail }) => ({ ...spot, level, category, detail })),
  );
}

/** New rows that say the same as an earlier row, or share a telling value with a stored record. */
async function findDuplicates(site: Site, caller: Caller, rows: Row[]): Promise<Doubt[]> {
  const doubts: Doubt[] = [];
  for (const [type, ofType] of groupBy(
    rows.filter(({ plan }) => !plan.before),
    ({ plan }) => plan.type,
  )) {
    const marksOf = ({ properties }: Version) => fingerprintsOf(type, properties);
    const wanted = unique(ofType.flatMap(({ version }) => marksOf(version)));
    const stored =
      wanted.length > 0
        ? await loadVersions(
            site,
            sql`c.fingerprints && ${wanted}::text[] and not v.deleted and ${newestReadable([type], caller, "v")}`,
          )
        : [];
    const holders = new Map(
      stored.flatMap((version) => marksOf(version).map((mark) => [mark, nameOf(version)])),
    );
    for (const { version, spot } of ofType) {
      const marks = [`values\n${JSON.stringify(version.properties)}`, ...marksOf(version)];
      const shared = marks.find((mark) => holders.has(mark));
      if (shared)
        doubts.push({
          ...spot,
          level: "WARNING",
          category: "likely duplicate",
          detail: `It has the same ${shared.slice(0, shared.indexOf("\n"))} as ${holders.get(shared)}.`,
        });
      for (const mark of marks) if (!holders.has(mark)) holders.set(mark, `row ${spot.row}`);
    }
  }
  return doubts;
}

function tableOf(caller: Caller, rows: Row[], labels: Labels): Preview["tables"] {
  return [...groupBy(rows, ({ plan }) => plan.type)].map(([type, ofType]) => {
    const shown = ofType
      .slice(0, ROWS_SHOWN)
      .map(({ version, spot }) => ({ spot, values: visibleProperties(type, caller, version) }));
    const columns = Object.entries(type.fields).filter(([name, field]) =>
      shown.some(({ values }) => displayText(field, values[name], labels)),
    );
    return {
      title: type.plural,
      total: ofType.length,
      columns: columns.map(([, { label }]) => label),
      rows: shown.map(({ spot, values }) => ({
        ...spot,
        cells: columns.map(([name, field]) =>
          shortened(displayText(field, values[name], labels), 120),
        ),
      })),
    };
  });
}

/** An edit of a released record opens a version for review, which is worth knowing beforehand. */
function stepOf(
  { workflow }: ItemType,
  before: Version | undefined,
  after: Version,
): ShownChange[] {
  if (!before || statusOf(before) === statusOf(after)) return [];
  const [old = "", now = ""] = [before, after].map(
    (version) => stateOf(workflow, statusOf(version)).label,
  );
  return [{ field: "status", label: "Status", old, new: now }];
}

export async function previewOf(
  site: Site,
  caller: Caller,
  plans: Plan[],
  records: SourceRecord[],
): Promise<Preview> {
  const all = plans.map((plan, index): Row => {
    const title = plan.type.titleOf(plan.after.properties, plan.after.accession) || plan.type.title;
    // Frames are remembered by id, which a new version does not have yet.
    return {
      plan,
      version: { ...plan.after, title, id: -1 - index },
      spot: records[plan.row]?.spot ?? { file: "" },
    };
  });
  const rows = all.filter(({ plan }) => plan.problems.length === 0 && plan.events.length > 0);
  const created = rows.filter(({ plan }) => !plan.before);
  const changed = rows.flatMap(({ plan: { type, before, changes }, version, spot }) =>
    [
      ...showChanges(type, changes, fieldFilter(type, caller, version)),
      ...stepOf(type, before, version),
    ].map((change) => ({
      type,
      change,
      version,
      spot,
    })),
  );
  const shown = changed.slice(0, CHANGES_SHOWN);
  const stored = await loadLabels(site, caller, [
    ...[...groupBy(created, ({ plan }) => plan.type)].flatMap(([{ fields }, ofType]) =>
      ofType.slice(0, ROWS_SHOWN).map(({ version }) => ({ fields, values: version.properties })),
    ),
    ...shown.flatMap(({ type, change }) => changedValues(type, [change])),
  ]);
  const fresh = all
    .filter(({ plan }) => !plan.before)
    .map(({ version, spot }) => [
      version.uuid,
      { label: `${version.title} (new, row ${spot.row})` },
    ]);
  const labels: Labels = { ...stored, ...Object.fromEntries(fresh) };
  const doubts = [
    ...(await findAudited(site, caller, all, rows)),
    ...(await findDuplicates(site, caller, rows)),
  ];
  return {
    tables: tableOf(caller, created, labels),
    changes: shown.map(({ type, change, version, spot }) => {
      const field = type.fields[change.field];
      const [old = "", now = ""] = [change.old, change.new].map((value) =>
        change.sealed
          ? "(not shown)"
          : shortened(field ? displayText(field, value, labels) : asText(value), 500),
      );
      return { ...spot, record: nameOf(version), field: change.label, old, new: now };
    }),
    changeCount: changed.length,
    doubts: doubts.slice(0, DOUBTS_KEPT),
    doubtCount: doubts.length,
  };
}
