// Decides whether bytes may be a file field's value, and stores them.
import { sql } from "kysely";
import { FormatError } from "#base/errors";
import { asList, type Json, type JsonObject } from "#base/json";
import { digestOf, jsonBytes } from "#base/slices";
import { cleanText, fileSize } from "#base/text";
import type { Site, Tx } from "../site";
import type { Field } from "../types/shape";
import { type Inspected, kindOf } from "./kinds";
import { storeFile } from "./store";

export interface Incoming {
  bytes: Buffer;
  /** What the sender says of it. */
  download?: string;
  type?: string;
  md5sum?: string;
}

const LONGEST_NAME = 200;

export const tooLarge = (limit: number) =>
  new FormatError(`The file is larger than the limit of ${fileSize(limit)}`);

const md5 = (bytes: Buffer) => digestOf("md5", bytes);

/** A long name loses its start, so that it keeps its extension. */
export const cleanFileName = (name: string) =>
  cleanText(name)
    .replace(/^.*[/\\]/s, "")
    .replace(/\p{Cc}/gu, "")
    .slice(-LONGEST_NAME)
    .toWellFormed();

/** Throws a `FormatError` if the file will not do. */
export async function inspectFile(
  site: Site,
  field: Field,
  name: string,
  incoming: Incoming,
  sender?: string,
): Promise<Inspected> {
  const kind = kindOf(site, field);
  const { bytes, type, md5sum } = incoming;
  if (bytes.length === 0) throw new FormatError("The file is empty");
  if (bytes.length > kind.limit(site.settings)) throw tooLarge(kind.limit(site.settings));
  if (md5sum && md5sum.toLowerCase() !== (await md5(bytes)))
    throw new FormatError("The file does not match its md5sum");
  return kind.inspect(
    site,
    { bytes, type, sender, download: cleanFileName(incoming.download ?? "") },
    name,
  );
}

/** Gives the value to store in the field. */
export async function keepFile(
  tx: Tx,
  field: Field,
  name: string,
  { bytes, reading, remarks: _, ...facts }: Inspected,
) {
  const { id, sha256, size } = await storeFile(tx, [bytes]);
  if (reading) {
    const json = sql<string>`convert_from(${await jsonBytes(reading)}, 'UTF8')::json`;
    await tx.db
      .insertInto("file_readings")
      .values({ file_id: id, kind: field.accept ?? "", reading: json })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
  const href = `@@download/${name}/${encodeURIComponent(facts.download)}`;
  const description: JsonObject = { ...facts, href, md5sum: await md5(bytes), sha256, size };
  return { id, description };
}

/** Each entry of a list comes as a row, so that a large reading is parsed as it arrives. */
export async function loadReading({ db }: Site, kind: string, sha256: string) {
  const { rows } = await sql<{ name: string; listed: boolean; value: Json }>`
    select name, entry is not null as listed, coalesce(entry, member) as value
    from file_readings join files on files.id = file_id, json_each(reading) members (name, member)
    left join lateral json_array_elements(case when json_typeof(member) = 'array' then member end) entries (entry) on true
    where sha256 = ${sha256} and kind = ${kind}`.execute(db);
  if (rows.length === 0) return undefined;
  const reading: JsonObject = {};
  for (const { name, listed, value } of rows) {
    reading[name] ??= listed ? [] : value;
    if (listed) asList(reading[name]).push(value);
  }
  return reading;
}
