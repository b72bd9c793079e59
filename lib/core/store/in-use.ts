import { sql } from "kysely";
import { Refusal } from "../errors";
import type { Tx } from "../site";
import { count, inSentence, quoted } from "../text";
import type { Written } from "./plan";

/** Runs once a batch is stored, so that items can be deleted together with what links to them. */
export async function refuseDeletingUsed(tx: Tx, written: Written[]): Promise<void> {
  const deleted = written.filter(
    ({ type, before, after }) => type.keptWhileUsed && after.deleted && !before?.deleted,
  );
  if (deleted.length === 0) return;
  const { rows } = await sql<{ target_id: number; type: string; uses: number }>`
    select l.target_id, v.type, count(distinct v.item_id) as uses
    from links l join versions v on v.id = l.version_id and not v.deleted
    where l.target_id = any(${deleted.map(({ after }) => after.item_id)}) and v.item_id <> l.target_id
    group by 1, 2`.execute(tx.db);
  for (const { target_id, type: user, uses } of rows) {
    const target = deleted.find(({ after }) => after.item_id === target_id);
    const { title, plural, holdsNothing } = tx.types.get(user);
    if (!target || holdsNothing) continue;
    throw new Refusal(
      409,
      `${quoted(target.after.title)} cannot be deleted while it is used by ${count(uses, inSentence(title), inSentence(plural))}.`,
    );
  }
}
