// Taking and freeing keys. PostgreSQL enforces them, so simultaneous writes cannot both win.

import { sql } from "kysely";
import { groupBy, unique } from "#base/collections";
import { type Problem, Refusal } from "#base/errors";
import { isUuid, quoted } from "#base/text";
import { chunks, recordset, runTogether, type Statement } from "#db/bulk";
import { oneOf } from "#db/conditions";
import type { Caller } from "../access/caller";
import {
  ACCESSIONS,
  COMBINATIONS,
  combinationKey,
  isDiscarded,
  type Key,
  keysOf,
  SUBMISSIONS,
} from "../records/keys";
import { keepNewestReadable, loadVersions } from "../records/versions";
import type { Tx } from "../site";
import type { Plan } from "../types/change";
import type { ItemType } from "../types/item-type";
import type { Version } from "../types/version";

const idOf = (key: { namespace: string; value: string }) => `${key.namespace}\n${key.value}`;

const combinationsIn = (type: ItemType, version: Version | undefined) =>
  version && !version.deleted ? (type.uniqueBy?.(version.properties, version.status) ?? []) : [];

function combinationsOf({ type, before, after }: Plan): Key[] {
  const had = new Set(combinationsIn(type, before).map((one) => combinationKey(type.name, one)));
  return combinationsIn(type, after).map((one) => {
    const value = combinationKey(type.name, one);
    const ignores = one.amongSeen ? (had.has(value) ? "anyone" : "hidden") : undefined;
    return { namespace: COMBINATIONS, value, field: one.field, message: one.message, ignores };
  });
}

/** An item holds the keys of its released version and of its pending one. */
function keysToHold(plan: Plan) {
  const { type, after, released, change } = plan;
  const keys = [
    ...keysOf(type, after.properties, after.accession),
    ...combinationsOf(plan),
    ...(released && !after.released_at ? keysOf(type, released.properties, null) : []),
    ...("token" in change && change.token
      ? [{ namespace: SUBMISSIONS, field: "token", value: change.token }]
      : []),
  ];
  const byId = new Map(keys.map((key) => [idOf(key), key]));
  return [...byId.values()].map((key) =>
    Object.assign(key, { item_id: after.item_id, row: plan.row }),
  );
}

export type Clash = Omit<Key, "namespace"> & { row: number };

export const problemOf = ({ row, field, value, message }: Clash): Problem => ({
  row,
  path: [field],
  message:
    message ??
    `${isUuid(value) && field !== "uuid" ? "That choice" : quoted(value)} is already taken by another record`,
});

export function conflict(clashes: Clash[]): Refusal {
  const named = clashes.slice(0, 10).map(({ field, value }) => `${field} ${quoted(value)}`);
  const worded = clashes.find(({ message }) => message)?.message;
  return new Refusal(409, `${worded ?? `Already taken: ${named.join(", ")}`}.`, {
    problems: clashes.map(problemOf),
  });
}

type Wanted = ReturnType<typeof keysToHold>[number];

/** Of these keys, those that another item holds, each with that item's versions. */
async function findHolders(tx: Tx, keys: Wanted[]) {
  const rows = await tx.db
    .selectFrom("keys")
    .selectAll()
    .where("value", "=", oneOf(keys.map(({ value }) => value)))
    .execute();
  const holderIds = new Map(rows.map((row) => [idOf(row), row.item_id]));
  const versions = groupBy(
    await loadVersions(tx, sql`v.item_id = any(${unique(holderIds.values())}::int[])`),
    ({ item_id }) => item_id,
  );
  // A holder that is new in this batch has no version yet.
  return (key: Wanted) => {
    const id = holderIds.get(idOf(key));
    return id === undefined || id === key.item_id ? undefined : (versions.get(id) ?? []);
  };
}

