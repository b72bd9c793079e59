// Files live in PostgreSQL, in chunks, under their SHA-256: they commit with their version.
import { createHash } from "node:crypto";
import { sql } from "kysely";
import { joinBytes } from "#base/slices";
import type { Site, Tx } from "../site";

const CHUNK_BYTES = 512 * 1024;

export interface StoredFile {
  id: number;
  sha256: string;
  size: number;
}

type Source = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

async function* inChunks(source: Source): AsyncGenerator<Buffer> {
  let parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of source) {
    parts.push(part);
    size += part.length;
    if (size < CHUNK_BYTES) continue;
    let rest =
      parts.length === 1
        ? Buffer.from(part.buffer, part.byteOffset, part.length)
        : Buffer.concat(parts);
    for (; rest.length >= CHUNK_BYTES; rest = rest.subarray(CHUNK_BYTES))
      yield rest.subarray(0, CHUNK_BYTES);
    parts = [rest];
    size = rest.length;
  }
  if (size > 0) yield Buffer.concat(parts);
}

/** Holds one chunk in memory at a time. Content that is already stored is kept once. */
export async function storeFile({ db }: Tx, source: Source): Promise<StoredFile> {
  const { id } = await db
    .insertInto("files")
    .values({ size: 0 })
    .returning("id")
    .executeTakeFirstOrThrow();
  const hash = createHash("sha256");
  let size = 0;
  let position = 0;
  for await (const data of inChunks(source)) {
    hash.update(data);
    size += data.length;
    await db
      .insertInto("file_chunks")
      .values({ file_id: id, position: position++, data })
      .execute();
  }
  const sha256 = hash.digest("hex");
  // Two uploads of the same content take turns, so that the second finds the first.
  await sql`select pg_advisory_xact_lock(hashtextextended(${sha256}, 0))`.execute(db);
  const twin = await db
    .selectFrom("files")
    .select("id")
    .where("sha256", "=", sha256)
    .forKeyShare()
    .executeTakeFirst();
  if (twin) await db.deleteFrom("files").where("id", "=", id).execute();
  else await db.updateTable("files").set({ sha256, size }).where("id", "=", id).execute();
  return { id: twin?.id ?? id, sha256, size };
}

/** Fetches each chunk when the reader is ready for it, and holds no connection in between. */
export async function* readFile({ db }: Site, sha256: string): AsyncGenerator<Buffer> {
  const { id, size } = await db
    .selectFrom("files")
    .select(["id", "size"])
    .where("sha256", "=", sha256)
    .executeTakeFirstOrThrow();
  for (let position = 0, sent = 0; sent < size; position++) {
    const { data } = await db
      .selectFrom("file_chunks")
      .select("data")
      .where("file_id", "=", id)
      .where("position", "=", position)
      .executeTakeFirstOrThrow();
    sent += data.length;
    yield data;
  }
}

export async function removeUnusedFiles({ db }: Site): Promise<void> {
  const unused = db
    .selectFrom("files")
    .select("id")
    .where(({ and, not, exists, selectFrom }) =>
      and(
        (["version_files", "uploads", "job_files"] as const).map((table) =>
          not(exists(selectFrom(table).select("file_id").whereRef("file_id", "=", "files.id"))),
        ),
      ),
    )
    .forUpdate()
    .skipLocked();
  await db.deleteFrom("files").where("id", "in", unused).execute();
}

export async function readWholeFile(site: Site, sha256: string): Promise<Buffer> {
  const parts = [];
  for await (const part of readFile(site, sha256)) parts.push(part);
  return joinBytes(parts);
}
