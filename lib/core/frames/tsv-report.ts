// A search as a table of tab-separated values.

import { unique } from "#base/collections";
import { Refusal } from "#base/errors";
import { asText, isObject, type Json, valuesAt } from "#base/json";
import { mapInSlices, slicesOf } from "#base/slices";
import { tsvLine } from "#formats/tables/write";
import type { Caller } from "../access/caller";
import { parseQuery } from "../search/query";
import { search } from "../search/search";
import type { Site } from "../site";
import { columnTitle } from "./cells";
import { streamHits } from "./hits";
import { columnsOf } from "./search-reply";

const cellText = (value: Json) =>
  isObject(value)
    ? asText(value["@id"] ?? value.href ?? value.value) || JSON.stringify(value)
    : asText(value);

/** Refuses at once, and gives the lines only as they are asked for. */
export async function openReport(site: Site, caller: Caller, address: URL) {
  const asked = parseQuery(site, caller, address.searchParams);
  const [typeName] = asked.typeNames;
  if (!typeName || address.searchParams.getAll("type").length !== 1)
    throw new Refusal(400, "A report needs exactly one type, named in ?type=.");
  const columns = asked.fields.length > 0 ? asked.fields : ["@id", ...columnsOf(asked)];
  const query = { ...asked, fields: columns, from: 0, limit: Number.POSITIVE_INFINITY };
  const { ids } = await search(site, caller, query);
  async function* lines() {
    yield tsvLine([new Date().toISOString(), address.href]) +
      tsvLine(columns.map((path) => columnTitle(site, query.types, path)));
    for await (const hits of streamHits(site, caller, query, ids, "embedded")) {
      const rows = await mapInSlices(hits, ({ frame }) =>
        tsvLine(columns.map((path) => unique(valuesAt(frame, path).map(cellText)).join(","))),
      );
      for (const some of slicesOf(rows)) yield some.join("");
    }
  }
  return { typeName, lines: lines() };
}
