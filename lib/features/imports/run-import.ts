// An import: all of its records through the write path at once, or none of them.

import { groupBy, own, unique } from "#base/collections";
import { type Problem, Refusal } from "#base/errors";
import { isObject, type JsonObject } from "#base/json";
import { count, inSentence, quoted } from "#base/text";
import type { Caller } from "#core/access/caller";
import { mayCreate } from "#core/access/policy";
import { schemaVersionOf, tagOf, upgradeProperties } from "#core/records/versions";
import type { Site } from "#core/site";
import type { Change, Creation, Progress, Written } from "#core/types/change";
import { unknownField } from "#core/types/check";
import type { Version } from "#core/types/version";
import { IDENTITY } from "#core/write/identity";
import { isCalculated } from "#core/write/merge-input";
import { writeAll } from "#core/write/write";
import { refreshStatistics } from "#db/bulk";
import { linkToNamesakes } from "./absent-words";
import { VERSION_TAG } from "./editable-cells";
import { type Preview, previewOf } from "./preview";
import {
  type Finding,
  readRecords,
  type SourceFile,
  type SourceRecord,
  type Spot,
} from "./records";
import { findTargets, staleMessage, type Target, updateReader } from "./updates";

export interface ImportOptions {
  checkOnly?: boolean;
  /** Drops unknown properties, attachments with no file and links to absent items, and reports each. */
  lenient?: boolean;
  /** A row that names an existing record changes it. */
  update?: boolean;
  /** Also works out what would be stored. */
  preview?: boolean;
  /** Reads a file that a record names as its attachment, if there is one. */
  findFile?(name: string): Promise<Buffer | undefined>;
  onProgress?: Progress;
}

export type Outcome = { spot: Spot; version: Version; result: "created" | "changed" | "unchanged" };

export type ImportReport = {
  /** How many records each type has, by its name. They are stored only if there are no problems. */
  counts: Record<string, number>;
  problems: Finding[];
  dropped: Finding[];
  /** What became, or would become, of each row. Empty if there are problems. */
  outcomes: Outcome[];
  preview?: Preview;
};

function findingOf(
  { spot, columns, cellOf, input }: SourceRecord,
  { path, message }: Problem,
): Finding {
  const [field = "", ...deeper] = path.map(String);
  const inner = deeper.filter((key) => !/^\d+$/.test(key));
  const written = cellOf ? cellOf(field) : own(input, field);
  const mendable = field && inner.length === 0 && typeof written !== "object";
  return {
    ...spot,
    column: field ? [own(columns, field) ?? field, ...inner].join(".") : undefined,
    message,
    ...(mendable && { value: String(written ?? "") }),
  };
}

function withCurrentSchema({ type, input }: SourceRecord): SourceRecord["input"] {
  const from = Number(input.schema_version);
  if (!isObject(input) || !Number.isInteger(from) || from < 1 || from >= schemaVersionOf(type))
    return { ...input };
  return { ...upgradeProperties(type, input, from), schema_version: schemaVersionOf(type) };
}

async function toCreation(
  record: SourceRecord,
  report: ImportReport,
  misnamed: Set<string>,
  { lenient, findFile }: ImportOptions,
): Promise<Creation> {
  const { type } = record;
  const input = withCurrentSchema(record);
  const excused = [...(record.excused ?? [])];
  const setAside = (name: string, message: string, list: Finding[]) => {
    const { value, ...finding } = findingOf(record, { path: [name], message });
    // No other value would mend a column that is no field.
    list.push(own(type.fields, name) ? { ...finding, value } : finding);
    excused.push(name);
    delete input[name];
  };
  for (const [name, value] of Object.entries(input)) {
    const field = own(type.fields, name);
    if (lenient && !IDENTITY.includes(name) && (!field || isCalculated(type, name))) {
      setAside(name, `${type.plural} have no such property to set`, report.dropped);
    } else if (!field && !IDENTITY.includes(name) && !isCalculated(type, name)) {
      // A misnamed column is one problem, not one for each row.
      const key = `${record.spot.file}\n${name}`;
      setAside(
        name,
        unknownField(type.fields, name).message,
        misnamed.has(key) ? [] : report.problems,
      );
      misnamed.add(key);
    } else if (field?.kind === "file" && typeof value === "string" && value) {
      const bytes = await findFile?.(value);
      if (bytes)
        input[name] = {
          download: value,
          href: `data:;base64,${bytes.toString("base64")}`,
        } satisfies JsonObject;
      else
        setAside(
          name,
          `The file ${quoted(value)} is not among those given`,
          lenient ? report.dropped : report.problems,
        );
    }
  }
  return { type: type.name, input, excused };
}

function checkWhole(
  site: Site,
  caller: Caller,
  records: SourceRecord[],
  targets: Target[],
): Finding[] {
  const { importRecords } = site.settings.limits;
  const refused = [
    ...groupBy(
      records.filter((_, index) => !targets[index]),
      ({ type }) => type,
    ),
  ].filter(([type]) => !mayCreate(type, caller));
  const problems = refused.map(([type, [first]]) => ({
    file: first?.spot.file ?? "",
    message: `You may not create ${inSentence(type.plural)}`,
  }));
  const past = records[importRecords];
  return past
    ? [
        {
          ...past.spot,
          message: `One import can hold at most ${count(importRecords, "record")}. Split it here`,
        },
      ]
    : problems;
}

const inFileOrder = (findings: Finding[]) =>
  findings.sort((a, b) => a.file.localeCompare(b.file, "en") || (a.row ?? 0) - (b.row ?? 0));

const DOWNLOADED =
  "These rows were downloaded for editing. Import them as an update, so that they change their records";

const sameSpot = ({ file, row }: Spot, column?: string) => [file, row, column].join("\n");

