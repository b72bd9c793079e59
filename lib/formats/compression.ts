import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { FormatError } from "./errors";

/** Unpacks gzip, told by its first bytes. Anything else comes back as it is. */
export async function unpack(bytes: Buffer, limit: number): Promise<Buffer> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return await promisify(gunzip)(bytes, { maxOutputLength: limit });
  } catch (error) {
    throw new FormatError(
      error instanceof RangeError
        ? `Unpacked, the file is larger than the limit of ${Math.round(limit / 1024 ** 2)} MB`
        : "The gzip file is damaged or cut short",
    );
  }
}
