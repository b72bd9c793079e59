// Decides whether bytes may be a file field's value, and stores them.
import { createHash } from "node:crypto";
import { checkDocument } from "#formats/documents";
import { FormatError } from "#formats/errors";
import { cleanImage } from "#formats/images";
import type { Settings } from "../config/settings";
import type { Tx } from "../site";
import { cleanText, fileSize } from "../text";
import type { JsonObject } from "../types/json";
import type { Field } from "../types/shape";
import { storeFile } from "./store";

export interface Incoming {
  bytes: Buffer;
  /** What the sender says of it. */
  download?: string;
  type?: string;
  md5sum?: string;
}

export const sizeLimitOf = ({ limits }: Settings, field: Field) =>
  field.accept === "image" ? limits.imageBytes : limits.documentBytes;

export const tooLarge = (limit: number) =>
  new FormatError(`The file is larger than the limit of ${fileSize(limit)}`);

const md5 = (bytes: Buffer) => createHash("md5").update(bytes).digest("hex");

/** An image is rewritten and loses its name; a document is kept byte for byte. */
async function inspect(field: Field, name: string, incoming: Incoming) {
  if (field.accept === "image") {
    const { extension, ...image } = await cleanImage(incoming.bytes);
    return { ...image, download: `${name}.${extension}` };
  }
  const download = cleanText(incoming.download ?? "")
    .replace(/^.*[/\\]/s, "")
    .replace(/\p{Cc}/gu, "");
  return {
    ...(await checkDocument(incoming.bytes, download, incoming.type)),
    bytes: incoming.bytes,
    download,
  };
}

/** Gives the value to store in the field. Throws a `FormatError` if the file will not do. */
export async function takeFile(tx: Tx, field: Field, name: string, incoming: Incoming) {
  const limit = sizeLimitOf(tx.settings, field);
  if (incoming.bytes.length === 0) throw new FormatError("The file is empty");
  if (incoming.bytes.length > limit) throw tooLarge(limit);
  if (incoming.md5sum && incoming.md5sum.toLowerCase() !== md5(incoming.bytes)) {
    throw new FormatError("The file does not match its md5sum");
  }
  const { bytes, ...facts } = await inspect(field, name, incoming);
  const { id, sha256, size } = await storeFile(tx, [bytes]);
  const href = `@@download/${name}/${encodeURIComponent(facts.download)}`;
  const description: JsonObject = { ...facts, href, md5sum: md5(bytes), sha256, size };
  return { id, description };
}
