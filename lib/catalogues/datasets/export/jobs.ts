// The three ways to a dataset's archive: at once, as a job, and frozen as a release.

import { sql } from "kysely";
import { type Caller, VISITOR } from "#core/access/caller";
import { among, any, type Condition, negated, toSql } from "#core/access/condition";
import { passes, readable } from "#core/access/policy";
import { allOf, anyOf } from "#core/access/rules";
import { own } from "#core/collections";
import { invalidField, Refusal } from "#core/errors";
import { storeFile } from "#core/files/store";
import { keepUpload } from "#core/files/uploads";
import { type JobKind, startJob } from "#core/jobs/user-jobs";
import type { Site } from "#core/site";
import { loadLatest, pathOf, type Version } from "#core/store/versions";
import { write } from "#core/store/write";
import { count } from "#core/text";
import { isSame } from "#core/types/json";
import { readCitation } from "../citation";
import { RELEASE } from "../names";
import { admit, audienceOf, loadReleases } from "../releases";
import {
  onBehalfOf,
  readers,
  readsSubject,
  requireManager,
  requireReader,
  subjectReaders,
} from "../rules";
import { type Export, FORMATS, packDataset } from "./archive";

const ZIP = "application/zip";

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

export const exportJob: JobKind = {
  name: "dataset-export",
  mayDownload: async (site, caller, { dataset }) =>
    passes(readers, caller, await loadLatest(site, Number(dataset))),
  async run(tx, caller, { input, onProgress }) {
    const format = input.format === "csv" ? "csv" : "dwca";
    const result = await exportOf(
      tx,
      caller,
      await loadLatest(tx, Number(input.dataset)),
      format,
      onProgress,
    );
    return { problems: [], log: ["The export is ready."], result };
  },
};

/** Every reader of the dataset may get a release, so it holds nothing that only some of them may see. */
function sightOfEveryReader({ types }: Site, dataset: Version): Condition {
  const inDataset = () => among("scope_id", [dataset.item_id]);
  const own = allOf(inDataset, readsSubject(anyOf(inDataset, subjectReaders)));
  return any([own(VISITOR), readable(types.all, VISITOR)]);
}

async function describeLeftOut(site: Site, dataset: Version): Promise<string[]> {
  const { rows } = await sql<{ count: number }>`
    select count(*) from versions v where scope_id = ${dataset.item_id} and subject_id is not null and not deleted
    and ${toSql(negated(sightOfEveryReader(site, dataset)), "v")}`.execute(site.db);
  return rows
    .filter((row) => row.count > 0)
    .map(
      (row) =>
        `It leaves out ${count(row.count, "record")} about what other datasets have restricted or deleted.`,
    );
}

export const releaseJob: JobKind = {
  name: "dataset-release",
  serial: true,
  async run(tx, caller, { input, onProgress }) {
    const dataset = await loadLatest(tx, Number(input.dataset));
    requireManager(caller, dataset);
    const number =
      Math.max(
        0,
        ...(await loadReleases(tx, dataset)).map(({ properties }) => Number(properties.number)),
      ) + 1;
    const citation = await readCitation(tx, dataset, number);
    const { id, sha256, size } = await storeFile(
      tx,
      packDataset(tx, {
        dataset,
        sight: sightOfEveryReader(tx, dataset),
        format: "dwca",
        citation,
        onProgress,
      }),
    );
    const download = `${dataset.accession}-release-${number}.zip`;
    const href = await keepUpload(tx, "document file", id, {
      download,
      type: ZIP,
      sha256,
      size,
      href: `@@download/file/${download}`,
    });
    const values = {
      dataset: dataset.uuid,
      number,
      name: `${dataset.title}, release ${number}`,
      citation: citation.text,
      file: { href },
    };
    const { after } = await write(tx, onBehalfOf(caller), { type: RELEASE, input: values });
    // Packing takes a while, and the dataset is not locked meanwhile.
    const since = await loadLatest(tx, dataset.item_id);
    if (!isSame((await readCitation(tx, since, number)).authors, citation.authors))
      throw new Refusal(409, "The dataset's authors changed while it was being frozen. Try again.");
    await admit(
      tx,
      after,
      audienceOf(dataset).filter((holder) => audienceOf(since).includes(holder)),
    );
    return {
      problems: [],
      log: [
        `Release ${number} is frozen. It is on the dataset's page.`,
        ...(await describeLeftOut(tx, dataset)),
      ],
    };
  },
};

function start(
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
  return start(site, caller, dataset, exportJob, title, format);
}

export function startRelease(site: Site, caller: Caller, dataset: Version): Promise<Version> {
  requireManager(caller, dataset);
  return start(site, caller, dataset, releaseJob, "Release");
}
