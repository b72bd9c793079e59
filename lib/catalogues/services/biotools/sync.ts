import { sql } from "kysely";
import { z } from "zod";
import { unique } from "#base/collections";
import { loadStandings } from "#core/records/versions";
import type { Tx } from "#core/site";
import { enqueue, type Task } from "#core/tasks/enqueue";
import { changesContent, type Written } from "#core/types/change";
import { recordset } from "#db/bulk";
import { oneOf } from "#db/conditions";
import { OutsideError } from "#features/outside/calls";
import { lookupIdOf } from "./address";
import { fetchTool } from "./client";
import { storeFailure, storeTool } from "./records";

/** A failure keeps what was fetched before, and is tried again by the next save or the next night. */
export const syncRecord: Task = {
  name: "sync-biotools-record",
  queue: "biotools",
  async run(site, { id }) {
    const record = await site.db
      .selectFrom("biotools_records")
      .select(["id", "lookup_id"])
      .where("id", "=", z.string().parse(id))
      .executeTakeFirst();
    if (!record) return;
    try {
      const { tool, raw } = await fetchTool(site, record.lookup_id);
      await storeTool(site, record.id, tool, raw);
    } catch (error) {
      if (!(error instanceof OutsideError)) throw error;
      await storeFailure(site, record.id, error.message);
    }
  },
};

const jobsFor = (records: { id: string }[]) =>
  records.map(({ id }) => ({ payload: { id }, key: id }));

export const syncAllRecords: Task = {
  name: "sync-biotools",
  schedule: "40 2 * * *",
  async run(site) {
    await enqueue(
      site,
      syncRecord,
      jobsFor(await site.db.selectFrom("biotools_records").select("id").execute()),
    );
  },
};

/** A service has a record for the address of its released version and for that of its pending one, and no other. */
export async function keepBiotoolsInStep(tx: Tx, written: Written[]): Promise<void> {
  const itemIds = written.map(({ after }) => after.item_id);
  const standings = await loadStandings(tx, itemIds);
  const wanted = [...standings].flatMap(([item_id, { latest, released }]) =>
    unique(
      tx.types
        .only([latest, released], "Service")
        .flatMap(({ properties }) => lookupIdOf(properties.biotools_url) ?? []),
    ).map((lookup_id) => ({ item_id, lookup_id })),
  );
  const rows = sql`select item_id, lookup_id from ${recordset("biotools_records", wanted)}`;
  await sql`delete from biotools_records where item_id = any(${itemIds}) and (item_id, lookup_id) not in (${rows})`.execute(
    tx.db,
  );
  await sql`insert into biotools_records (item_id, lookup_id) ${rows} on conflict do nothing`.execute(
    tx.db,
  );
  const saved = written.filter(changesContent).map(({ after }) => after.item_id);
  const records = await tx.db
    .selectFrom("biotools_records")
    .select("id")
    .where("item_id", "=", oneOf(saved))
    .execute();
  await enqueue(tx, syncRecord, jobsFor(records));
}
