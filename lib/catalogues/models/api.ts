// The views that only a model has.

import { Readable } from "node:stream";
import { invalidField } from "#base/errors";
import { slicesOfBytes } from "#base/slices";
import { readCount } from "#core/search/query";
import { statusOf } from "#core/types/workflow";
import { readBody } from "#features/api/call";
import { downloadReply, streamOf, success } from "#features/api/replies";
import { about, type TypeViews, type View } from "#features/api/views";
import { readInput } from "#features/api/write-input";
import { answer, requireEditor } from "#features/api/writes";
import { compareRevisions } from "./comparison";
import { archiveOf, historyOf } from "./downloads";
import { readingOf } from "./model-file";
import { MODEL } from "./model-shape";
import { deleteRevision, listRevisions, restoreRevision, revisionOf } from "./revisions";
import { readSharing, share, transfer, unshare } from "./sharing";

const dealing =
  (work: typeof share): View =>
  async (call, model) => {
    await work(call.site, call.caller, model, await readBody(call));
    return success();
  };

const onRevision =
  (work: typeof deleteRevision): View =>
  async (call, model) => {
    const { revision = model.number } = await readBody(call);
    if (typeof revision !== "number" || !Number.isInteger(revision))
      throw invalidField("revision", "The revision must be a whole number");
    await work(call.site, call.caller, model, revision);
    return success();
  };

export const modelViews: TypeViews = {
  read: {
    contents: async (call, model) =>
      about(call, model, await readingOf(call.site, call.site.types.narrow(model, MODEL))),
    sharing: async (call, model) =>
      about(call, model, await readSharing(call.site, call.caller, model)),
    async revisions(call, model) {
      const revisions = (await listRevisions(call.site, call.caller, model)).map(
        ({ version, uploadedAt, ...rest }) => ({
          version: version.number,
          status: statusOf(version),
          uploaded_at: uploadedAt,
          ...rest,
        }),
      );
      return about(call, model, { revisions });
    },
    async compare(call, model) {
      const { searchParams } = call.url;
      const other = searchParams.get("with") ? readCount(searchParams, "with", 0) : undefined;
      return about(call, model, await compareRevisions(call.site, call.caller, model, other));
    },
    archive: async ({ site }, model) =>
      downloadReply(
        `${model.accession}.${model.number}.omex`,
        "application/zip",
        streamOf(await archiveOf(site, site.types.narrow(model, MODEL))),
      ),
    git: async ({ site, caller }, model) =>
      downloadReply(
        `${model.accession}.bundle`,
        "application/x-git-bundle",
        streamOf(Readable.from(slicesOfBytes(await historyOf(site, caller, model)))),
      ),
  },
  write: {
    async revise(call, model) {
      return answer(call, revisionOf(model, await readInput(call, requireEditor(call, model))));
    },
    share: dealing(share),
    unshare: dealing(unshare),
    transfer: dealing(transfer),
    "delete-revision": onRevision(deleteRevision),
    "restore-revision": onRevision(restoreRevision),
  },
};
