// What a file field can accept. Catalogues add kinds of their own.

import type { JsonObject } from "#base/json";
import { checkDocument } from "#formats/documents";
import { cleanImage } from "#formats/images";
import type { Settings } from "../settings/settings";
import type { Site } from "../site";
import type { Field } from "../types/shape";

export interface Candidate {
  bytes: Buffer;
  /** The name that the sender gave it, cleaned. */
  download: string;
  type?: string;
  /** Who sent it, for checks that take turns. */
  sender?: string;
}

export interface Inspected extends Required<Omit<Candidate, "sender">> {
  width?: number;
  height?: number;
  /** What was found in it. It is stored beside the file, for `loadReading`. */
  reading?: JsonObject;
  /** For whoever sent it: a summary, then any warnings. */
  remarks?: string[];
}

export interface FileKind {
  name: string;
  limit(settings: Settings): number;
  /** Checking one takes so long that it must be sent ahead, not inside a write. */
  slow?: boolean;
  /** Throws a `FormatError`, or a refusal, if the file will not do. */
  inspect(site: Site, file: Candidate, fieldName: string): Promise<Inspected>;
}

declare module "../catalogue" {
  interface Catalogue {
    /** Kinds of file that its fields accept, beyond images and documents. */
    fileKinds?: FileKind[];
  }
}

/** An image is rewritten and loses its name. */
const image: FileKind = {
  name: "image",
  limit: ({ limits }) => limits.imageBytes,
  async inspect(_site, { bytes }, fieldName) {
    const { extension, ...cleaned } = await cleanImage(bytes);
    return { ...cleaned, download: `${fieldName}.${extension}` };
  },
};

/** A document is kept byte for byte. */
const document: FileKind = {
  name: "document",
  limit: ({ limits }) => limits.documentBytes,
  inspect: async (_site, { bytes, download, type }) => ({
    ...(await checkDocument(bytes, download, type)),
    bytes,
    download,
  }),
};

export function kindOf({ catalogues }: Site, { accept }: Field): FileKind {
  const kinds = [image, document, ...catalogues.flatMap(({ fileKinds }) => fileKinds ?? [])];
  const kind = kinds.find(({ name }) => name === accept);
  if (!kind) throw new Error(`No kind of file is named ${accept}`);
  return kind;
}
