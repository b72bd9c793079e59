// What a preview says of a file's tables. It runs in a reading process.
import { own } from "#base/collections";
import { shortened } from "#base/text";
import { numeralAt } from "#formats/tables/cells";
import { TRAIT } from "../shapes/names";
import { KEEP, TARGETS, TRAIT_TARGET, unitIn } from "./mapping";
import { keyOf } from "./shared-lists";
import { CORE_ID, openSource, type SourceTable } from "./source";
import { areNumbers } from "./traits";

const EXAMPLES = 3;

/** Beyond what an import assumes by itself, a person is offered a new trait for each column of numbers with a unit. */
async function describe(table: SourceTable) {
  const rows = await table.load();
  const columns = table.headings.map((heading, index) => {
    const values = [...new Set(rows.map(({ cells }) => cells[index] ?? ""))].filter(Boolean);
    const assumed = own(table.mapping, heading) ?? (own(TARGETS, heading) ? heading : KEEP);
    const measured =
      table.mapping &&
      assumed === KEEP &&
      unitIn(heading) &&
      areNumbers(rows.map((row) => numeralAt(row, index)).filter(Boolean), table.decimalComma);
    return {
      heading,
      target: measured ? TRAIT_TARGET + heading : assumed,
      examples: values.slice(0, EXAMPLES).map((value) => shortened(value, 60)),
    };
  });
  return {
    file: table.file,
    kind: table.kind,
    rows: rows.length,
    mapped: table.mapping !== undefined,
    columns: columns.filter((_, index) => table.columns[index] !== CORE_ID),
  };
}

export async function describeFile(
  bytes: Buffer,
  name: string,
  limit: number,
  listed: Set<string>,
) {
  const isTrait = (heading: string) => listed.has(keyOf(TRAIT, heading));
  const described = [];
  for (const table of (await openSource({ name, bytes }, { limit, isTrait })).tables)
    described.push(await describe(table));
  return described;
}