const isFreed = (tx: Tx, key: Wanted, holder: Version[]) =>
  key.namespace !== ACCESSIONS &&
  key.namespace !== SUBMISSIONS &&
  holder.length > 0 &&
  isDiscarded(tx, holder);

const isIgnored = (tx: Tx, caller: Caller, { ignores }: Wanted, holder: Version[]) =>
  ignores === "anyone" ||
  (ignores === "hidden" &&
    holder.length > 0 &&
    keepNewestReadable(tx, caller, holder).length === 0);

/** Two keys of one row may stand for one mistake. */
const distinct = (clashes: Wanted[]): Clash[] => [
  ...new Map(
    clashes.map((key) => [[key.row, key.field, key.message ?? key.value].join(), key]),
  ).values(),
];

/** The clashes that storing would meet, for an import that lists all of its problems at once. */
export async function foreseeClashes(tx: Tx, caller: Caller, plans: Plan[]): Promise<Clash[]> {
  const wanted = plans.flatMap(keysToHold).filter(({ field }) => field !== "accession");
  const holderOf = await findHolders(tx, wanted);
  const inBatch = new Set<string>();
  return distinct(
    wanted.filter((key) => {
      const holder = holderOf(key);
      const repeated = inBatch.size === inBatch.add(idOf(key)).size;
      return (
        repeated || (holder && !isFreed(tx, key, holder) && !isIgnored(tx, caller, key, holder))
      );
    }),
  );
}

/** Returns those that others hold. */
async function take({ db }: Tx, wanted: Wanted[], alongside: Statement[] = []): Promise<Wanted[]> {
  const taken = new Map<string, number>();
  if (wanted.length === 0) await runTogether(db, alongside);
  for (const [index, chunk] of chunks(wanted).entries()) {
    const insert = sql<{ namespace: string; value: string; item_id: number }>`
      insert into keys select namespace, value, item_id from ${recordset("keys", chunk)}
      on conflict do nothing returning *`;
    for (const row of await runTogether(db, index === 0 ? alongside : [], insert))
      taken.set(idOf(row), row.item_id);
  }
  return wanted.filter((key) => taken.get(idOf(key)) !== key.item_id);
}

/** A discarded item whose name is taken from it is left with its uuid for an address. */
async function free({ db }: Tx, keys: Wanted[]): Promise<void> {
  await sql`
    with freed as (
      delete from keys using ${recordset("keys", keys)} wanted
      where (keys.value, keys.namespace) = (wanted.value, wanted.namespace)
        and (select bool_and(deleted) from versions where item_id = keys.item_id)
      returning keys.*
    )
    update items set name = uuid from freed where id = freed.item_id and name = freed.value`.execute(
    db,
  );
}

/** `alongside` stores the items themselves, if that has not been done. */
export async function storeKeys(
  tx: Tx,
  caller: Caller,
  plans: Plan[],
  alongside: Statement[],
): Promise<void> {
  const existing = plans.filter(({ before }) => before).map(({ after }) => after.item_id);
  if (existing.length > 0) {
    await tx.db
      .deleteFrom("keys")
      .where("item_id", "=", oneOf(existing))
      .where("namespace", "<>", SUBMISSIONS)
      .execute();
  }
  // A fixed order keeps two batches from each waiting for a key that the other holds.
  const wanted = plans
    .flatMap(keysToHold)
    .sort((a, b) => (idOf(a) < idOf(b) ? -1 : idOf(a) > idOf(b) ? 1 : a.row - b.row));
  const held = await take(tx, wanted, alongside);
  if (held.length === 0) return;
  const holderOf = await findHolders(tx, held);
  await free(
    tx,
    held.filter((key) => isFreed(tx, key, holderOf(key) ?? [])),
  );
  const clashes = (await take(tx, held)).filter(
    (key) => !isIgnored(tx, caller, key, holderOf(key) ?? []),
  );
  if (clashes.length > 0) throw conflict(distinct(clashes).sort((a, b) => a.row - b.row));
}
