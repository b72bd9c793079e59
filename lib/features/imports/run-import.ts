// An import: all of its records through the write path at once, or none of them.

import { groupBy, own, unique } from "#base/collections";
import { type Problem, Refusal } from "#base/errors";
import { isObject, type JsonObject } from "#base/json";
import { count, inSentence, quoted } from "#base/text";
import type { Caller } from "#core/access/caller";
import { mayCreate } from "#core/access/policy";
import { schemaVersionOf, upgradeProperties } from "#core/records/versions";
import type { Site } from "#core/site";
import type { Creation, Progress } from "#core/types/change";
import { unknownField } from "#core/types/check";
import { IDENTITY } from "#core/write/identity";
import { isCalculated } from "#core/write/merge-input";
import { writeAll } from "#core/write/write";
import { refreshStatistics } from "#db/bulk";
import { linkToNamesakes } from "./absent-words";
import { type Finding, readRecords, type SourceFile, type SourceRecord } from "./records";

export interface ImportOptions {
  checkOnly?: boolean;
  /** Drops unknown properties, attachments with no file and links to absent items, and reports each. */
  lenient?: boolean;
  /** Reads a file that a record names as its attachment, if there is one. */
  findFile?(name: string): Promise<Buffer | undefined>;
  onProgress?: Progress;
}

export type ImportReport = {
  /** How many records each type has, by its name. They are stored only if there are no problems. */
  counts: Record<string, number>;
  problems: Finding[];
  dropped: Finding[];
};

function findingOf({ spot, columns }: SourceRecord, { path, message }: Problem): Finding {
  const [field, ...deeper] = path.map(String);
  const inner = deeper.filter((key) => !/^\d+$/.test(key));
  return { ...spot, column: field && [own(columns, field) ?? field, ...inner].join("."), message };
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
    list.push(findingOf(record, { path: [name], message }));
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

function checkWhole(site: Site, caller: Caller, records: SourceRecord[]): Finding[] {
  const { importRecords } = site.settings.limits;
  const refused = [...groupBy(records, ({ type }) => type)].filter(
    ([type]) => !mayCreate(type, caller),
  );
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
  const counts = Object.fromEntries(
    [...groupBy(records, ({ type }) => type.name)].map(([name, own]) => [name, own.length]),
  );
  const report: ImportReport = {
    counts,
    problems: [
      ...readings.flatMap(({ problems }) => problems),
      ...checkWhole(site, caller, records),
    ],
    dropped: [],
  };
  if (records.length === 0 && report.problems.length === 0)
    report.problems.push({
      file: unique(files.map(({ name }) => name)).join(", "),
      message: "There are no records",
    });
  // With a whole file unread, every link into it would be reported as well.
  if (report.problems.some(({ column }) => !column)) return report;

  await options.onProgress?.("Checking", 0, records.length);
  const changes: Creation[] = [];
  const misnamed = new Set<string>();
  for (const record of records) changes.push(await toCreation(record, report, misnamed, options));
  const locate = (problem: Problem) => {
    const record = records[problem.row ?? -1];
    return record ? findingOf(record, problem) : { file: "", message: problem.message };
  };
  const checkOnly = options.checkOnly || report.problems.length > 0;
  const onAbsentLink = options.lenient
    ? (problem: Problem) => report.dropped.push(locate(problem))
    : undefined;
  try {
    await writeAll(site, caller, changes, {
      importing: true,
      checkOnly,
      onAbsentLink,
      onProgress: options.onProgress,
    });
    if (!checkOnly) await refreshStatistics(site.db, changes.length);
  } catch (error) {
    if (!(error instanceof Refusal) || error.problems.length === 0) throw error;
    report.problems = [...report.problems, ...error.problems.map(locate)];
  }
  return { counts, problems: inFileOrder(report.problems), dropped: inFileOrder(report.dropped) };
}

export function describeCounts({ types }: Site, counts: ImportReport["counts"]): string {
  return Object.entries(counts)
    .map(([name, amount]) =>
      count(amount, inSentence(types.get(name).title), inSentence(types.get(name).plural)),
    )
    .join(", ");
}
