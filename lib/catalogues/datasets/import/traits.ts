// The traits that measurements name. One that is not listed is defined from all of its values in the file.
import { groupBy, unique } from "#base/collections";
import { fold } from "#base/text";
import { numberReader, numeralAt } from "#formats/tables/cells";
import { TRAIT_COLUMNS } from "../records/exchange-terms";
import { SUBJECT_TYPES, TRAIT } from "../shapes/names";
import { entriesOf, isNumber, isNumeric } from "../shapes/trait-values";
import { BadCell } from "./cells";
import type { Entry, SharedLists } from "./shared-lists";
import type { Run, TableRun } from "./table-run";

/** A value that cannot be settled, such as 1,200, is still a number. It is refused at its own row. */
export function areNumbers(values: string[], decimalComma: boolean): boolean {
  const read = numberReader(values, decimalComma);
  const readsAsNumber = (value: string) => {
    try {
      return isNumber(read(value));
    } catch {
      return true;
    }
  };
  return values.length > 0 && values.every(readsAsNumber);
}

interface Wanted {
  name: string;
  unit?: string;
  column: string;
  /** Asked only if the trait is new. */
  isNumeric(): boolean;
}

/** Values in another unit are never mixed in: they get a trait of their own, named with the unit. */
export function traitFor(
  lists: SharedLists,
  { name, unit, column, ...wanted }: Wanted,
): Entry<"Trait"> {
  const fits = ({ values }: Entry<"Trait">) => !unit || fold(values.unit ?? "") === fold(unit);
  const withUnit = `${name} (${unit})`;
  const listed = [...lists.named(TRAIT, name), ...(unit ? lists.named(TRAIT, withUnit) : [])];
  const export_name = () => lists.freeName(TRAIT, listed.length > 0 ? withUnit : name);
  return (
    listed.find(fits) ??
    lists.add(
      TRAIT,
      {
        name,
        export_name: export_name(),
        unit,
        kind: wanted.isNumeric() ? "real" : "text",
        subjects: SUBJECT_TYPES,
      },
      column,
    )
  );
}

/** For a table with one measurement to a row: gives each trait's values their own reader. */
export function valueReaders(table: TableRun) {
  const { columns, decimalComma } = table.table;
  const [type = -1, value = -1] = ["measurementType", "measurementValue"].map((name) =>
    columns.indexOf(name),
  );
  const keyOf = (name = "") => fold(name).replace(/[\s"]+/g, "");
  const groups = groupBy(type < 0 ? [] : table.rows, ({ cells }) => keyOf(cells[type]));
  const readers = new Map(
    [...groups].map(([key, rows]) => {
      const values = unique(rows.map((row) => numeralAt(row, value))).filter(Boolean);
      return [
        key,
        {
          numeric: () => areNumbers(values, decimalComma),
          read: numberReader(values, decimalComma),
        },
      ];
    }),
  );
  return (name: string) => readers.get(keyOf(name));
}

export const takesNumbers = ({ values }: Entry<"Trait">) =>
  isNumeric(values) || values.kind === "link";

/** An export's definitions, for a site that does not have them. */
export function importTraits({ lists }: Run, table: TableRun): Promise<void> {
  return table.importRows(table.rows, async () => (row) => {
    const cells = table.cells(row);
    const input: { [Name in (typeof TRAIT_COLUMNS)[number]]?: string } = Object.fromEntries(
      TRAIT_COLUMNS.map((name) => [name, cells.take(name)]),
    );
    const { export_name, categories = "", subjects = "" } = input;
    if (!export_name || !input.name || !input.kind)
      throw new BadCell("export_name", "A trait needs an export_name, a name and a kind");
    if (lists.named(TRAIT, export_name).length > 0) return { changes: [] };
    const defined = {
      export_name: lists.freeName(TRAIT, export_name),
      categories: entriesOf(categories),
      subjects: subjects ? entriesOf(subjects) : SUBJECT_TYPES,
    };
    lists.add(TRAIT, { ...input, ...defined }, "export_name");
    return { changes: [], added: true };
  });
}
