// A dataset's archive as it stands: at once, or as a job.

import { z } from "zod";
import { own } from "#base/collections";
import { invalidField } from "#base/errors";
import type { Caller } from "#core/access/caller";
import { all, sqlNot, toSql } from "#core/access/condition";
import { passes, readable } from "#core/access/policy";
import { member } from "#core/access/rules";
import { loadLatest, pathOf } from "#core/records/versions";
import type { Site } from "#core/site";
import type { VersionOf } from "#core/types/values";
import type { Version } from "#core/types/version";
import { oneOf } from "#db/conditions";
import type { JobKind } from "#features/jobs/job-kind";
import { startJob } from "#features/jobs/start-job";
import { readers, requireReader } from "../access/rules";
import { readableRecord } from "../access/scope";
import { readCitation } from "../records/citation";
import { DATASET } from "../shapes/names";
import { type Export, FORMATS, packDataset } from "./archive";

export const ZIP = "application/zip";

/** What `startOnDataset` gives a job, and what an export adds once it has run. */
export const jobInput = z.object({
  dataset: z.number(),
  format: z.string().nullish(),
  subjects: z.array(z.number()).default([]),
});

export const loadDataset = async (site: Site, itemId: number) =>
  site.types.narrow(await loadLatest(site, itemId), DATASET);

async function exportOf(
  site: Site,
  reader: Caller,
  dataset: VersionOf<"Dataset">,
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

export async function downloadArchive(site: Site, dataset: VersionOf<"Dataset">, caller: Caller) {
  const { parts, ...file } = await exportOf(site, caller, dataset, "dwca");
  return { ...file, text: parts };
}

/** The item ids of all that an export speaks of: the dataset's subjects, and those of its records. */
async function findSubjects(site: Site, reader: Caller, dataset: Version): Promise<number[]> {
  const seen = site.db.selectFrom("versions as v").where(readableRecord(site, reader));
  const spokenOf = seen
    .select(({ fn }) => fn.coalesce("subject_id", "item_id").as("id"))
    .where("scope_id", "=", dataset.item_id)
    .where("deleted", "=", false);
  const rows = await seen.select("item_id").where("item_id", "in", spokenOf).execute();
  return rows.map(({ item_id }) => item_id);
}

async function isAnyHidden(site: Site, reader: Caller, itemIds: number[]): Promise<boolean> {
  // What has been deleted stays known to its dataset's members.
  const forgiven = toSql(all([{ flag: "deleted" }, member()(reader)]), "v");
  const rows = await site.db
    .selectFrom("versions as v")
    .select("id")
    .where("item_id", "=", oneOf(itemIds))
    .where(sqlNot(forgiven))
    .where(sqlNot(readableRecord(site, reader)))
    .limit(1)
    .execute();
  return rows.length > 0;
}

export const exportJob: JobKind = {
  name: "dataset-export",
  async mayDownload(site, caller, input) {
    const { dataset, subjects } = jobInput.parse(input);
    return (
      passes(readers, caller, await loadLatest(site, dataset)) &&
      !(await isAnyHidden(site, caller, subjects))
    );
  },
  async run(tx, caller, { input, onProgress }) {
    const asked = jobInput.parse(input);
    const format = asked.format === "csv" ? "csv" : "dwca";
    const dataset = await loadDataset(tx, asked.dataset);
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
