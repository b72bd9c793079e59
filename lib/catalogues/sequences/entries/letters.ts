// The letters of sequences: compressed, and stored once under their SHA-256. Two uploads that bring
// the same new letters at once each store them, so that neither waits.

import { promisify } from "node:util";
import { constants, deflateRaw, deflateRawSync, inflateRawSync } from "node:zlib";
import { sql } from "kysely";
import { unique } from "#base/collections";
import { sha256 } from "#base/secrets";
import { mapInSlices, SLICE } from "#base/slices";
import { inTransaction, type Site, type Tx } from "#core/site";
import { oneOf } from "#db/conditions";
import { LOCKS } from "#db/locks";
import type { StoredSequence } from "./data";

/** Searching a genome for repeats costs much and finds little; coding the few letters in few bits is what pays. */
const PACKING = { strategy: constants.Z_HUFFMAN_ONLY, windowBits: 9, memLevel: 6, chunkSize: 4096 };

/** Handing a sequence to another thread pays only if it is long. */
const pack = (letters: string) =>
  letters.length > SLICE
    ? promisify(deflateRaw)(letters, { ...PACKING, chunkSize: SLICE })
    : deflateRawSync(letters, PACKING);

export type NamedLetters = StoredSequence & { letters: string };

export const withHash = (name: string, letters: string): NamedLetters => ({
  name,
  letters,
  hash: sha256(letters),
  length: letters.length,
});

export const withoutLetters = ({ name, hash, length }: StoredSequence): StoredSequence => ({
  name,
  hash,
  length,
});

export async function storeLetters({ db }: Tx, sequences: NamedLetters[]): Promise<void> {
  if (sequences.length === 0) return;
  await sql`select pg_advisory_xact_lock_shared(${LOCKS.storedSequences})`.execute(db);
  const byHash = new Map(sequences.map((sequence) => [sequence.hash, sequence]));
  const rows = await db
    .selectFrom("sequence_letters")
    .select("hash")
    .where("hash", "=", oneOf([...byHash.keys()]))
    .execute();
  for (const { hash } of rows) byHash.delete(hash);
  const fresh = [...byHash.values()];
  const packed = await mapInSlices(fresh, ({ letters }) => pack(letters));
  // One binary parameter, cut up by the server: an array of them would travel as hexadecimal text.
  await sql`
    insert into sequence_letters
    select hash, length, substring(${Buffer.concat(packed)}::bytea from (sum(size) over (order by place) - size + 1)::int for size)
    from unnest(${fresh.map(({ hash }) => hash)}::text[], ${fresh.map(({ length }) => length)}::int[], ${packed.map(({ length }) => length)}::int[])
      with ordinality given (hash, length, size, place)`.execute(db);
}

/** Returns the function that unpacks one of these sequences. */
export async function loadLetters({ db }: Site, sequences: StoredSequence[]) {
  const rows = await db
    .selectFrom("sequence_letters")
    .select(["hash", "packed"])
    .where("hash", "=", oneOf(unique(sequences.map(({ hash }) => hash))))
    .execute();
  const byHash = new Map(rows.map(({ hash, packed }) => [hash, packed]));
  return ({ hash, length }: StoredSequence): string => {
    const packed = byHash.get(hash);
    if (!packed) throw new Error(`The sequence ${hash} is not stored`);
    return inflateRawSync(packed, { chunkSize: Math.max(64, length + 1) }).toString();
  };
}

export type Unpack = Awaited<ReturnType<typeof loadLetters>>;

export const totalLength = (sequences: StoredSequence[]) =>
  sequences.reduce((sum, { length }) => sum + length, 0);

/** Erases the letters that only discarded or edited entries had, and second copies. */
export function removeUnusedLetters(site: Site, types: string[]): Promise<void> {
  return inTransaction(site, async ({ db }) => {
    const { rows } = await sql<{
      alone: boolean;
    }>`select pg_try_advisory_xact_lock(${LOCKS.storedSequences}) as alone`.execute(db);
    if (!rows[0]?.alone) return;
    await sql`
      with used as (
        select jsonb_path_query(data, 'lax $.**.hash') #>> '{}' as hash from (
          select c.properties -> 'submitted_sequences' as data from versions v join contents c on c.version_id = v.id where v.type = any(${types})
          union all select data -> 'sequences' from sequence_originals
          union all select data - 'metadata' from sequence_results
        ) holders
      )
      delete from sequence_letters l where not exists (select from used where used.hash = l.hash)`.execute(
      db,
    );
    await sql`delete from sequence_letters l using sequence_letters twin where twin.hash = l.hash and twin.ctid < l.ctid`.execute(
      db,
    );
  });
}
