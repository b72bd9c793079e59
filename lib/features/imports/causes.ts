// Many rows usually share one mistake, so a check's problems are shown by cause.

import { groupBy } from "#base/collections";
import type { Doubt } from "./preview";
import type { Finding } from "./records";

/** Rows whose cell holds the same wrong value. */
export type Mistake = { value?: string; message: string; rows: number[] };

export type Cause = { file: string; column?: string; total: number; mistakes: Mistake[] };

/** The words of a message, without the values that it quotes. */
const gistOf = (message: string) =>
  message
    .split("“")
    .map((part) => part.slice(part.indexOf("”") + 1))
    .join()
    .replace(/\d+/g, "")
    .slice(0, 40);

const rowsOf = (found: { row?: number }[]) => [...new Set(found.flatMap(({ row }) => row ?? []))];

/** The most frequent first. */
export function causesOf(problems: Finding[]): Cause[] {
  return [
    ...groupBy(problems, ({ file, column, message }) =>
      [file, column, gistOf(message)].join("\n"),
    ).values(),
  ]
    .map((same) => ({
      file: same[0]?.file ?? "",
      column: same[0]?.column,
      total: same.length,
      mistakes: [...groupBy(same, ({ value, message }) => `${value}\n${message}`).values()].map(
        (alike) => ({
          value: alike[0]?.value,
          message: alike[0]?.message ?? "",
          rows: rowsOf(alike),
        }),
      ),
    }))
    .sort((a, b) => b.total - a.total);
}

export const doubtsByCause = (doubts: Doubt[]) =>
  [
    ...groupBy(doubts, ({ file, level, category }) => [file, level, category].join("\n")).values(),
  ].flatMap(([first, ...more]) =>
    first
      ? {
          ...first,
          rows: rowsOf([first, ...more]),
          details: [...groupBy([first, ...more], ({ detail }) => detail)].map(
            ([detail, alike]) => ({ detail, rows: rowsOf(alike) }),
          ),
        }
      : [],
  );

const MOST_RANGES = 8;

/** Such as "rows 2–5, 9". */
export function rowsInWords(rows: number[]): string {
  const ranges: [number, number][] = [];
  for (const row of rows.toSorted((a, b) => a - b)) {
    const last = ranges.at(-1);
    if (last?.[1] === row - 1) last[1] = row;
    else ranges.push([row, row]);
  }
  const shown = ranges
    .slice(0, MOST_RANGES)
    .map(([from, to]) => (from === to ? from : `${from}–${to}`));
  return `${rows.length === 1 ? "row" : "rows"} ${shown.join(", ")}${ranges.length > MOST_RANGES ? ", …" : ""}`;
}
