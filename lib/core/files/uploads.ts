// A form sends its file ahead of the record, so that it is judged at once and survives a reload.

import { randomUUID } from "node:crypto";
import { FormatError, forbidden, notFound, Refusal } from "#base/errors";
import type { JsonObject } from "#base/json";
import { readAtMost } from "#base/streams";
import { isUuid } from "#base/text";
import { daysAgo } from "#db/conditions";
import type { Caller } from "../access/caller";
import { mayCreate } from "../access/policy";
import { rateLimit } from "../access/rate-limits";
import type { Tx } from "../site";
import { inTransaction, type Site } from "../site";
import { allFields } from "../types/shape";
import { inspectFile, keepFile, tooLarge } from "./intake";
import { kindOf } from "./kinds";
import { removeUnusedFiles } from "./store";

/** A little longer than a browser keeps a draft. */
const KEPT_DAYS = 8;
export const UPLOAD_PREFIX = "upload:";

interface Upload {
  type: string;
  field: string;
  fileName: string;
  body: AsyncIterable<Uint8Array> | null;
}

/** Keeps a stored file for a few days, for the use that `field` names. Gives the `href` that stands for it. */
export async function keepUpload(
  { db }: Tx,
  field: string,
  file_id: number,
  description: JsonObject,
): Promise<string> {
  const token = randomUUID();
  await db
    .insertInto("uploads")
    .values({ token, field, file_id, description: JSON.stringify(description) })
    .execute();
  return UPLOAD_PREFIX + token;
}

/** Gives the value for the form to put in the field. */
export async function stageUpload(site: Site, caller: Caller, upload: Upload): Promise<JsonObject> {
  const type = site.types.findConcrete(upload.type);
  const [, field] = allFields(type?.fields ?? {}).find(([name]) => name === upload.field) ?? [];
  if (!type || field?.kind !== "file") throw notFound("No such file field exists.");
  if (!caller.user && !mayCreate(type, caller)) throw forbidden("Sign in to upload this file.");
  if (!caller.user) await rateLimit(site, "anonymousWritesPerHour", caller.address).spend();
  const limit = kindOf(site, field).limit(site.settings);
  const bytes = await readAtMost(upload.body, limit);
  if (!bytes) throw new Refusal(413, tooLarge(limit).message);
  try {
    const inspected = await inspectFile(
      site,
      field,
      upload.field,
      {
        bytes,
        download: upload.fileName,
      },
      caller.user?.uuid ?? caller.address,
    );
    return await inTransaction(site, async (tx) => {
      const { id, description } = await keepFile(tx, field, upload.field, inspected);
      const href = await keepUpload(tx, `${field.accept} ${upload.field}`, id, description);
      return { ...description, href, remarks: inspected.remarks ?? [] };
    });
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const problems = error.message
      .split("\n")
      .map((message) => ({ path: upload.field.split("."), message }));
    throw new Refusal(422, error.message, { problems });
  }
}

/** The token is the only proof needed: nobody but the uploader has seen it. */
export async function findUpload({ db }: Site, token: string) {
  if (!isUuid(token)) return undefined;
  return db
    .selectFrom("uploads")
    .select(["field", "description"])
    .where("token", "=", token)
    .executeTakeFirst();
}

export async function forgetOldUploads(site: Site): Promise<void> {
  await site.db.deleteFrom("uploads").where("created_at", "<", daysAgo(KEPT_DAYS)).execute();
  await removeUnusedFiles(site);
}
