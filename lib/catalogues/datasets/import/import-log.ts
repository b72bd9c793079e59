// What an import tells its owner, and the file of bad rows that they can repair.

import { count, inSentence } from "#base/text";
import type { Site } from "#core/site";
import { chunks } from "#db/bulk";
import { describeCounts } from "#features/imports/run-import";
import type { JobOutcome } from "#features/jobs/job-kind";
import { unroundedCells } from "#formats/tables/cells";
import { CSV_TYPE, csvLine } from "#formats/tables/write";
import { packZip } from "#formats/zip";
import { OWN } from "../records/exchange-terms";
import { CORE_ID } from "./source";
import type { Run, TableRun } from "./table-run";

const MOST_LINES_NAMED = 12;
const LINK_TERMS: Record<string, string> = {
  occurrence: "occurrenceID",
  event: "eventID",
  taxon: "taxonID",
};

export function describeTable({ table, rows, imported, known, bad, leftOut }: TableRun): string {
  const reasons = [...leftOut].map(([reason, lines]) => {
    const named =
      lines.length < rows.length
        ? ` (${lines.length > 1 ? "rows" : "row"} ${lines.slice(0, MOST_LINES_NAMED).join(", ")}${lines.length > MOST_LINES_NAMED ? ", …" : ""})`
        : "";
    return `${lines.length.toLocaleString("en")} left out, as ${reason}${named}`;
  });
  const parts = [
    imported > 0 && `${imported.toLocaleString("en")} new`,
    known > 0 && `${known.toLocaleString("en")} there already`,
    bad.size > 0 && `${bad.size.toLocaleString("en")} with problems`,
    ...reasons,
  ].filter(Boolean);
  return `${table.file}: ${count(rows.length, "row")}${parts.length > 0 ? `: ${parts.join("; ")}` : ""}.`;
}

const NAMES_IN_A_LINE = 200;

/** The lists are public whatever the dataset's privacy, so every new entry is named before it is added. */
export function describeAdditions(
  site: Site,
  added: Map<string, string[]>,
  checkOnly: boolean,
): string[] {
  const total = describeCounts(
    site,
    Object.fromEntries([...added].map(([type, { length }]) => [type, length])),
  );
  if (!total) return [];
  return [
    `New in the shared lists, which are public: ${total}.`,
    ...(checkOnly
      ? ["If you go ahead, anyone can see these names, even while the dataset is private."]
      : []),
    ...[...added].flatMap(([type, names]) =>
      chunks(names.toSorted(), NAMES_IN_A_LINE).map(
        (some) => `New ${inSentence(site.types.get(type).plural)}: ${some.join("; ")}`,
      ),
    ),
  ];
}

export interface Repair {
  name: string;
  text: string;
}

/** An archive's own ids are spelt as terms, so that the file can be imported by itself. */
export function repairOf({ coreIds }: Run, { table, bad }: TableRun): Repair {
  const link = LINK_TERMS[table.attachedTo ?? table.kind] ?? "id";
  const names = table.columns.map((column, index) =>
    column === CORE_ID ? link : (table.headings[index] ?? ""),
  );
  const headings = [...new Set(names)].filter((name) => name !== OWN.problem);
  const lines = [...bad]
    .sort(([a], [b]) => a.line - b.line)
    .map(([row, messages]) => {
      const cells = unroundedCells(row);
      const linked =
        table.columns[0] === CORE_ID
          ? cells.with(0, coreIds.get(cells[0] ?? "") || (cells[0] ?? ""))
          : cells;
      return csvLine([
        ...headings.map(
          (name) => linked.findLast((cell, index) => cell && names[index] === name) ?? "",
        ),
        messages.join(". "),
      ]);
    });
  return {
    name: `${table.file.replace(/\.\w+$/, "").replace(/[^\w-]+/g, "_")}-bad-rows.csv`,
    text: `\ufeff${csvLine([...headings, OWN.problem])}${lines.join("")}`,
  };
}

export function badRowsFile(repairs: Repair[]): JobOutcome["result"] {
  const [first, second] = repairs;
  if (!first) return undefined;
  if (!second) return { name: first.name, type: CSV_TYPE, parts: [Buffer.from(first.text)] };
  return {
    name: "bad-rows.zip",
    type: "application/zip",
    parts: packZip(repairs.map(({ name, text }) => [name, [text]])),
  };
}
