// The routes for other programs: pipelines, archives, and readers of released data.

import { randomUUID } from "node:crypto";
import { z } from "zod";
import {
  claimEntries,
  MOST_CLAIMED,
  requireRole,
  streamClaimed,
} from "#catalogues/sequences/processing/claims";
import { submitExternalMetadata, submitProcessed } from "#catalogues/sequences/processing/external";
import { text } from "#catalogues/sequences/processing/wire-checks";
import { openReleased, releasedTag } from "#catalogues/sequences/public/released";
import { unchanged } from "#features/api/replies";
import {
  type OrganismHandler,
  one,
  parseParameters,
  readParameters,
  streamBody,
  whole,
} from "./input";
import { ndjsonReply, noContent } from "./replies";

/** Only an empty answer has this tag, so a pipeline that sends it back can never miss work. */
const IDLE = '"idle"';

const pipelineVersion = one(whole(1));

export const PIPELINE_ROUTES: Record<string, OrganismHandler> = {
  async "POST /extract-unprocessed-data"(call, organism) {
    const { site, caller, request } = call;
    requireRole(caller, "preprocessing_pipeline");
    const asked = await readParameters(call, {
      pipelineVersion,
      numberOfSequenceEntries: one(whole(0, MOST_CLAIMED)),
    });
    const ids = await claimEntries(
      site,
      caller,
      organism,
      asked.pipelineVersion,
      asked.numberOfSequenceEntries,
    );
    const etag = ids.length > 0 ? `"${randomUUID()}"` : IDLE;
    return (
      unchanged(request, { etag }) ??
      ndjsonReply({ batches: streamClaimed(site, ids), total: ids.length }, { etag })
    );
  },

  async "POST /submit-processed-data"(call, organism) {
    const asked = parseParameters({ pipelineVersion }, call.url.searchParams);
    await submitProcessed(
      call.site,
      call.caller,
      organism,
      asked.pipelineVersion,
      streamBody(call),
    );
    return noContent();
  },

  async "POST /submit-external-metadata"(call, organism) {
    const asked = parseParameters({ externalMetadataUpdater: one(text) }, call.url.searchParams);
    await submitExternalMetadata(
      call.site,
      call.caller,
      organism,
      asked.externalMetadataUpdater,
      streamBody(call),
    );
    return noContent();
  },
};

export const RELEASED_ROUTES: Record<string, OrganismHandler> = {
  async "GET /get-released-data"(call, organism) {
    const { compression } = await readParameters(call, {
      compression: one(z.literal("zstd").optional()),
    });
    const etag = `"${await releasedTag(call.site, organism)}"`;
    return (
      unchanged(call.request, { etag }) ??
      ndjsonReply(await openReleased(call.site, organism), { compression, etag })
    );
  },
};
