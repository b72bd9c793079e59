// File fields in a write. `href` is a data: URI, an upload's token, or the stored one, sent back.

import { sql } from "kysely";
import { FormatError, forbidden, notFound } from "#base/errors";
import { asObjects, asText, isObject, type Json, type JsonObject, valuesAt } from "#base/json";
import { inSentence } from "#base/text";
import { oneOf } from "#db/conditions";
import type { Caller } from "../access/caller";
import { mayDownload, visibleProperties } from "../access/policy";
import type { Site, Tx } from "../site";
import type { Plan, WriteOptions } from "../types/change";
import type { Version } from "../types/version";
import { findValues, mapValues, type Place } from "../types/walk";
import { stateOf } from "../types/workflow";
import { inspectFile, keepFile } from "./intake";
import { kindOf } from "./kinds";
import { findUpload, UPLOAD_PREFIX } from "./uploads";

function decodeDataUri(href: string) {
  const header = /^data:([^;,]*)(?:;[^;,]*)*;base64,/.exec(href.slice(0, 500));
  if (!header)
    throw new FormatError(
      "href must be a base64 data: URI, or the href of the file already attached",
    );
  const base64 = href.slice(header[0].length);
  if (/[^\w+/=\s-]/.test(base64)) throw new FormatError("The data: URI is not valid base64");
  return { type: header[1], bytes: Buffer.from(base64, "base64") };
}

async function resolveFile(
  tx: Tx,
  plan: Plan,
  value: JsonObject,
  { field, name }: Place,
  { importing }: WriteOptions,
): Promise<Json> {
  const href = asText(value.href);
  const kept = asObjects(valuesAt(plan.before?.properties, name)).find(
    (stored) => stored.href === href,
  );
  if (kept) return kept;
  if (href.startsWith(UPLOAD_PREFIX)) {
    const upload = await findUpload(tx, href.slice(UPLOAD_PREFIX.length));
    if (upload?.field !== `${field.accept} ${name}`)
      throw new FormatError("The upload has expired; choose the file again");
    return upload.description;
  }
  if (kindOf(tx, field).slow && !importing)
    throw new FormatError(`Send this file as multipart/form-data, in a part named ${name}`);
  const { type, bytes } = decodeDataUri(href);
  const stated = {
    download: asText(value.download),
    type: asText(value.type) || type,
    md5sum: asText(value.md5sum),
  };
  return (await keepFile(tx, field, name, await inspectFile(tx, field, name, { ...stated, bytes })))
    .description;
}

export async function resolveFiles(tx: Tx, plans: Plan[], options: WriteOptions): Promise<void> {
  for (const plan of plans) {
    const resolved = new Map<Json, Json>();
    for (const { value, ...place } of findValues(plan.type.fields, plan.after.properties, "file")) {
      try {
        if (isObject(value))
          resolved.set(value, await resolveFile(tx, plan, value, place, options));
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        plan.problems.push({ path: place.path, message: error.message });
      }
    }
    if (resolved.size === 0) continue;
    plan.after.properties = mapValues(
      plan.type.fields,
      plan.after.properties,
      "file",
      (value) => resolved.get(value) ?? value,
    );
  }
}

/** Ties files to their versions, which is what keeps them from being cleared away. */
export async function attachFiles(
  { db, types }: Tx,
  versions: Version[],
  replaced: number[],
): Promise<void> {
  if (replaced.length > 0)
    await db.deleteFrom("version_files").where("version_id", "=", oneOf(replaced)).execute();
  const files = versions.flatMap(({ id, type, properties }) =>
    findValues(types.get(type).fields, properties, "file").map(({ value }) => ({
      id,
      sha256: valuesAt(value, "sha256")[0],
    })),
  );
  if (files.length === 0) return;
  await sql`
    insert into version_files
    select distinct version_id, files.id
    from unnest(${files.map(({ id }) => id)}::int[], ${files.map(({ sha256 }) => sha256)}::text[]) given (version_id, sha256)
    join files using (sha256)`.execute(db);
}

/** A file of a version that the caller may read. Without a field's name, its first. */
export function findAttachment(
  site: Site,
  caller: Caller,
  version: Version,
  fieldName?: string,
  fileName?: string,
): JsonObject {
  const type = site.types.get(version.type);
  if (!mayDownload(type, caller, version))
    throw forbidden(
      `This ${inSentence(type.title)} is ${inSentence(stateOf(type.workflow, version.status).label)}, and its files are not offered.`,
    );
  const order = Object.keys(type.fields);
  const files = findValues(type.fields, visibleProperties(type, caller, version), "file")
    .filter(({ name }) => !fieldName || name === fieldName)
    .sort((a, b) => order.indexOf(String(a.path[0])) - order.indexOf(String(b.path[0])))
    .flatMap(({ value }) => asObjects(value));
  const file = files.find(({ download }) => !fileName || download === fileName);
  if (!file) throw notFound("This record has no such file.");
  return file;
}
