import { z } from "zod";
import { FormatError } from "#base/errors";
import { isObject } from "#base/json";
import { count } from "#base/text";
import type { Caller } from "#core/access/caller";
import { loadLatest } from "#core/records/versions";
import type { Tx } from "#core/site";
import type { Version } from "#core/types/version";
import { refreshStatistics } from "#db/bulk";
import { isBibtex } from "#features/imports/records";
import { describeCounts } from "#features/imports/run-import";
import type { JobKind, JobOutcome } from "#features/jobs/job-kind";
import { requireEditor } from "../access/rules";
import { TRAIT } from "../shapes/names";
import type { TableKind } from "./columns";
import { importEvents, loadEvents } from "./events";
import { badRowsFile, describeAdditions, describeTable, type Repair, repairOf } from "./import-log";
import type { Mapping } from "./mapping";
import { importMeasurements } from "./measurements";
import { importMedia } from "./media";
import { importOccurrences } from "./occurrences";
import { importReferences } from "./references";
import { SharedLists } from "./shared-lists";
import { openSource, type Source } from "./source";
import { rejectStrayRows } from "./stray-rows";
import { type Run, TableRun } from "./table-run";
import { importTaxa } from "./taxa";
import { importTraits } from "./traits";

const MOST_PROBLEMS_KEPT = 10_000;

const importInput = z.object({
  dataset: z.number(),
  // Taken as it is, since a copy would lose a column that is headed __proto__.
  mapping: z.custom<Mapping>(isObject).optional(),
  skipBadRows: z.boolean(),
});

type Job = Parameters<JobKind["run"]>[2];

const IMPORTERS: Record<TableKind, (run: Run, table: TableRun) => Promise<void>> = {
  trait: importTraits,
  taxon: importTaxa,
  event: importEvents,
  occurrence: importOccurrences,
  measurement: importMeasurements,
  media: importMedia,
  other: (_run, table) =>
    table.importRows(table.rows, async () => () => ({
      changes: [],
      leftOut: "a dataset has no place for this table",
    })),
};

export function requireKnownTable({ tables }: Source): void {
  if (tables.every(({ kind }) => kind === "other"))
    throw new FormatError(
      "No column is mapped to a tag, an occurrence ID or a scientific name. Give the table Darwin Core headings, or a mapping",
    );
}

async function importTables(
  tx: Tx,
  caller: Caller,
  dataset: Version,
  job: Job,
): Promise<JobOutcome> {
  const [file = { name: "", bytes: Buffer.alloc(0) }] = job.files;
  const { mapping, skipBadRows } = importInput.parse(job.input);
  const lists = await new SharedLists(tx, caller).load();
  const isTrait = (heading: string) => lists.named(TRAIT, heading).length > 0;
  const source = await openSource(file, {
    limit: tx.settings.limits.importBytes,
    mapping,
    isTrait,
  });
  requireKnownTable(source);
  const progress = { stage: "", done: 0, total: 0, analysed: 0 };
  const run: Run = {
    tx,
    caller,
    dataset,
    lists,
    entries: source.entries,
    coreIds: new Map(),
    taxa: new Map(),
    events: new Map(),
    deposits: new Map(),
    created: new Map(),
    async advance(rows) {
      progress.done += rows;
      if (
        await refreshStatistics(
          tx.db,
          progress.done - progress.analysed,
          progress.done < progress.total ? 1 : 0.1,
        )
      )
        progress.analysed = progress.done;
      return job.onProgress(progress.stage, progress.done, progress.total);
    },
  };
  await loadEvents(run);
  const outcome: JobOutcome = { log: [], problems: [] };
  const repairs: Repair[] = [];
  // One table is in memory at a time, so each is read twice: first only to count its rows.
  for (const table of source.tables) progress.total += (await table.load()).length;
  await job.onProgress("Reading", 0, progress.total);
  for (const each of source.tables) {
    const table = new TableRun(run, each, await each.load());
    progress.stage = `${job.checkOnly ? "Checking" : "Importing"} ${each.file}`;
    rejectStrayRows(table);
    await IMPORTERS[each.kind](run, table);
    outcome.log.push(describeTable(table));
    outcome.problems.push(
      ...table.problems
        .sort((a, b) => (a.row ?? 0) - (b.row ?? 0))
        .slice(0, MOST_PROBLEMS_KEPT - outcome.problems.length),
    );
    if (table.bad.size > 0) repairs.push(repairOf(run, table));
    await job.onLog(outcome.log);
  }
  if (outcome.problems.length > 0 && !skipBadRows)
    return { ...outcome, result: badRowsFile(repairs) };
  const records = describeCounts(tx, Object.fromEntries(run.created));
  const log = [
    ...outcome.log,
    ...(records ? [`Records: ${records}.`] : []),
    ...describeAdditions(tx, lists.added, job.checkOnly),
  ];
  return { ...outcome, log, result: badRowsFile(repairs) };
}

function verdictOn({ problems }: JobOutcome, skips: boolean, checkOnly: boolean): string {
  if (problems.length === 0)
    return checkOnly ? "No problems were found. Ready to import." : "Imported.";
  if (!skips)
    return `Nothing was imported, because of ${count(problems.length, "problem")}. Correct the file, or choose to skip the bad rows.`;
  const rows = count(new Set(problems.map(({ file, row }) => `${file} ${row}`)).size, "bad row");
  return `${checkOnly ? "Ready to import" : "Imported"} all but ${problems.length < MOST_PROBLEMS_KEPT ? rows : "the bad rows"}.`;
}

export const importJob: JobKind = {
  name: "dataset-import",
  // Two at once into one dataset would each store the rows that they have in common.
  serial: true,
  async run(tx, caller, job) {
    const { dataset: id, skipBadRows } = importInput.parse(job.input);
    const dataset = await loadLatest(tx, id);
    const [file] = job.files;
    requireEditor(caller, dataset);
    try {
      const outcome = await (file && isBibtex(file.bytes)
        ? importReferences(tx, caller, dataset, file, job.checkOnly)
        : importTables(tx, caller, dataset, job));
      return {
        ...outcome,
        tolerated: skipBadRows,
        log: [verdictOn(outcome, skipBadRows, job.checkOnly), ...outcome.log],
      };
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      return {
        log: ["Nothing was imported, as the file cannot be read."],
        problems: [{ file: file?.name ?? "", message: error.message }],
      };
    }
  },
};
