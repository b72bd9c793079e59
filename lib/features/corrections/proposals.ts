// Proposing a correction, and showing one to whoever decides on it.

import { sql } from "kysely";
import { forbidden, invalidField, Refusal } from "#base/errors";
import { inSentence, quoted } from "#base/text";
import { type Caller, requireUser } from "#core/access/caller";
import { among, toSql } from "#core/access/condition";
import { fieldFilter, mayPropose, readable } from "#core/access/policy";
import { recordEvents } from "#core/records/events";
import { showChanges } from "#core/records/history";
import { usesOf } from "#core/records/in-use";
import { changedValues, loadLabels } from "#core/records/labels";
import { inTransaction, type Site } from "#core/site";
import type { FieldChange, Input, Written } from "#core/types/change";
import { requireValid } from "#core/types/check";
import type { Version } from "#core/types/version";
import { write } from "#core/write/write";
import { CORRECTION, loadProposal, PROPOSAL, reasonField } from "./correction-type";

/** Sent beside the entry's own fields. */
export const reasonFields = { correction_reason: reasonField };

/** Takes the values through the write path as the proposer sees things, and stores nothing. */
export async function tryCorrection(
  site: Site,
  caller: Caller,
  entry: Version,
  given: Input,
  expect?: string,
) {
  const type = site.types.get(entry.type);
  requireUser(caller);
  if (!mayPropose(type, caller, entry))
    throw forbidden(
      `This ${inSentence(type.title)} is in no shared list, so it takes no corrections.`,
    );
  const { correction_reason, status: _, ...input } = given;
  const reason = requireValid(reasonFields, { correction_reason }).correction_reason;
  const change = { itemId: entry.item_id, input, expect };
  const tried = await write(site, { ...caller, proposing: true }, change, { checkOnly: true });
  const changes = tried.changes.filter(({ field }) => !type.fields[field]?.computed);
  const sees = fieldFilter(type, caller, entry);
  const closed = Object.keys(input).find(
    (name) => !sees(name) || type.fields[name]?.kind === "file",
  );
  if (closed) throw invalidField(closed, `A correction cannot change ${closed}`);
  return { changes, reason };
}

/** The changes must have been judged. */
export function fileCorrection(
  site: Site,
  caller: Caller,
  entry: Version,
  { changes, reason }: { changes: FieldChange[]; reason?: unknown },
): Promise<Written> {
  const noun = inSentence(site.types.get(entry.type).title);
  const input = {
    name: `Change to the ${noun} ${quoted(entry.title)}`,
    entry: entry.uuid,
    reason,
    proposer: requireUser(caller).uuid,
  };
  return inTransaction(site, async (tx) => {
    const written = await write(
      tx,
      { ...caller, throughCatalogue: true },
      { type: CORRECTION, input },
    );
    await recordEvents(tx, caller, [{ version: written.after, action: PROPOSAL, changes }]);
    return written;
  });
}

export async function propose(
  site: Site,
  caller: Caller,
  entry: Version,
  given: Input,
  expect?: string,
): Promise<Written> {
  const tried = await tryCorrection(site, caller, entry, given, expect);
  if (tried.changes.length === 0)
    throw new Refusal(422, "Nothing would change. Give at least one new value.");
  return fileCorrection(site, caller, entry, tried);
}

/** What would change, and how many of the records that the caller may read would change with it. */
export async function readCorrection(site: Site, caller: Caller, correction: Version) {
  const { entry, changes: stored } = await loadProposal(site, correction);
  const type = site.types.get(entry.type);
  const changes = showChanges(type, stored, fieldFilter(type, caller, entry));
  const { rows: uses } = await sql<{ type: string; total: number; released: number }>`
    select type, count(distinct item_id) as total, count(distinct item_id) filter (where released_at is not null) as released
    from ${usesOf(site, entry, among("type", [entry.type]))}
    where ${toSql(readable(site.types.all, caller), "v")} group by 1 order by 2 desc`.execute(
    site.db,
  );
  return {
    type,
    entry,
    changes,
    labels: await loadLabels(site, caller, changedValues(type, changes)),
    uses: uses.map((row) => ({ ...row, type: site.types.get(row.type) })),
  };
}
