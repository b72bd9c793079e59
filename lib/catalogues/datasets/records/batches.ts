// Moving and deleting a dataset's records, many at a time.

import { sql } from "kysely";
import { groupBy } from "#base/collections";
import { invalidField, Refusal } from "#base/errors";
import { quoted } from "#base/text";
import type { Caller } from "#core/access/caller";
import { toSql } from "#core/access/condition";
import { granted } from "#core/access/policy";
import { allOf, anyOf, inState, member, not } from "#core/access/rules";
import { bestMatch, findMatches, findVersion, parseReference } from "#core/records/references";
import { loadVersions } from "#core/records/versions";
import { inTransaction, type Site, type Tx } from "#core/site";
import type { Input, Update } from "#core/types/change";
import { requireValid } from "#core/types/check";
import { boolean, list, text } from "#core/types/fields";
import type { Draft } from "#core/types/values";
import type { Version } from "#core/types/version";
import { writeAll } from "#core/write/write";
import { chunks } from "#db/bulk";
import { editors, onBehalfOf, requireEditor, requireManager } from "../access/rules";
import { happensToBeIn, readableRecord } from "../access/scope";
import {
  DATASET,
  INDIVIDUAL,
  LOCATION,
  MEASUREMENT,
  MEDIA,
  RECORD_TYPES,
  VOUCHER,
  WORKSPACE,
} from "../shapes/names";

const choiceFields = {
  all: boolean({ label: "All records" }),
  records: list(
    text({
      label: "Records",
      missing: "Choose some records, or all",
      required: true,
      when: ({ all }) => !all,
    }),
    10_000,
  ),
};

async function namedIds(
  tx: Tx,
  caller: Caller,
  dataset: Version,
  given: string[],
): Promise<number[]> {
  const names = given.map((each) => parseReference(tx, each).name);
  const matchesOf = await findMatches(tx, caller, names);
  return names.map((name) => {
    const record = bestMatch(tx, matchesOf(name))?.version;
    if (record?.scope_id === dataset.item_id && RECORD_TYPES.includes(record.type))
      return record.item_id;
    throw invalidField("records", `${quoted(name)} is not a record of this dataset`);
  });
}

type Taken = Pick<Version, "item_id" | "type">;

/** The chosen records with all in the dataset that hangs on them and that the caller may read, in the order of `types`. */
async function gather(
  tx: Tx,
  caller: Caller,
  dataset: Version,
  { all, records = [] }: Draft<typeof choiceFields>,
  types: string[],
): Promise<Taken[]> {
  const chosen = all
    ? sql`true`
    : sql`item_id = any(${await namedIds(tx, caller, dataset, records)})`;
  const seen = readableRecord(tx, caller);
  const within = sql`scope_id = ${dataset.item_id} and type = any(${types}) and not deleted and ${seen}`;
  const { rows } = await sql<Taken>`
    with recursive taken (item_id, type) as (
      select item_id, type from versions v where ${within} and ${chosen}
      union
      select v.item_id, v.type from taken join links l on l.target_id = taken.item_id and l.field in ('individual', 'subject')
      join versions v on v.id = l.version_id where ${sql.lit(!all)} and ${happensToBeIn(dataset)} and ${seen}
    ) select item_id, type from taken order by array_position(${types}::text[], type), item_id desc`.execute(
    tx.db,
  );
  return rows;
}

/** A type at a time, as a record is checked against its subject as that is stored. */
async function changeAll(
  tx: Tx,
  caller: Caller,
  records: Taken[],
  change: Omit<Update, "itemId">,
): Promise<number> {
  const byType = [...groupBy(records, ({ type }) => type).values()];
  for (const some of byType.flatMap((each) => chunks(each)))
    await writeAll(
      tx,
      caller,
      some.map(({ item_id }) => ({ ...change, itemId: item_id })),
    );
  return records.length;
}

/** An individual takes its vouchers, measurements and media along. Returns how many records moved. */
export function moveRecords(
  site: Site,
  caller: Caller,
  dataset: Version,
  input: Input,
): Promise<number> {
  requireManager(caller, dataset);
  const values = requireValid(
    {
      ...choiceFields,
      to: text({ label: "Dataset", missing: "Choose the dataset to move them to", required: true }),
    },
    input,
  );
  return inTransaction(site, async (tx) => {
    const target = await findVersion(tx, caller, {
      name: parseReference(tx, values.to).name,
      within: DATASET,
    }).catch((error) => {
      throw error instanceof Refusal
        ? invalidField("to", `No dataset is named ${quoted(values.to)}`)
        : error;
    });
    requireEditor(caller, target);
    if (target.item_id === dataset.item_id) throw invalidField("to", "Choose another dataset");
    const records = await gather(tx, caller, dataset, values, [
      LOCATION,
      INDIVIDUAL,
      VOUCHER,
      MEASUREMENT,
      MEDIA,
    ]);
    // Where a record is kept stays its owners' choice, even once a biocollection has taken charge of it.
    return changeAll(tx, onBehalfOf(caller), records, { input: { dataset: target.uuid } });
  });
}

export function deleteRecords(
  site: Site,
  caller: Caller,
  dataset: Version,
  input: Input,
): Promise<number> {
  requireManager(caller, dataset);
  const values = requireValid(choiceFields, input);
  return inTransaction(site, async (tx) => {
    const records = await gather(tx, caller, dataset, values, [
      MEDIA,
      MEASUREMENT,
      VOUCHER,
      INDIVIDUAL,
      LOCATION,
    ]);
    return changeAll(tx, caller, records, { action: "delete" });
  });
}

/** The other datasets that the caller can add to. Other people's workspaces are left out, even for a site administrator. */
export function listDestinations(site: Site, caller: Caller, dataset: Version): Promise<Version[]> {
  const open = toSql(
    allOf((each) => granted(editors, each), anyOf(member(), not(inState(WORKSPACE))))(caller),
    "v",
  );
  return loadVersions(
    site,
    sql`v.type = ${DATASET} and v.item_id <> ${dataset.item_id} and not v.deleted and ${open}`,
  );
}
