import { FormatError } from "#base/errors";
import { OWN, urnOf } from "../records/exchange-terms";
import { MEASUREMENT, TRAIT } from "../shapes/names";
import { readValue } from "../shapes/trait-values";
import type { Unchecked } from "../shapes/unchecked";
import { BadCell, type Cells, defined } from "./cells";
import type { Dependant } from "./held-records";
import { TRAIT_TARGET, unitIn } from "./mapping";
import type { Entry } from "./shared-lists";
import { findSubjects } from "./subjects";
import type { Planned, Run, TableRun } from "./table-run";
import { readTaxon } from "./taxa";
import { areNumbers, takesNumbers, traitFor, valueReaders } from "./traits";

type Measurement = Unchecked<"Measurement">;

/** A measurement that lacks only its subject. `column` holds its value. */
export type Reading = { input: Measurement; column: string };

/** Files seldom say when and by whom, which a form would insist on. */
const EXCUSED = ["date", "measurers"];

function valueFor(
  trait: Entry<"Trait">,
  value: string | undefined,
  column: string,
): string | undefined {
  const read = value === undefined ? undefined : readValue(trait.values, value);
  if (read && "mistake" in read) throw new BadCell(column, read.mistake);
  return read?.value;
}

/** Returns the function that takes a row's measurements: its trait columns, and any that it spells out in terms. */
export function measurementReader({ lists }: Run, table: TableRun) {
  const readerOf = valueReaders(table);
  const traitColumns = [
    ...new Set(table.table.columns.filter((column) => column.startsWith(TRAIT_TARGET))),
  ];

  function fromColumn(cells: Cells, column: string): Reading {
    const name = column.slice(TRAIT_TARGET.length);
    const isNumeric = () => areNumbers(table.readers.cellsOf(column), table.table.decimalComma);
    const trait =
      lists.named(TRAIT, name)[0] ??
      traitFor(lists, { name, unit: unitIn(name), column, isNumeric });
    const value = valueFor(
      trait,
      takesNumbers(trait) ? cells.numeral(column) : cells.take(column),
      column,
    );
    return { column, input: defined<Measurement>({ trait: trait.uuid, value }) };
  }

  function fromTerms(cells: Cells): Reading {
    const [name, unit, written] = [
      cells.words("measurementType"),
      cells.words("measurementUnit"),
      cells.peek("measurementValue"),
    ];
    const numeral = cells.exact("measurementValue");
    if (!name) throw new BadCell("measurementType", "The row does not say what was measured");
    const reader = readerOf(name);
    const trait = traitFor(lists, {
      name,
      unit,
      column: "measurementType",
      isNumeric: () => reader?.numeric() ?? false,
    });
    const linked = cells.take(OWN.linkedTaxon);
    const column = "measurementValue";
    let value = written;
    try {
      if (numeral && takesNumbers(trait)) value = reader?.read(numeral);
    } catch (error) {
      throw error instanceof FormatError ? new BadCell(column, error.message) : error;
    }
    if (cells.peek("measurementMethod") === trait.values.description)
      cells.take("measurementMethod");
    const named = table.cells({ line: 0, cells: [] });
    named.put("scientificName", linked);
    const input: Measurement = {
      trait: trait.uuid,
      value: valueFor(trait, value, column),
      linked_taxon: linked && readTaxon(lists, named).taxon?.uuid,
    };
    return {
      column,
      input: defined<Measurement>({
        ...input,
        measurement_id: cells.words("measurementID"),
        notes: cells.take("measurementRemarks"),
      }),
    };
  }

  return (cells: Cells, date?: string): Reading[] => {
    const readings = [
      ...traitColumns.filter(cells.peek).map((column) => fromColumn(cells, column)),
      ...(cells.peek("measurementValue") || cells.peek(OWN.linkedTaxon) ? [fromTerms(cells)] : []),
    ];
    if (readings.length === 0) return [];
    const shared = defined<Measurement>({
      date: cells.day("measurementDeterminedDate") ?? date,
      measurers: lists.persons(cells.words("measurementDeterminedBy"), "measurementDeterminedBy"),
    });
    return readings.map(({ column, input }) => ({ column, input: { ...input, ...shared } }));
  };
}

const keyOf = ({ subject, trait, measurement_id, date, value, linked_taxon }: Measurement) =>
  JSON.stringify([subject, trait, measurement_id ?? [date, value, linked_taxon]]);

/** Returns the function that plans a measurement unless it is a repeat. An ID of its own says that a repeat is meant. */
export function measurementPlanner({ dataset }: Run, stored: Dependant[]) {
  const known = new Set(
    stored
      .filter((one) => one.type === MEASUREMENT)
      .flatMap(({ uuid, values }) =>
        [
          values,
          { ...values, measurement_id: undefined },
          { ...values, measurement_id: urnOf(uuid) },
        ].map(keyOf),
      ),
  );
  return (
    subject: string,
    { input: given, column }: Reading,
    extra?: Measurement["extra"],
  ): Planned["changes"] => {
    const input = { ...given, dataset: dataset.uuid, subject, ...(extra && { extra }) };
    if (known.size === known.add(keyOf(input)).size) return [];
    const columns = { value: column, subject: column, date: "measurementDeterminedDate" };
    return [{ type: MEASUREMENT, input, excused: EXCUSED, columns }];
  };
}

export function importMeasurements(run: Run, table: TableRun): Promise<void> {
  const read = measurementReader(run, table);
  return table.importRows(table.rows, async (rows) => {
    const { found, stored } = await findSubjects(run, table, rows);
    const plan = measurementPlanner(run, stored);
    return (row) => {
      const { cells, subject = "" } = found.get(row) ?? { cells: table.cells(row) };
      const readings = read(cells);
      if (readings.length === 0) return { changes: [], leftOut: "no value is given" };
      return { changes: readings.flatMap((reading) => plan(subject, reading, cells.rest())) };
    };
  });
}
