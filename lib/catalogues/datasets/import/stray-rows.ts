// A record needs no more than a tag, so a spreadsheet's row of units or totals would pass for one.
import type { Row } from "#formats/tables/table";
import type { TableRun } from "./table-run";

const SUMMARY = /^((grand|sub)[ -]?)?(totals?|sums?|means?|averages?):?$/i;
const UNIT = /^([([].*[)\]]|units?|-|%|°c?|degrees?|y{4}.*|[µkcm]?[mgl][²³23]?)$/i;

const filled = ({ cells }: Row) => cells.filter(Boolean);

/** Only the ends of a plain table are looked at, which is where people put such rows. */
export function rejectStrayRows(table: TableRun): void {
  const [first, last] = [table.rows[0], table.rows.at(-1)];
  if (!table.table.mapping || !first || !last || first === last) return;
  if (filled(first).every((cell) => UNIT.test(cell)))
    table.reject(first, undefined, "This looks like a row of units. Put each in its heading");
  if (SUMMARY.test(filled(last)[0] ?? ""))
    table.reject(last, undefined, "This looks like a row of totals, not a record. Remove it");
}
