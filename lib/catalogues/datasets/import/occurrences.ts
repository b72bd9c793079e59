// Each occurrence gives one individual. Rows that name the same one add to it.

import { hash, randomUUID } from "node:crypto";
import { isSame } from "#base/json";
import { quoted } from "#base/text";
import { unformattedCells } from "#formats/tables/cells";
import type { Row } from "#formats/tables/table";
import { OWN } from "../records/exchange-terms";
import { depositOf } from "../records/record-types";
import { INDIVIDUAL, VOUCHER } from "../shapes/names";
import type { Unchecked } from "../shapes/unchecked";
import { BadCell } from "./cells";
import { PLACE_COLUMNS } from "./events";
import { findDependants, findIndividuals, type Individual, keyOf } from "./held-records";
import { measurementPlanner, measurementReader } from "./measurements";
import { type Occurrence, readOccurrence } from "./occurrence-row";
import type { Planned, Run, TableRun } from "./table-run";

const COLUMNS = {
  ...PLACE_COLUMNS,
  ...Object.fromEntries(["x", "y", "angle", "distance"].map((name) => [name, name])),
  occurrence_id: "occurrenceID",
  tag: "recordNumber",
  collectors: "recordedBy",
  notes: "occurrenceRemarks",
  identified_on: "dateIdentified",
  biocollection: "collectionCode",
  catalog_number: "catalogNumber",
  type_status: "typeStatus",
};

/** A form insists on these. A file is taken as it is, and each record's page says what it lacks. */
const EXCUSED = [
  "tag",
  "collectors",
  "date",
  "locations",
  "identified_by",
  "identified_on",
  "biocollection",
];

/** For a row with no ID: the same whenever the file is imported, and different for each of several like rows. */
function idMaker({ table }: TableRun) {
  const made = new Map<Row, string>();
  const seen = new Map<string, number>();
  return (row: Row): string => {
    if (!made.has(row)) {
      const cells = unformattedCells(row);
      const named = table.headings.flatMap((heading, index) =>
        cells[index] && heading !== OWN.problem ? [`${heading}=${cells[index]}`] : [],
      );
      const digest = hash("sha1", named.sort().join("\n"), "hex").slice(0, 16);
      seen.set(digest, (seen.get(digest) ?? 0) + 1);
      made.set(row, `row-${digest}-${seen.get(digest)}`);
    }
    return made.get(row) ?? "";
  };
}

function refuseOther({ values }: Individual, individual: Unchecked<"Individual">): void {
  const compared: (keyof typeof values)[] = individual.occurrence_id
    ? ["taxon", "date", "tag"]
    : ["taxon"];
  const differing = compared.find(
    (name) => individual[name] && !isSame(individual[name], values[name]),
  );
  if (!differing) return;
  const [column, what] = individual.occurrence_id
    ? ["occurrenceID", "occurrence ID"]
    : ["recordNumber", "tag"];
  throw new BadCell(
    column,
    `The ${what} ${quoted(individual.occurrence_id ?? individual.tag ?? "")} belongs to an individual with another ${differing}`,
  );
}

/** What one batch knows. It is thrown away if the batch must be planned again. */
interface Batch {
  individuals: Map<string, Individual>;
  organisms: Map<string, Individual>;
  vouchers: Map<string, string>;
  measure: ReturnType<typeof measurementPlanner>;
}

const depositKey = (voucher: Unchecked<"Voucher">) => JSON.stringify(depositOf(voucher).of);

/** A row that shares only a tag, and measures nothing, is a sighting of its own if it says anything else. */
function findOwner(
  { individuals, organisms }: Batch,
  occurrence: Occurrence,
  madeId: () => string,
): Individual | undefined {
  const { individual, readings, voucher, organism } = occurrence;
  const sibling = organisms.get(organism ?? "");
  if (sibling) return sibling;
  const owner = individuals.get(keyOf(individual));
  if (owner) refuseOther(owner, individual);
  const adds = readings.length > 0 || voucher || individual.occurrence_id;
  if (
    !owner ||
    adds ||
    (["extra", "date", "notes"] as const).every((name) =>
      isSame(owner.values[name], individual[name]),
    )
  )
    return owner;
  individual.occurrence_id = madeId();
  return individuals.get(keyOf(individual));
}

