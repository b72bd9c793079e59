// The views that only the types of the datasets catalogue have.

import { FormatError, invalidField, notFound } from "#base/errors";
import { textIn } from "#base/form-data";
import { readFrame } from "#core/frames/frames";
import { loadLatest } from "#core/records/versions";
import { readBoolean } from "#core/types/fields";
import type { Version } from "#core/types/version";
import { type Call, flag, readBody } from "#features/api/call";
import { filesIn, isMultipart, readForm } from "#features/api/multipart";
import { json, success } from "#features/api/replies";
import { about, type TypeViews, type View } from "#features/api/views";
import { accepted, created } from "#features/api/writes";
import { readJsonBody } from "#formats/json-body";
import { requireEditor } from "./access/rules";
import { startExport } from "./export/export-job";
import { previewImport, startDatasetImport } from "./import/start-import";
import { claimPerson } from "./lists/person-claims";
import { deleteRecords, moveRecords } from "./records/batches";
import { readCitation } from "./records/citation";
import { thumbnailOf } from "./records/media-file";
import { readSummary } from "./records/summary";
import { startRelease } from "./releases/release-job";
import { decideRequest } from "./requests/request-decisions";
import { DATASET, MEDIA, PERSON } from "./shapes/names";

function readUpload(call: Call, dataset: Version): Promise<FormData> {
  requireEditor(call.caller, dataset);
  return readForm(call, call.site.settings.limits.importBytes);
}

async function mappingIn({ site }: Call, form: FormData): Promise<unknown> {
  try {
    return await readJsonBody(textIn(form, "mapping") || "{}", {
      ...site.settings.limits,
      jsonDepth: 2,
    });
  } catch (error) {
    throw error instanceof FormatError
      ? invalidField("mapping", `The mapping must be JSON. ${error.message}`)
      : error;
  }
}

const batch =
  (work: typeof moveRecords): View =>
  async (call, dataset) =>
    success({ total: await work(call.site, call.caller, dataset, await readBody(call)) });

const datasetViews: TypeViews = {
  read: {
    async summary(call, dataset) {
      const summary = await readSummary(call.site, call.caller, dataset);
      return about(call, dataset, {
        ...summary,
        citation: (await readCitation(call.site, call.site.types.narrow(dataset, DATASET))).text,
      });
    },
  },
  write: {
    async preview(call, dataset) {
      return json(
        await previewImport(
          call.site,
          call.caller,
          dataset,
          await filesIn(await readUpload(call, dataset)),
        ),
      );
    },
    async import(call, dataset) {
      const form = await readUpload(call, dataset);
      const chosen = (name: string) => readBoolean(form.get(name)) ?? flag(call, name) ?? false;
      const request = {
        files: await filesIn(form),
        upload: textIn(form, "upload"),
        mapping: await mappingIn(call, form),
        skipBadRows: chosen("skip_bad_rows"),
        checkOnly: chosen("check_only"),
      };
      return accepted(call, await startDatasetImport(call.site, call.caller, dataset, request));
    },
    async export(call, dataset) {
      const { format } = isMultipart(call)
        ? Object.fromEntries(await readForm(call, call.site.settings.limits.bodyBytes))
        : await readBody(call);
      return accepted(call, await startExport(call.site, call.caller, dataset, format));
    },
    release: async (call, dataset) =>
      accepted(call, await startRelease(call.site, call.caller, dataset)),
    "move-records": batch(moveRecords),
    "delete-records": batch(deleteRecords),
  },
};

const mediaViews: TypeViews = {
  read: {
    async thumbnail({ site }, media) {
      const bytes = await thumbnailOf(site, site.types.narrow(media, MEDIA));
      if (!bytes) throw notFound("This file has no thumbnail.");
      return new Response(new Uint8Array(bytes), {
        headers: { "content-type": "image/webp", "cache-control": "private, max-age=60" },
      });
    },
  },
  write: {},
};

const requestViews: TypeViews = {
  read: {},
  write: {
    async decide(call, request) {
      const { site, caller } = call;
      await decideRequest(site, caller, request, await readBody(call));
      return success({
        "@graph": [
          await readFrame(site, caller, await loadLatest(site, request.item_id), "object"),
        ],
      });
    },
  },
};

const personViews: TypeViews = {
  read: {},
  write: {
    async claim(call, person) {
      const { site, caller } = call;
      const waiting = await claimPerson(site, caller, site.types.narrow(person, PERSON));
      return waiting ? created(call, waiting) : success();
    },
  },
};

export const views = {
  Dataset: datasetViews,
  Media: mediaViews,
  Person: personViews,
  BiocollectionRequest: requestViews,
};
