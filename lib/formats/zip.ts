import { crc32 } from "node:zlib";
import { Zip, ZipDeflate } from "fflate";
import yauzl from "yauzl";
import { FormatError } from "#base/errors";
import { pause, slicesOfBytes } from "#base/slices";

type Parts = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

export type ZipFile = [name: string, parts: Parts];

const PACKED_AT_ONCE = 200_000;

/** Packs files one after another, giving the archive as it grows. */
export async function* packZip(files: Iterable<ZipFile>): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const archive = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  for (const [name, parts] of files) {
    const file = new ZipDeflate(name, { level: 1 });
    archive.add(file);
    for await (const part of parts) {
      for (const slice of slicesOfBytes(
        typeof part === "string" ? Buffer.from(part) : part,
        PACKED_AT_ONCE,
      )) {
        file.push(slice);
        yield* ready.splice(0);
        await pause();
      }
    }
    file.push(new Uint8Array(), true);
  }
  archive.end();
  yield* ready;
}

const MOST_ENTRIES = 10_000;

export const isZip = (bytes: Buffer) =>
  /^504b0(304|506)/.test(bytes.subarray(0, 4).toString("hex"));

/** What a Mac or a folder adds to an archive. */
export const isClutter = (name: string) => /\/$|^__MACOSX\/|(^|\/)\.(?!\/)/.test(name);

export interface ZipEntry {
  /** Its path, without any folder that encloses the whole archive. */
  name: string;
  pieces(): AsyncGenerator<Buffer>;
}

function damaged(error: unknown): FormatError {
  if (error instanceof FormatError) return error;
  return new FormatError(
    /relative path|absolute path/.test(String(error))
      ? "The zip archive holds a path that leads out of it"
      : "The zip archive is damaged, encrypted or cut short",
  );
}

/** The reader holds each entry to the size that the archive states. */
export async function* piecesOfEntry(
  archive: yauzl.ZipFile,
  entry: yauzl.Entry,
): AsyncGenerator<Buffer> {
  try {
    let sum = 0;
    for await (const piece of await archive.openReadStreamPromise(entry)) {
      sum = crc32(piece, sum);
      yield piece;
    }
    if (sum !== entry.crc32) throw new Error("Wrong checksum");
  } catch (error) {
    throw damaged(error);
  }
}

/** Lists an archive's files, and refuses it unread if they come to more than `limit` bytes. */
export async function openZip(bytes: Buffer, limit: number): Promise<ZipEntry[]> {
  const entries: ZipEntry[] = [];
  try {
    const archive = await yauzl.fromBufferPromise(bytes, { autoClose: false });
    if (archive.entryCount > MOST_ENTRIES)
      throw new FormatError(`The zip archive holds more than ${MOST_ENTRIES} files`);
    let size = 0;
    for await (const entry of archive.eachEntry()) {
      size += entry.uncompressedSize;
      if (size > limit)
        throw new FormatError(
          `Unpacked, the file is larger than the limit of ${Math.round(limit / 1024 ** 2)} MB`,
        );
      const name = entry.fileName.replace(/^\.\//, "").replace(/\p{Cc}/gu, "");
      if (!isClutter(name)) entries.push({ name, pieces: () => piecesOfEntry(archive, entry) });
    }
  } catch (error) {
    throw damaged(error);
  }
  const folder = /^[^/]+\//.exec(entries[0]?.name ?? "")?.[0];
  const enclosed = folder && entries.every(({ name }) => name.startsWith(folder));
  return enclosed
    ? entries.map((entry) => ({ ...entry, name: entry.name.slice(folder.length) }))
    : entries;
}

export async function bytesOf(entry: ZipEntry): Promise<Buffer> {
  const pieces = [];
  for await (const piece of entry.pieces()) pieces.push(piece);
  return Buffer.concat(pieces);
}
