// A dataset's archive as it stands: at once, or as a job.

import { sql } from "kysely";
import { own } from "#base/collections";
import { invalidField } from "#base/errors";
import { asList, type Json } from "#base/json";
import type { Caller } from "#core/access/caller";
import { all, sqlNot, toSql } from "#core/access/condition";
import { passes, readable } from "#core/access/policy";
import { member } from "#core/access/rules";
import { loadLatest, pathOf } from "#core/records/versions";
import type { Site } from "#core/site";
import type { Version } from "#core/types/version";
import type { JobKind } from "#features/jobs/job-kind";
import { startJob } from "#features/jobs/start-job";
import { readCitation } from "../citation";
import { readers, requireReader } from "../rules";
import { readableRecord } from "../scope";
import { type Export, FORMATS, packDataset } from "./archive";

export const ZIP = "application/zip";

async function exportOf(
  site: Site,
  reader: Caller,
  dataset: Version,
  format: Export["format"],
  onProgress?: Export["onProgress"],
) {
  requireReader(reader, dataset);
  const citation = await readCitation(site, dataset);
  return {
    name: `${dataset.accession}-${citation.day}-${format}.zip`,
    type: ZIP,
    parts: packDataset(site, {
      dataset,
      sight: readable(site.types.all, reader),
      format,
      citation,
      onProgress,
    }),
  };
}

export async function downloadArchive(site: Site, dataset: Version, caller: Caller) {
  const { parts, ...file } = await exportOf(site, caller, dataset, "dwca");
  return { ...file, text: parts };
}

/** The item ids of all that an export speaks of: the dataset's subjects, and those of its records. */
async function findSubjects(site: Site, reader: Caller, dataset: Version): Promise<number[]> {
  const { rows } = await sql<{ id: number }>`
    with held as (select item_id, subject_id from versions v where scope_id = ${dataset.item_id} and not deleted and ${readableRecord(site, reader)})
    select item_id as id from versions v
    where item_id in (select coalesce(subject_id, item_id) from held) and ${readableRecord(site, reader)}`.execute(
    site.db,
  );
  return rows.map(({ id }) => id);
}

async function isAnyHidden(site: Site, reader: Caller, itemIds: Json[]): Promise<boolean> {
  // What has been deleted stays known to its dataset's members.
  const forgiven = toSql(all([{ flag: "deleted" }, member()(reader)]), "v");
  const { rows } = await sql`
    select from versions v where item_id = any(${itemIds}::int[]) and ${sqlNot(forgiven)} and ${sqlNot(readableRecord(site, reader))} limit 1`.execute(
    site.db,
  );
  return rows.length > 0;
}

export const exportJob: JobKind = {
  name: "dataset-export",
  mayDownload: async (site, caller, { dataset, subjects }) =>
    passes(readers, caller, await loadLatest(site, Number(dataset))) &&
    !(await isAnyHidden(site, caller, asList(subjects))),
  async run(tx, caller, { input, onProgress }) {
    const format = input.format === "csv" ? "csv" : "dwca";
    const dataset = await loadLatest(tx, Number(input.dataset));
    const result = await exportOf(tx, caller, dataset, format, onProgress);
    const remember = { subjects: await findSubjects(tx, caller, dataset) };
    return { problems: [], log: ["The export is ready."], result, remember };
  },
};

export function startOnDataset(
  site: Site,
  caller: Caller,
  dataset: Version,
  kind: JobKind,
  subject: string,
  format?: string,
) {
  const input = { dataset: dataset.item_id, format: format ?? null };
  return startJob(site, caller, kind, {
    subject: `${subject} of ${dataset.title}`,
    startedFrom: pathOf(site, dataset),
    leadsTo: pathOf(site, dataset),
    input,
    files: [],
    checkOnly: false,
  });
}

export function startExport(
  site: Site,
  caller: Caller,
  dataset: Version,
  given: unknown,
): Promise<Version> {
  requireReader(caller, dataset);
  const format = typeof given === "object" ? "" : String(given || "dwca").toLowerCase();
  const title = own(FORMATS, format);
  if (!title)
    throw invalidField("format", `The format must be one of: ${Object.keys(FORMATS).join(", ")}`);
  return startOnDataset(site, caller, dataset, exportJob, title, format);
}
