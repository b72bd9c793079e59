// A managed biocollection's hold on its vouchers and their individuals, kept as grants on them.

import { sql } from "kysely";
import type { Caller } from "#core/access/caller";
import type { Facts } from "#core/access/condition";
import { holders, holdersOn } from "#core/access/grants";
import { passes } from "#core/access/policy";
import { addGrants, removeGrants } from "#core/records/grants";
import type { Tx } from "#core/site";
import type { Written } from "#core/types/change";
import type { DraftOf } from "#core/types/values";
import { oneOf } from "#db/conditions";
import { BIOCOLLECTION, COLLECTION_REQUEST, VOUCHER } from "../shapes/names";
import { CUSTODY, custodyPolicy, UNBIDDEN } from "./rules";

/** The permission of each role on the staff. No role stands for anyone. */
const GRANTS = [
  { permission: CUSTODY.held, role: null },
  ...["viewer", "collaborator", "administrator"].map((role) => ({
    permission: CUSTODY.read,
    role,
  })),
  ...["collaborator", "administrator"].map((role) => ({ permission: CUSTODY.edit, role })),
  { permission: CUSTODY.remove, role: "administrator" },
];

const managedIds = ({ db }: Tx) =>
  db
    .selectFrom("versions as v")
    .innerJoin("contents as c", "c.version_id", "v.id")
    .select("v.item_id")
    .where("v.type", "=", BIOCOLLECTION)
    .where(sql<boolean>`c.properties @> '{"managed": true}'`);

/** Works the grants out afresh for these vouchers and individuals. An open request lets the staff read what it names. */
export async function settleCustody(tx: Tx, itemIds: number[]): Promise<void> {
  if (itemIds.length === 0) return;
  await removeGrants(tx, itemIds, Object.values(CUSTODY));
  await sql`
    with claims (item_id, version_id, held) as (
      select item_id, id, true from versions where item_id = any(${itemIds}) and type = ${VOUCHER} and not deleted
      union all
      select l.target_id, v.id, v.type = ${VOUCHER} from links l join versions v on v.id = l.version_id and not v.deleted
      where l.target_id = any(${itemIds}) and (v.type = ${VOUCHER} and l.field = 'individual'
          and not exists (select from grants where item_id = v.item_id and permission = ${UNBIDDEN})
        or v.type = ${COLLECTION_REQUEST} and l.field = 'records' and v.status = 'open')
    )
    insert into grants (item_id, version, permission, holder)
    select distinct claims.item_id, 0, permission, coalesce(role || ':' || l.target_id, 'anyone')
    from claims join links l on l.version_id = claims.version_id and l.field = 'biocollection' and l.target_id in ${managedIds(tx)},
      json_to_recordset(${JSON.stringify(GRANTS)}::json) given (permission text, role text)
    where held or permission = ${CUSTODY.read}
    on conflict do nothing`.execute(tx.db);
}

export async function itemIdsOf({ db }: Tx, uuids: string[]): Promise<number[]> {
  const rows = await db.selectFrom("items").select("id").where("uuid", "=", oneOf(uuids)).execute();
  return rows.map(({ id }) => id);
}

/** Anyone may make a voucher of an individual that they can read. Only its keepers can hand it over. */
async function markUnbidden(tx: Tx, caller: Caller, written: Written[]): Promise<void> {
  const placed = written.filter(({ before, after }) => before?.subject_id !== after.subject_id);
  const again = placed.flatMap(({ before }) => before?.item_id ?? []);
  if (again.length > 0) await removeGrants(tx, again, [UNBIDDEN]);
  await addGrants(
    tx,
    placed
      .filter(
        ({ after: { subject } }) => subject && !passes(custodyPolicy.insiders, caller, subject),
      )
      .map(({ after }) => ({
        item_id: after.item_id,
        permission: UNBIDDEN,
        holder: holders.anyone,
      })),
  );
}

/** Whether the biocollection has this voucher or individual in its charge. */
export const isHeldBy = (record: Facts, biocollectionId: number) =>
  holdersOn(record, CUSTODY.edit).includes(holders.members("administrator", biocollectionId));

export async function afterVouchers(
  tx: Tx,
  written: Written<DraftOf<"Voucher">>[],
  caller: Caller,
): Promise<void> {
  await markUnbidden(tx, caller, written);
  const versions = written.flatMap(({ before, after }) => (before ? [before, after] : [after]));
  const linked = (field: "biocollection" | "individual") =>
    versions.flatMap(({ properties }) => properties[field] ?? []);
  const biocollections = tx.db
    .selectFrom("items")
    .select("id")
    .where("uuid", "=", oneOf(linked("biocollection")));
  // Shared, so that a biocollection cannot become managed unseen while a voucher is added to it.
  await biocollections.orderBy("id").forShare().execute();
  const managed = await biocollections.where("id", "in", managedIds(tx)).execute();
  if (managed.length === 0) return;
  await settleCustody(tx, [
    ...versions.map(({ item_id }) => item_id),
    ...(await itemIdsOf(tx, linked("individual"))),
  ]);
}

/** For a biocollection that has become managed, or has ceased to be. */
export async function settleHoldings(tx: Tx, biocollectionId: number): Promise<void> {
  const { rows } = await sql<{ id: number }>`
    select unnest(array[v.item_id, individual.target_id]) as id
    from links l join versions v on v.id = l.version_id and v.type = ${VOUCHER}
    join links individual on individual.version_id = v.id and individual.field = 'individual'
    where l.target_id = ${biocollectionId} and l.field = 'biocollection'`.execute(tx.db);
  await settleCustody(
    tx,
    rows.map(({ id }) => id),
  );
}