/** One change for each row that has a record to be, and the rows in the same order. */
async function toChanges(
  site: Site,
  caller: Caller,
  all: SourceRecord[],
  targets: Target[],
  report: ImportReport,
  options: ImportOptions,
) {
  const readUpdate = await updateReader(
    site,
    caller,
    targets.flatMap((target) => (target && "version" in target ? target.version : [])),
  );
  const rows: { record: SourceRecord; change: Change; stale?: Version }[] = [];
  const [misnamed, unread] = [new Set<string>(), new Set<string>()];
  for (const [index, record] of all.entries()) {
    const target = targets[index];
    if (!target && !options.update && VERSION_TAG in record.input) {
      report.problems = [{ file: record.spot.file, message: DOWNLOADED }];
      return [];
    }
    if (!target) {
      const { [VERSION_TAG]: _, ...input } = record.input;
      rows.push({
        record,
        change: await toCreation(
          options.update ? { ...record, input } : record,
          report,
          misnamed,
          options,
        ),
      });
    } else if ("mistake" in target)
      report.problems.push(findingOf(record, { path: [target.field], message: target.mistake }));
    else {
      const { input: asked, untouched, stale } = readUpdate(record, target);
      for (const name of untouched)
        if (record.excused?.includes(name))
          unread.add(sameSpot(record.spot, record.columns?.[name]));
      const { input } = await toCreation({ ...record, input: asked }, report, misnamed, options);
      const change = { itemId: target.version.item_id, input, expect: tagOf(target.version) };
      rows.push({ record, change, stale: stale ? target.version : undefined });
    }
  }
  if (unread.size > 0)
    report.problems = report.problems.filter(
      (problem) => !unread.has(sameSpot(problem, problem.column)),
    );
  return rows;
}

const tally = (typeNames: string[]): ImportReport["counts"] =>
  Object.fromEntries([...groupBy(typeNames, String)].map(([name, own]) => [name, own.length]));

const resultOf = ({ before, after }: Written) =>
  !before ? "created" : before === after ? "unchanged" : "changed";

export async function runImport(
  site: Site,
  caller: Caller,
  files: SourceFile[],
  options: ImportOptions = {},
): Promise<ImportReport> {
  const readings = [];
  for (const file of files) readings.push(await readRecords(site, file));
  const records = readings.flatMap((reading) => reading.records);
  await linkToNamesakes(site, caller, records);
  const counts = tally(records.map(({ type }) => type.name));
  const within = records.length <= site.settings.limits.importRecords;
  const targets = options.update && within ? await findTargets(site, caller, records) : [];
  const report: ImportReport = {
    counts,
    problems: [
      ...readings.flatMap(({ problems }) => problems),
      ...checkWhole(site, caller, records, targets),
    ],
    dropped: [],
    outcomes: [],
  };
  if (records.length === 0 && report.problems.length === 0)
    report.problems.push({
      file: unique(files.map(({ name }) => name)).join(", "),
      message: "There are no records",
    });
  // With a whole file unread, every link into it would be reported as well.
  if (report.problems.some(({ column }) => !column)) return report;

  await options.onProgress?.("Checking", 0, records.length);
  const rows = await toChanges(site, caller, records, targets, report, options);
  const locate = (problem: Problem) => {
    const record = rows[problem.row ?? -1]?.record;
    return record ? findingOf(record, problem) : { file: "", message: problem.message };
  };
  const checkOnly = options.checkOnly || report.problems.length > 0;
  try {
    const written = await writeAll(
      site,
      caller,
      rows.map(({ change }) => change),
      {
        importing: true,
        checkOnly,
        onAbsentLink: options.lenient
          ? (problem) => report.dropped.push(locate(problem))
          : undefined,
        onProgress: options.onProgress,
        async onJudged(plans, tx) {
          // A row that agrees with its record overwrites nothing, however old it is.
          for (const [index, { stale }] of rows.entries())
            if (stale && plans[index]?.events.length)
              plans[index].problems.push({ path: [VERSION_TAG], message: staleMessage(stale) });
          if (options.preview)
            report.preview = await previewOf(
              tx,
              caller,
              plans,
              rows.map(({ record }) => record),
            );
        },
      },
    );
    if (!checkOnly) await refreshStatistics(site.db, rows.length);
    if (report.problems.length === 0)
      report.outcomes = written.map((one, index) => ({
        spot: rows[index]?.record.spot ?? { file: "" },
        version: one.after,
        result: resultOf(one),
      }));
  } catch (error) {
    if (!(error instanceof Refusal) || error.problems.length === 0) throw error;
    report.problems = [...report.problems, ...error.problems.map(locate)];
  }
  return {
    ...report,
    problems: inFileOrder(report.problems),
    dropped: inFileOrder(report.dropped),
  };
}

/** Completes "Imported …". */
export function describeOutcomes(site: Site, { outcomes }: ImportReport): string {
  const by = groupBy(outcomes, ({ result }) => result);
  const records = (some: Outcome[]) =>
    describeCounts(site, tally(some.map(({ version }) => version.type)));
  const [created, changed, same] = [by.get("created"), by.get("changed"), by.get("unchanged")];
  const taken = [created && records(created), changed && `changes to ${records(changed)}`]
    .filter(Boolean)
    .join(", and ");
  return (
    (taken || "nothing") +
    (same ? `; ${count(same.length, "row changes", "rows change")} nothing` : "")
  );
}

export function describeCounts({ types }: Site, counts: ImportReport["counts"]): string {
  return Object.entries(counts)
    .map(([name, amount]) =>
      count(amount, inSentence(types.get(name).title), inSentence(types.get(name).plural)),
    )
    .join(", ");
}
