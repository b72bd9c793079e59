// The unique values of items. PostgreSQL enforces them, so simultaneous writes cannot both win.

import { hash } from "node:crypto";
import { sql } from "kysely";
import { chunks, recordset, runTogether, type Statement } from "#db/bulk";
import { remembered } from "../collections";
import { type Problem, Refusal } from "../errors";
import type { Tx } from "../site";
import { isUuid, quoted } from "../text";
import type { Combination, ItemType } from "../types/item-type";
import { asTexts, type Properties } from "../types/json";
import type { Plan } from "./plan";

export const ACCESSIONS = "accession";
export const ALIASES = "alias";
/** The tokens that keep a form from being submitted twice. */
export const SUBMISSIONS = "submission";

export interface Key {
  namespace: string;
  value: string;
  field: string;
  /** In place of the usual words for a clash. */
  message?: string;
}

export const keyFieldsOf = remembered((type: ItemType): Omit<Key, "value">[] =>
  Object.entries(type.fields).flatMap(([field, { unique }]) =>
    unique ? [{ field, namespace: unique === true ? `${type.name}.${field}` : unique }] : [],
  ),
);

export function keysOf(type: ItemType, properties: Properties, accession: string | null): Key[] {
  const keys = keyFieldsOf(type).flatMap((key) =>
    asTexts(properties[key.field]).map((value) => ({ ...key, value })),
  );
  return accession
    ? [{ namespace: ACCESSIONS, field: "accession", value: accession }, ...keys]
    : keys;
}

const idOf = (key: { namespace: string; value: string }) => `${key.namespace}\n${key.value}`;

export const COMBINATIONS = "combination";

export const combinationKey = (type: string, { field, of }: Omit<Combination, "message">) =>
  hash("sha1", JSON.stringify([type, field, of]), "base64url");

function combinationsOf({ type, after }: Plan): Key[] {
  const combinations = after.deleted ? [] : (type.uniqueBy?.(after.properties, after.status) ?? []);
  return combinations.map((one) => ({
    namespace: COMBINATIONS,
    value: combinationKey(type.name, one),
    field: one.field,
    message: one.message,
  }));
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
  const distinct = new Map(keys.map((key) => [idOf(key), key]));
  return [...distinct.values()].map((key) =>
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

/** The clashes that storing would meet, for an import that lists all of its problems at once. */
export async function foreseeClashes({ db }: Tx, plans: Plan[]): Promise<Clash[]> {
  const wanted = plans.flatMap(keysToHold).filter(({ field }) => field !== "accession");
  const { rows } = await sql<{ namespace: string; value: string }>`
    select namespace, value from keys where value = any(${wanted.map(({ value }) => value)})`.execute(
    db,
  );
  const taken = new Set(rows.map(idOf));
  return wanted.filter((key) => taken.size === taken.add(idOf(key)).size);
}

/** `alongside` stores the items themselves, if that has not been done. */
export async function storeKeys({ db }: Tx, plans: Plan[], alongside: Statement[]): Promise<void> {
  const existing = plans.filter(({ before }) => before).map(({ after }) => after.item_id);
  if (existing.length > 0) {
    await sql`delete from keys where item_id = any(${existing}) and namespace <> ${SUBMISSIONS}`.execute(
      db,
    );
  }
  // A fixed order keeps two batches from each waiting for a key that the other holds.
  const wanted = plans
    .flatMap(keysToHold)
    .sort((a, b) => (idOf(a) < idOf(b) ? -1 : idOf(a) > idOf(b) ? 1 : a.row - b.row));
  const holders = new Map<string, number>();
  if (wanted.length === 0) await runTogether(db, alongside);
  for (const [index, chunk] of chunks(wanted).entries()) {
    const insert = sql<{ namespace: string; value: string; item_id: number }>`
      insert into keys select namespace, value, item_id from ${recordset("keys", chunk)}
      on conflict do nothing returning *`;
    for (const row of await runTogether(db, index === 0 ? alongside : [], insert))
      holders.set(idOf(row), row.item_id);
  }
  const clashes = wanted.filter((key) => holders.get(idOf(key)) !== key.item_id);
  if (clashes.length > 0) throw conflict(clashes.sort((a, b) => a.row - b.row));
}
