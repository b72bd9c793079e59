// When a shared entry changes, so does what others' records say. Their owners hear of it.

import { sql } from "kysely";
import { unique } from "#base/collections";
import { type Caller, VISITOR } from "#core/access/caller";
import { among } from "#core/access/condition";
import { OWN, userIdOf } from "#core/access/grants";
import { isShared, mayRead } from "#core/access/policy";
import { showChanges } from "#core/records/history";
import { usesOf } from "#core/records/in-use";
import { changedValues, loadLabels } from "#core/records/labels";
import { loadByIds } from "#core/records/versions";
import type { Tx } from "#core/site";
import type { Written } from "#core/types/change";
import type { Version } from "#core/types/version";
import { post } from "#features/mail/outbox";
import { addNotifications } from "#features/news/notifications";
import { describeChange, mailAbout, quote } from "#features/news/notify";
import { userAddresses } from "#features/news/recipients";

/** A record that was submitted without an account has only its contact. */
async function findOwners(tx: Tx, entry: Version) {
  const contacted = tx.types.all.filter(({ submitter }) => submitter).map(({ name }) => name);
  const { rows } = await sql<{ owner_id: number | null; holder: string | null; id: number | null }>`
    select distinct v.owner_id, g.holder, case when v.owner_id is null and v.type = any(${contacted}) then v.id end as id
    from ${usesOf(tx, entry, among("type", [entry.type]))}
    left join grants g on g.item_id = v.item_id and g.version = 0 and g.permission = ${OWN}`.execute(
    tx.db,
  );
  const ownerless = await loadByIds(
    tx,
    rows.flatMap(({ id }) => id ?? []),
  );
  return {
    userIds: unique(
      rows.flatMap(({ owner_id, holder }) => userIdOf(holder ?? undefined) ?? owner_id ?? []),
    ),
    contacts: ownerless.flatMap(
      ({ type, properties }) => tx.types.get(type).submitter?.(properties).contact?.email || [],
    ),
  };
}

async function tellOwners(
  tx: Tx,
  caller: Caller,
  { type, after, changes, reason }: Written,
): Promise<void> {
  const { userIds, contacts } = await findOwners(tx, after);
  const others = userIds.filter((id) => id !== caller.user?.id);
  if (others.length + contacts.length === 0) return;
  const shown = showChanges(type, changes, (name) => !type.fields[name]?.visibility);
  const labels = await loadLabels(tx, VISITOR, changedValues(type, shown));
  const paragraphs = [
    "Records of yours use it.",
    shown.length > 0 &&
      `What changed:\n${shown.map((change) => describeChange(type, change, labels)).join("\n")}`,
    reason && `The reason given:\n${quote(reason)}`,
    isShared(type, after) && "If this is wrong, propose a correction on its page.",
  ];
  const mail = mailAbout(tx, after, "changed", paragraphs.filter(Boolean).join("\n\n"));
  await addNotifications(
    tx,
    others.map((user_id) => ({ user_id, item_id: after.item_id, done: "changed" })),
  );
  await post(
    tx,
    unique([...(await userAddresses(tx, others)), ...contacts]).map((to) => ({ to, ...mail })),
  );
}

export async function tellAffectedOwners(
  tx: Tx,
  caller: Caller,
  written: Written[],
): Promise<void> {
  for (const one of written) {
    // The product's own filling in of blanks is no news.
    const isNews = one.changes.some(({ old }) => caller.user || old !== null);
    // An entry that has keepers of its own takes no corrections, but others may use it all the same.
    if (isNews && one.type.shared && mayRead(one.type, VISITOR, one.after))
      await tellOwners(tx, caller, one);
  }
}
