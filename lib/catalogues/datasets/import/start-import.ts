// Previewing a file, and starting its import.

import { sql } from "kysely";
import { z } from "zod";
import { own } from "#base/collections";
import { FormatError, invalidField } from "#base/errors";
import { asText, isObject } from "#base/json";
import { cleanText, quoted, storable } from "#base/text";
import { referenceTo } from "#base/urls";
import type { Caller } from "#core/access/caller";
import { cleanFileName } from "#core/files/intake";
import { readWholeFile, storeFile } from "#core/files/store";
import { findUpload, keepUpload, UPLOAD_PREFIX } from "#core/files/uploads";
import { pathOf } from "#core/records/versions";
import { inTransaction, type Site } from "#core/site";
import type { Version } from "#core/types/version";
import { isBibtex } from "#features/imports/records";
import type { JobFile } from "#features/jobs/job-kind";
import { startJob } from "#features/jobs/start-job";
import { apart } from "#formats/apart/readers";
import { requireEditor } from "../access/rules";
import { datasetUrls } from "../shapes/addresses";
import { TRAIT } from "../shapes/names";
import type { describeFile } from "./describe";
import { importJob } from "./import-job";
import { KEEP, type Mapping, TARGETS, TRAIT_TARGET } from "./mapping";
import { SharedLists } from "./shared-lists";

const UPLOAD_USE = "dataset import";

const describeApart = apart<typeof describeFile>(
  "#catalogues/datasets/import/describe",
  "describeFile",
);

async function describeTables(site: Site, caller: Caller, { name, bytes }: JobFile) {
  const lists = await new SharedLists(site, caller).load([TRAIT]);
  const limit = site.settings.limits.importBytes;
  return describeApart(bytes, name, limit, lists.names());
}

function theFile([file, second]: JobFile[]): JobFile {
  if (!file || second) throw invalidField("file", "Choose one file to import");
  if (file.bytes.length === 0) throw invalidField("file", "The file is empty");
  return { ...file, name: cleanFileName(file.name) || "file" };
}

/** Keeps the file for a few days under `upload`, so that it need not be sent again. */
export async function previewImport(
  site: Site,
  caller: Caller,
  dataset: Version,
  files: JobFile[],
) {
  requireEditor(caller, dataset);
  const file = theFile(files);
  const tables = isBibtex(file.bytes)
    ? []
    : await describeTables(site, caller, file).catch((error) => {
        throw error instanceof FormatError ? invalidField("file", error.message) : error;
      });
  const upload = await inTransaction(site, async (tx) => {
    const { id, sha256, size } = await storeFile(tx, [file.bytes]);
    return keepUpload(tx, UPLOAD_USE, id, {
      download: file.name,
      type: "application/octet-stream",
      sha256,
      size,
    });
  });
  return { upload, name: file.name, size: file.bytes.length, tables };
}

export type Preview = Awaited<ReturnType<typeof previewImport>>;

const keptFile = z.object({ download: z.string(), sha256: z.string() });

async function uploadedFile(site: Site, href: string): Promise<JobFile> {
  const upload = await findUpload(site, href.slice(UPLOAD_PREFIX.length));
  if (upload?.field !== UPLOAD_USE)
    throw invalidField("file", "The upload has expired; choose the file again");
  const { download, sha256 } = keptFile.parse(upload.description);
  return { name: download, bytes: await readWholeFile(site, sha256) };
}

function readMapping(given: unknown): Mapping {
  if (!isObject(given))
    throw invalidField("mapping", "The mapping must be a JSON object of targets by column heading");
  const entries = Object.entries(given).map(
    ([heading, target]) => [storable(heading), cleanText(asText(target))] as const,
  );
  for (const [heading, target] of entries) {
    if (
      target === KEEP ||
      own(TARGETS, target) ||
      (target.startsWith(TRAIT_TARGET) && target !== TRAIT_TARGET)
    )
      continue;
    throw invalidField(
      "mapping",
      `${quoted(heading)} must be mapped to ${KEEP}, to ${TRAIT_TARGET}NAME, or to one of: ${Object.keys(TARGETS).join(", ")}`,
    );
  }
  return Object.fromEntries(entries);
}

interface Request {
  files: JobFile[];
  /** From a preview, in place of a file. */
  upload?: string;
  mapping?: unknown;
  skipBadRows: boolean;
  checkOnly: boolean;
}

export async function startDatasetImport(
  site: Site,
  caller: Caller,
  dataset: Version,
  request: Request,
): Promise<Version> {
  requireEditor(caller, dataset);
  const mapping = readMapping(request.mapping ?? {});
  const file = request.upload ? await uploadedFile(site, request.upload) : theFile(request.files);
  return startJob(site, caller, importJob, {
    subject: `Import of ${file.name} into ${dataset.title}`,
    startedFrom: datasetUrls.import(referenceTo(dataset)),
    leadsTo: pathOf(site, dataset),
    input: { dataset: dataset.item_id, mapping, skipBadRows: request.skipBadRows },
    files: [file],
    checkOnly: request.checkOnly,
  });
}

/** As many as a drop-down list can usefully offer. */
const MOST_TRAITS = 300;

export async function listTraitNames({ db }: Site): Promise<string[]> {
  const rows = await db
    .selectFrom("versions as v")
    .innerJoin("contents as c", "c.version_id", "v.id")
    .select(sql<string>`c.properties ->> 'export_name'`.as("name"))
    .where("v.type", "=", TRAIT)
    .where("v.deleted", "=", false)
    .orderBy("v.id", "desc")
    .limit(MOST_TRAITS)
    .execute();
  return rows.map(({ name }) => name).sort((a, b) => a.localeCompare(b, "en"));
}
