import { Zip, ZipDeflate } from "fflate";

/** Packs files one after another, giving the archive as it grows. */
export async function* packZip(
  files: [name: string, parts: AsyncIterable<string>][],
): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const archive = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  for (const [name, parts] of files) {
    const file = new ZipDeflate(name, { level: 1 });
    archive.add(file);
    for await (const part of parts) {
      file.push(Buffer.from(part));
      yield* ready.splice(0);
    }
    file.push(new Uint8Array(), true);
  }
  archive.end();
  yield* ready;
}
