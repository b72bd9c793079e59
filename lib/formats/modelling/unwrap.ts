import { apart } from "../apart/readers";
import { unpack } from "../compression";
import { isZip } from "../zip";
import { type Member, readArchive } from "./combine";
import type { Reading } from "./reading";

const isGzip = (bytes: Buffer) => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** The files inside an upload, which for most is the one that it is. */
export async function unwrap(
  bytes: Buffer,
  name: string,
  limit: number,
): Promise<Pick<Reading, "container"> & { members: Member[] }> {
  const gzipped = isGzip(bytes);
  const inner = gzipped ? await unpack(bytes, limit) : bytes;
  if (isZip(inner))
    return { container: "COMBINE archive", members: await readArchive(inner, limit) };
  const member = { name: (gzipped && name.replace(/\.gz$/i, "")) || name, bytes: inner };
  return { container: gzipped ? "gzip" : undefined, members: [member] };
}

const unwrapApart = apart<typeof unwrap>("#formats/modelling/unwrap", "unwrap");

/** For an upload that was held to the limit when it came in. */
export const unwrapStored = (bytes: Buffer, name: string) =>
  (isGzip(bytes) || isZip(bytes) ? unwrapApart : unwrap)(bytes, name, Number.POSITIVE_INFINITY);
