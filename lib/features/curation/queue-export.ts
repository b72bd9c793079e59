import { referenceTo, urls } from "#base/urls";
import type { Site } from "#core/site";
import { csvLine } from "#formats/tables/write";
import type { QueueRow } from "./queue";

const COLUMNS = [
  "accession",
  "title",
  "type",
  "version",
  "status",
  "submitter",
  "assignee",
  "modified",
  "address",
] as const;

const recordOf = (
  { env }: Site,
  row: QueueRow,
): Record<(typeof COLUMNS)[number], string | number | null> => ({
  accession: row.accession,
  title: row.title,
  type: row.typeTitle,
  version: row.version,
  status: row.state.label,
  submitter: row.submitter,
  assignee: row.assignee ?? null,
  modified: row.modified,
  address: env.url + urls.review(referenceTo(row)),
});

export async function* queueAsCsv(site: Site, pages: AsyncIterable<QueueRow[]>) {
  // The mark tells a spreadsheet that this is UTF-8.
  yield `\ufeff${csvLine([...COLUMNS])}`;
  for await (const rows of pages)
    yield rows
      .map((row) => csvLine(Object.values(recordOf(site, row)).map((cell) => String(cell ?? ""))))
      .join("");
}

export async function* queueAsJson(site: Site, pages: AsyncIterable<QueueRow[]>) {
  let separator = "";
  yield "[";
  for await (const rows of pages)
    for (const row of rows) {
      yield separator + JSON.stringify(recordOf(site, row));
      separator = ",\n";
    }
  yield "]";
}
