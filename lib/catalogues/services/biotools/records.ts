// The local copy of each service's bio.tools entry.

import { sql } from "kysely";
import type { Json } from "#base/json";
import { inTransaction, type Site } from "#core/site";
import type { VersionOf } from "#core/types/values";
import { insertRows } from "#db/bulk";
import { lookupIdOf, toolAddress } from "./address";
import type { Tool } from "./client";

/** Credits are left out: they can hold people's private addresses. */
function summaryOf(tool: Tool) {
  return {
    biotools_id: tool.biotoolsID,
    biotools_url: toolAddress(tool.biotoolsID),
    name: tool.name,
    description: tool.description,
    homepage: tool.homepage,
    // bio.tools keeps versions in no order.
    version:
      tool.version
        .toSorted((a, b) =>
          a.replace(/^v/i, "").localeCompare(b.replace(/^v/i, ""), "en", { numeric: true }),
        )
        .at(-1) ?? "",
    license: tool.license,
    maturity: tool.maturity,
    cost: tool.cost,
    tool_type: tool.toolType,
    operating_system: tool.operatingSystem,
    publications: tool.publication,
    documentation: tool.documentation,
    download: tool.download,
    links: tool.link,
    edam_topic_uris: tool.topic.map(({ uri }) => uri),
  };
}

const functionsOf = (tool: Tool) =>
  tool.function.map(({ operation, input, output, cmd, note }, position) => ({
    position,
    operations: operation,
    inputs: input,
    outputs: output,
    cmd,
    note,
  }));

/** The `biotools` property of a service. Until a first sync succeeds it has only the last three. */
export type BiotoolsRecord = Partial<
  ReturnType<typeof summaryOf> & { functions: ReturnType<typeof functionsOf> }
> & {
  last_synced_at: string | null;
  sync_error: string;
  sync_ok: boolean;
};

export function storeTool(site: Site, recordId: string, tool: Tool, raw: string): Promise<void> {
  return inTransaction(site, async ({ db }) => {
    const now = new Date();
    const { numUpdatedRows } = await db
      .updateTable("biotools_records")
      .set({
        summary: JSON.stringify(summaryOf(tool)),
        raw_json: raw,
        sync_error: "",
        last_synced_at: now,
        updated_at: now,
      })
      .where("id", "=", recordId)
      .executeTakeFirst();
    // The address may have changed while bio.tools was answering.
    if (numUpdatedRows === 0n) return;
    await db.deleteFrom("biotools_functions").where("record_id", "=", recordId).execute();
    await insertRows(
      db,
      "biotools_functions",
      functionsOf(tool).map((row) => ({ ...row, record_id: recordId })),
    );
  });
}

export async function storeFailure(
  { db }: Site,
  recordId: string,
  sync_error: string,
): Promise<void> {
  await db
    .updateTable("biotools_records")
    .set({ sync_error, updated_at: new Date() })
    .where("id", "=", recordId)
    .execute();
}

/** Each version gets the record of its own address, so a pending change does not show in public. */
export async function loadBiotools(
  { db }: Site,
  versions: VersionOf<"Service">[],
): Promise<Map<number, Json>> {
  const wanted = versions.flatMap(({ id, item_id, properties }) => {
    const lookup_id = lookupIdOf(properties.biotools_url);
    return lookup_id ? [{ id, item_id, lookup_id }] : [];
  });
  if (wanted.length === 0) return new Map();
  const { rows } = await sql<{ id: number; record: Json }>`
    select wanted.id, coalesce(r.summary, '{}') || jsonb_build_object(
      'functions', array(select to_jsonb(f) - 'record_id' from biotools_functions f where record_id = r.id order by position),
      'last_synced_at', r.last_synced_at,
      'sync_error', r.sync_error,
      'sync_ok', r.sync_error = '' and r.last_synced_at is not null
    ) as record
    from jsonb_to_recordset(${JSON.stringify(wanted)}::jsonb) as wanted (id int, item_id int, lookup_id text)
    join biotools_records r using (item_id, lookup_id)`.execute(db);
  return new Map(rows.map(({ id, record }) => [id, record]));
}
