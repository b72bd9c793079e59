/** Reads a stream whole, or gives up as soon as it passes `limit` bytes. */
export async function readAtMost(stream: AsyncIterable<Uint8Array> | null, limit: number) {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of stream ?? []) {
    size += part.length;
    if (size > limit) return undefined;
    parts.push(part);
  }
  return Buffer.concat(parts);
}
