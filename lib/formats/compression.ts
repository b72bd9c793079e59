// Unpacks a file, told by its first bytes, a piece at a time and up to a limit.

import { createReadStream } from "node:fs";
import { type Duplex, pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { Decompress } from "fzstd";
import unbzip2 from "unbzip2-stream";
import yauzl from "yauzl";
import { FormatError } from "#base/errors";
import { isClutter, piecesOfEntry } from "./zip";

/** The bytes themselves, or the path of a file. */
export type Source = Buffer | string;

type Pieces = AsyncIterable<Buffer>;

/** Small, because a decoder unpacks each piece whole, and a piece can grow thousands of times. */
const PIECE_BYTES = 8192;
const MOST_AT_ONCE = 256 * 1024 * 1024;

async function* piecesOf(source: Source, size: number): Pieces {
  for await (const chunk of typeof source === "string"
    ? createReadStream(source, { highWaterMark: 1 << 18 })
    : [source]) {
    for (let start = 0; start < chunk.length; start += size)
      yield chunk.subarray(start, start + size);
  }
}

/** Errors reach the reader through the stream that is returned. */
const through = (source: Source, decoder: Duplex): Pieces =>
  pipeline(Readable.from(piecesOf(source, PIECE_BYTES)), decoder, () => {});

/** For decoders that do all of their work inside the call that feeds them. No piece means the end. */
async function* pushed(
  source: Source,
  start: (emit: (bytes: Uint8Array) => void) => (piece?: Buffer) => void,
): Pieces {
  const waiting: Buffer[] = [];
  let size = 0;
  const feed = start((bytes) => {
    size += bytes.length;
    if (size > MOST_AT_ONCE)
      throw new FormatError("The archive is packed far more tightly than real data can be");
    waiting.push(Buffer.from(bytes));
  });
  for await (const piece of piecesOf(source, PIECE_BYTES)) {
    feed(piece);
    size = 0;
    yield* waiting.splice(0);
  }
  feed();
  yield* waiting;
}

const zstd = (source: Source) =>
  pushed(source, (emit) => {
    const decoder = new Decompress(emit);
    return (piece) => decoder.push(piece ?? new Uint8Array(), !piece);
  });

const bzip2 = (source: Source) =>
  pushed(source, (emit) => {
    // With no listener for errors, the stream throws them from the call that fed it.
    const decoder = unbzip2().on("data", emit);
    return (piece) => (piece ? decoder.write(piece) : decoder.end());
  });

/** Loaded when needed, as it is a native module that some platforms lack. */
async function* xz(source: Source): Pieces {
  const { default: lzma } = await import("lzma-native");
  yield* through(source, lzma.createDecompressor({ memlimit: MOST_AT_ONCE }) as unknown as Duplex);
}

/** Gives the one file in the archive. A workbook is a zip archive too, and comes back as it is. */
async function* zip(source: Source): Pieces {
  const options = { autoClose: false };
  const archive = await (typeof source === "string"
    ? yauzl.openPromise(source, options)
    : yauzl.fromBufferPromise(source, options));
  try {
    const entries: yauzl.Entry[] = [];
    for await (const entry of archive.eachEntry())
      if (!isClutter(entry.fileName) && entries.push(entry) > 1000) break;
    const [entry, second] = entries;
    if (entries.some(({ fileName }) => fileName === "[Content_Types].xml"))
      return yield* piecesOf(source, 1 << 18);
    if (!entry || second)
      throw new FormatError(
        `The zip archive must hold one file, but holds ${second ? "several" : "none"}`,
      );
    yield* piecesOfEntry(archive, entry);
  } finally {
    archive.close();
  }
}

const FORMATS: [name: string, mark: RegExp, open: (source: Source) => Pieces][] = [
  ["gzip", /^1f8b/, (source) => through(source, createGunzip({ chunkSize: 1 << 16 }))],
  ["zstd", /^(28b52ffd|5.2a4d18)/, zstd],
  ["bzip2", /^425a683[1-9](3141|1772)/, bzip2],
  ["xz", /^fd377a585a00/, xz],
  ["lzma", /^5d0000/, xz],
  ["zip", /^504b0(304|506)/, zip],
];

/** A file that is not packed comes through as it is. */
export async function* unpacked(source: Source, limit: number): Pieces {
  let head = "";
  for await (const piece of piecesOf(source, 8)) {
    head = piece.toString("hex");
    break;
  }
  const [name, , open] = FORMATS.find(([, mark]) => mark.test(head)) ?? [];
  let size = 0;
  try {
    for await (const piece of open ? open(source) : piecesOf(source, 1 << 18)) {
      size += piece.length;
      if (size > limit)
        throw new FormatError(
          `${name ? "Unpacked, the" : "The"} file is larger than the limit of ${Math.round(limit / 1024 ** 2)} MB`,
        );
      yield piece;
    }
  } catch (error) {
    throw error instanceof FormatError || !name
      ? error
      : new FormatError(`The ${name} file is damaged or cut short`);
  }
}

export async function unpack(source: Source, limit: number): Promise<Buffer> {
  const pieces: Buffer[] = [];
  for await (const piece of unpacked(source, limit)) pieces.push(piece);
  return Buffer.concat(pieces);
}
