// The news that a person is mailed, kept for their own page as well.

import { sql } from "kysely";
import { invalidField } from "#base/errors";
import { inSentence } from "#base/text";
import { type Caller, requireUser } from "#core/access/caller";
import { keepNewestReadable, loadVersions, pathOf } from "#core/records/versions";
import type { Site, Tx } from "#core/site";
import { nameOf } from "#core/types/display";
import { insertRows } from "#db/bulk";
import { daysAgo } from "#db/conditions";
import { PREPARED } from "#db/prepared";

const SHOWN = 20;
const KEPT_DAYS = 180;

/** `done` completes "The service was …". */
export const addNotifications = (
  { db, moment }: Tx,
  rows: { user_id: number; item_id: number; done: string }[],
) => insertRows(db, "notifications", moment ? rows.map((row) => ({ ...row, at: moment })) : rows);

export async function countUnseen({ db }: Site, caller: Caller): Promise<number> {
  const { rows } = await sql<{ count: number }>`
    ${PREPARED} select count(*) from notifications where user_id = ${requireUser(caller).id} and not seen`.execute(
    db,
  );
  return rows[0]?.count ?? 0;
}

/** Newest first. A record that the person can no longer read goes unnamed. */
export async function listNotifications(site: Site, caller: Caller) {
  const rows = await site.db
    .selectFrom("notifications")
    .selectAll()
    .where("user_id", "=", requireUser(caller).id)
    .orderBy("at", "desc")
    .orderBy("id", "desc")
    .limit(SHOWN)
    .execute();
  const versions = await loadVersions(
    site,
    sql`v.item_id = any(${rows.map(({ item_id }) => item_id)})`,
  );
  const readable = keepNewestReadable(site, caller, versions);
  return rows.map(({ id, item_id, done, at, seen }) => {
    const version = readable.find((each) => each.item_id === item_id);
    const subject = version
      ? `The ${inSentence(site.types.get(version.type).title)} ${nameOf(version)}`
      : "A record";
    return {
      id,
      text: `${subject} was ${done}.`,
      "@id": version && pathOf(site, version),
      at,
      seen,
    };
  });
}

/** Only up to the one that was on screen. */
export async function markSeen({ db }: Site, caller: Caller, upTo: string): Promise<void> {
  if (!/^\d{1,9}$/.test(upTo)) throw invalidField("up_to", "up_to must be a notification's id");
  await db
    .updateTable("notifications")
    .set({ seen: true })
    .where("user_id", "=", requireUser(caller).id)
    .where("id", "<=", Number(upTo))
    .execute();
}

export async function forgetOldNotifications({ db }: Site): Promise<void> {
  await db.deleteFrom("notifications").where("at", "<", daysAgo(KEPT_DAYS)).execute();
}
