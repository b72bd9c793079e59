import { unpack } from "../compression";
import { isZip } from "../zip";
import { type Member, readArchive } from "./combine";
import type { Reading } from "./reading";

/** The files inside an upload, which for most is the one that it is. */
export async function unwrap(
  bytes: Buffer,
  name: string,
  limit: number,
): Promise<Pick<Reading, "container"> & { members: Member[] }> {
  const gzipped = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const inner = gzipped ? await unpack(bytes, limit) : bytes;
  if (isZip(inner))
    return { container: "COMBINE archive", members: await readArchive(inner, limit) };
  const member = { name: (gzipped && name.replace(/\.gz$/i, "")) || name, bytes: inner };
  return { container: gzipped ? "gzip" : undefined, members: [member] };
}
