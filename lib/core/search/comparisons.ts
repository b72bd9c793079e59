// Tests of one value as SQL. A number or a date that cannot be read is refused by name.

import { type RawBuilder, sql } from "kysely";
import { z } from "zod";
import { Refusal } from "#base/errors";
import { DAY_MS, quoted } from "#base/text";
import { type SqlCondition, sqlAll, sqlAny } from "../access/condition";
import type { Hop } from "../types/paths";
import type { Test } from "./query";

const OPERATORS = { gt: ">", gte: ">=", lt: "<", lte: "<=" };

export const isNumeric = ({ kind }: Hop) => kind === "integer" || kind === "number";

function unfit(hop: Hop, value: string, expected: string): Refusal {
  return new Refusal(
    400,
    `${hop.name} is compared with ${expected}, which ${quoted(value)} is not.`,
  );
}

function readNumber(hop: Hop, value: string): number {
  if (!/^[+-]?[\d.]+(e[+-]?\d{1,2})?$/i.test(value) || !Number.isFinite(Number(value)))
    throw unfit(hop, value, "a number");
  return Number(value);
}

/** The span of time that a value stands for: a bare date covers its day. */
function readSpan(hop: Hop, value: string): [start: Date, end: Date] {
  const isDay = z.iso.date().safeParse(value).success;
  // A plus sign in an address arrives as a space.
  const iso = value.replace(/^(.{10}) /, "$1T").replace(" ", "+");
  const start = new Date(isDay || /Z$|[+-]\d\d:\d\d$/.test(iso) ? iso : `${iso}Z`);
  const valid = isDay || z.iso.datetime({ offset: true, local: true }).safeParse(iso).success;
  if (!valid || !(start.getUTCFullYear() >= 1000))
    throw unfit(hop, value, "a date such as 2026-03-27");
  return [start, new Date(start.getTime() + (isDay ? DAY_MS : 1))];
}

export function momentTest(hop: Hop, moment: RawBuilder<unknown>, test: Test): SqlCondition {
  if ("present" in test) return sql`true`;
  if ("among" in test) {
    return sqlAny(
      test.among.map((value) =>
        momentTest(hop, moment, {
          bounds: [
            ["gte", value],
            ["lte", value],
          ],
        }),
      ),
    );
  }
  return sqlAll(
    test.bounds.map(([comparison, value]) => {
      const [start, end] = readSpan(hop, value);
      const edge = comparison === "gte" || comparison === "lt" ? start : end;
      return sql`${moment} ${sql.raw(comparison.startsWith("g") ? ">=" : "<")} ${edge}`;
    }),
  );
}

/** `text` is one value as text. */
export function valueTest(hop: Hop, text: RawBuilder<unknown>, test: Test): SqlCondition {
  if ("present" in test) return sql`${text} is not null`;
  if ("among" in test) {
    return isNumeric(hop)
      ? sql`(${text})::numeric = any(${test.among.map((value) => readNumber(hop, value))}::numeric[])`
      : sql`${text} = any(${test.among}::text[])`;
  }
  return sqlAll(
    test.bounds.map(([comparison, value]) => {
      const operator = sql.raw(OPERATORS[comparison]);
      if (isNumeric(hop))
        return sql`(${text})::numeric ${operator} ${readNumber(hop, value)}::numeric`;
      if (hop.kind !== "date") return sql`${text} ${operator} ${value}`;
      if (!/^\d{4}(-\d\d){0,2}$/.test(value)) throw unfit(hop, value, "a date such as 2026-03-27");
      // Cut to the bound's length, a year or a month covers all of its days.
      return sql`left(${text}, ${value.length}) ${operator} ${value}`;
    }),
  );
}
