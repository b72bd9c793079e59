// An upload's FASTA file streams into the database, and is matched with the table there.
import { sql } from "kysely";
import { FormatError } from "#base/errors";
import { slicesOf } from "#base/slices";
import { count, quoted } from "#base/text";
import type { Tx } from "#core/site";
import { streamedApart } from "#formats/apart/readers";
import type { Source } from "#formats/compression";
import type { readFastaFile } from "#formats/fasta";
import type { StoredSequence } from "../entries/data";
import { listed } from "../entries/find-entries";
import { storeLetters, withHash } from "../entries/letters";
import { sequencesOf } from "../organisms/organisms";
import type { MetadataRow } from "./metadata-table";

const readApart = streamedApart<typeof readFastaFile>("#formats/fasta", "readFastaFile");

/** Reading on past this many records that no row can want would only delay the refusal. */
const MOST_SURPLUS = 100_000;

async function stageRows({ db }: Tx, rows: MetadataRow[]): Promise<number> {
  await sql`
    drop table if exists pg_temp.staged_rows, pg_temp.staged_records;
    create temporary table staged_rows (line int, place int, fasta_id text collate "C") on commit drop;
    create temporary table staged_records (line int, fasta_id text collate "C", hash text, length int) on commit drop`.execute(
    db,
  );
  let total = 0;
  for (const slice of slicesOf(rows)) {
    const some = slice.flatMap(({ line, fastaIds }) =>
      fastaIds.map((id, place) => ({ line, place, id })),
    );
    total += some.length;
    await sql`
      insert into staged_rows
      select * from unnest(${some.map(({ line }) => line)}::int[], ${some.map(({ place }) => place)}::int[], ${some.map(({ id }) => id)}::text[])`.execute(
      db,
    );
  }
  return total;
}

async function stageRecords(tx: Tx, source: Source, most: number): Promise<void> {
  let total = 0;
  for await (const batch of readApart(source, sequencesOf(tx).settings.uploadBytes)) {
    total += batch.length;
    if (total > most)
      throw new FormatError(
        `The file has over ${count(most, "record")}, far more than the table has rows`,
      );
    const hashed = batch.map(({ id, letters }) => withHash(id, letters));
    await storeLetters(tx, hashed);
    await sql`
      insert into staged_records select * from unnest(
        ${batch.map(({ line }) => line)}::int[], ${batch.map(({ id }) => id)}::text[],
        ${hashed.map(({ hash }) => hash)}::text[], ${hashed.map(({ length }) => length)}::int[])`.execute(
      tx.db,
    );
  }
  if (total === 0) throw new FormatError("The file has no sequences");
  await sql`create index on staged_records (fasta_id); create index on staged_rows (line); analyze staged_rows, staged_records`.execute(
    tx.db,
  );
}

async function refuseRepeats({ db }: Tx): Promise<void> {
  const { rows } = await sql<{ fasta_id: string; first: number; last: number }>`
    select fasta_id, min(line) as first, max(line) as last from staged_records group by 1 having count(*) > 1 order by 3 limit 1`.execute(
    db,
  );
  if (rows[0])
    throw new FormatError(
      `Line ${rows[0].last} repeats the id ${quoted(rows[0].fasta_id)} of line ${rows[0].first}`,
    );
}

async function refuseUnmatched({ db }: Tx): Promise<void> {
  const unmatched = async (table: string, other: string) => {
    const { rows } = await sql<{ fasta_id: string; line: number }>`
      select fasta_id, line from ${sql.table(table)} own
      where not exists (select from ${sql.table(other)} where fasta_id = own.fasta_id) order by line`.execute(
      db,
    );
    return rows;
  };
  const [rows, records] = [
    await unmatched("staged_rows", "staged_records"),
    await unmatched("staged_records", "staged_rows"),
  ];
  const named = (found: typeof rows, place: string) =>
    listed(found.map(({ fasta_id, line }) => `${fasta_id} (${place} ${line})`));
  const suffixed =
    records[0] && rows.some(({ fasta_id }) => records[0]?.fasta_id.startsWith(`${fasta_id}_`));
  const complaints = [
    rows.length > 0 &&
      `${count(rows.length, "id")} in the table but not in the FASTA file: ${named(rows, "row")}`,
    records.length > 0 &&
      `${count(records.length, "id")} in the FASTA file but not in the table: ${named(records, "line")}`,
    suffixed &&
      "To give a row several segments, list their ids in a fastaIds column, separated by spaces",
  ];
  if (complaints.some(Boolean))
    throw new FormatError(`The ids do not match. ${complaints.filter(Boolean).join(". ")}`);
}

/** Throws a `FormatError` unless the file has exactly the records that the rows name. */
export async function stageSequences(tx: Tx, rows: MetadataRow[], source: Source): Promise<void> {
  await stageRecords(tx, source, (await stageRows(tx, rows)) + MOST_SURPLUS);
  await refuseRepeats(tx);
  await refuseUnmatched(tx);
}

/** The staged sequences of some consecutive rows, by the row's line. */
export async function loadStaged(
  { db }: Tx,
  rows: MetadataRow[],
): Promise<Map<number, StoredSequence[]>> {
  const found = await sql<{ line: number; sequences: StoredSequence[] }>`
    select r.line, json_agg(json_build_object('name', fasta_id, 'hash', hash, 'length', length) order by place) as sequences
    from staged_rows r join staged_records using (fasta_id)
    where r.line between ${rows[0]?.line} and ${rows.at(-1)?.line} group by r.line`.execute(db);
  return new Map(found.rows.map(({ line, sequences }) => [line, sequences]));
}
