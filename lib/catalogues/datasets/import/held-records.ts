// What the dataset holds already, which is how importing a file twice adds nothing.

import { sql } from "kysely";
import { unique } from "#base/collections";
import { COMBINATIONS, combinationKey } from "#core/records/keys";
import type { DraftOf } from "#core/types/values";
import { happensToBeIn } from "../access/scope";
import { uuidInUrn } from "../records/exchange-terms";
import { identityOf } from "../records/record-types";
import { INDIVIDUAL } from "../shapes/names";
import type { Unchecked } from "../shapes/unchecked";
import type { Run } from "./table-run";

/** One that is stored, or that an earlier row of the batch is about to store. */
export interface Individual {
  uuid: string;
  values: Unchecked<"Individual">;
}

type Stored<Name extends string> = { uuid: string; type: Name; values: DraftOf<Name> };

export type Dependant = Stored<"Voucher"> | Stored<"Measurement"> | Stored<"Media">;

export const keyOf = (individual: Unchecked<"Individual">) =>
  combinationKey(INDIVIDUAL, identityOf(individual));

/** By `keyOf`. An export names an individual that has no occurrence ID by its uuid, so that counts too. */
export async function findIndividuals(
  { tx, dataset }: Run,
  wanted: Unchecked<"Individual">[],
): Promise<Map<string, Individual>> {
  const byUuid = new Map(wanted.map((one) => [uuidInUrn(one.occurrence_id), one]));
  byUuid.delete(undefined);
  const { rows } = await sql<Individual & { key: string | null }>`
    select found.key, i.uuid, c.properties as values from (
      select value as key, item_id from keys where namespace = ${COMBINATIONS} and value = any(${wanted.map(keyOf)})
      union all
      select null, id from items where uuid = any(${[...byUuid.keys()]}::uuid[]) and type = ${INDIVIDUAL}
    ) found
    join items i on i.id = found.item_id
    join versions v on v.item_id = i.id and ${happensToBeIn(dataset)}
    join contents c on c.version_id = v.id`.execute(tx.db);
  return new Map(rows.map((row) => [row.key ?? keyOf(byUuid.get(row.uuid) ?? {}), row]));
}

/** The dataset's vouchers, measurements and media of these subjects. */
export async function findDependants(
  { tx, dataset }: Run,
  subjects: string[],
): Promise<Dependant[]> {
  if (subjects.length === 0) return [];
  const { rows } = await sql<Dependant>`
    select found.* from items subject, lateral (
      select i.uuid, i.type, c.properties as values
      from links l join versions v on v.id = l.version_id join items i on i.id = v.item_id join contents c on c.version_id = v.id
      where l.target_id = subject.id and l.field in ('individual', 'subject') and ${happensToBeIn(dataset)}
      offset 0
    ) found where subject.uuid = any(${unique(subjects)}::uuid[])`.execute(tx.db);
  return rows;
}
