import { compress, init } from "@bokuweb/zstd-wasm";

let ready: Promise<void> | undefined;

/** Each part becomes one frame; a zstd stream may hold any number. Node 20 has no zstd of its own. */
export async function* packZstd(
  parts: AsyncIterable<string> | Iterable<string>,
): AsyncGenerator<Uint8Array> {
  ready ??= init();
  await ready;
  let empty = true;
  for await (const part of parts) {
    empty = false;
    yield compress(Buffer.from(part), 3);
  }
  if (empty) yield compress(new Uint8Array(), 3);
}