function planOccurrence(run: Run, batch: Batch, occurrence: Occurrence, madeId: () => string) {
  const { individual, voucher, readings, organism } = occurrence;
  const changes: Planned["changes"] = [];
  let owner = findOwner(batch, occurrence, madeId);
  if (!owner) {
    owner = { uuid: randomUUID(), values: individual };
    batch.individuals.set(keyOf(individual), owner);
    changes.push({
      type: INDIVIDUAL,
      uuid: owner.uuid,
      input: individual,
      excused: EXCUSED,
      columns: COLUMNS,
    });
  }
  if (organism) batch.organisms.set(organism, owner);
  const deposit = voucher && { ...voucher, dataset: run.dataset.uuid, individual: owner.uuid };
  if (deposit && !batch.vouchers.has(depositKey(deposit))) {
    const uuid = randomUUID();
    batch.vouchers.set(depositKey(deposit), uuid);
    changes.push({ type: VOUCHER, uuid, input: deposit, excused: EXCUSED, columns: COLUMNS });
  }
  // A later row's other columns have no place on the individual, so they stay with what it measured.
  const leftOver = {
    ...individual.extra,
    ...(individual.notes && { occurrenceRemarks: individual.notes }),
  };
  const repeats = (["extra", "notes"] as const).every((name) =>
    isSame(owner.values[name], individual[name]),
  );
  for (const reading of readings)
    changes.push(...batch.measure(owner.uuid, reading, repeats ? undefined : leftOver));
  return { changes, owner, voucher: deposit && batch.vouchers.get(depositKey(deposit)) };
}

export function importOccurrences(run: Run, table: TableRun): Promise<void> {
  const [read, makeId] = [measurementReader(run, table), idMaker(table)];
  const lines = new Map<string, number>();
  let last: [string, Individual][] = [];

  function readRow(row: Row): Occurrence {
    const occurrence = readOccurrence(run, table.table, table.cells(row), read);
    const { individual, readings } = occurrence;
    if (!individual.tag) individual.occurrence_id ??= makeId(row);
    const id = individual.occurrence_id ?? "";
    const first = lines.get(id) ?? row.line;
    if (first !== row.line && readings.length === 0)
      throw new BadCell("occurrenceID", `Row ${first} has the occurrence ID ${quoted(id)} too`);
    if (id) lines.set(id, first);
    return occurrence;
  }

  return table.importRows(table.rows, async (rows) => {
    const occurrences = new Map(rows.map((row) => [row, table.attempt(row, () => readRow(row))]));
    const wanted = [...occurrences].flatMap(([row, one]) => {
      if (!one) return [];
      return one.individual.occurrence_id
        ? [one.individual]
        : [one.individual, { ...one.individual, occurrence_id: makeId(row) }];
    });
    const individuals = await findIndividuals(run, wanted);
    const stored = await findDependants(
      run,
      [...individuals.values(), ...last.map(([, owner]) => owner)].map(({ uuid }) => uuid),
    );
    const vouchers = new Map(
      stored
        .filter((one) => one.type === VOUCHER)
        .map(({ uuid, values }) => [depositKey(values), uuid]),
    );
    const batch = {
      individuals,
      vouchers,
      organisms: new Map(last),
      measure: measurementPlanner(run, stored),
    };
    return (row) => {
      const occurrence = occurrences.get(row) ?? readRow(row);
      const { changes, owner, voucher } = planOccurrence(run, batch, occurrence, () => makeId(row));
      const done = () => {
        last = occurrence.organism ? [[occurrence.organism, owner]] : [];
        if (voucher && occurrence.organism)
          run.deposits.set(occurrence.individual.occurrence_id ?? "", {
            individual: owner.uuid,
            voucher,
          });
      };
      return { changes, done };
    };
  });
}
