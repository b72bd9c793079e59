import { sha256 } from "#base/secrets";
import { quoted } from "#base/text";
import { bytesOf } from "#formats/zip";
import { OWN } from "../records/exchange-terms";
import { findLicence } from "../shapes/licences";
import { MEDIA } from "../shapes/names";
import { entriesOf } from "../shapes/trait-values";
import type { Unchecked } from "../shapes/unchecked";
import { BadCell, type Cells, defined } from "./cells";
import { findSubjects } from "./subjects";
import type { Run, TableRun } from "./table-run";

const COLUMNS = {
  file: "identifier",
  url: "identifier",
  date: "created",
  description: "description",
};

/** A file inside the archive is taken in. An address is kept, and never fetched. */
async function readPlace({ entries }: Run, cells: Cells) {
  const identifier = cells.words("identifier") ?? cells.words("references");
  if (!identifier) throw new BadCell("identifier", "The row gives no address or file");
  if (/^https?:\/\//i.test(identifier)) return { key: identifier.toLowerCase(), url: identifier };
  const entry = entries.find(({ name }) => name === identifier);
  if (!entry)
    throw new BadCell(
      "identifier",
      `${quoted(identifier)} is neither a web address nor a file in the archive`,
    );
  const bytes = await bytesOf(entry);
  for (const derived of ["type", "format"]) cells.take(derived);
  return {
    key: sha256(bytes),
    file: { download: identifier, href: `data:;base64,${bytes.toString("base64")}` },
  };
}

/** A licence that we do not know stays among the other columns, and is not called anything else. */
function readLicence(cells: Cells): string | undefined {
  const written = cells.peek("license");
  const licence = written ? findLicence(written) : "CC0";
  if (licence) cells.take("license");
  return licence;
}

export function importMedia(run: Run, table: TableRun): Promise<void> {
  return table.importRows(table.rows, async (rows) => {
    const { found, stored } = await findSubjects(run, table, rows);
    const known = new Set(
      stored
        .filter((one) => one.type === MEDIA)
        .map(
          ({ values }) =>
            `${values.subject} ${(values.url ?? values.file?.sha256 ?? "").toLowerCase()}`,
        ),
    );
    return async (row) => {
      const { cells, subject } = found.get(row) ?? { cells: table.cells(row) };
      const { key, ...place } = await readPlace(run, cells);
      const input = defined<Omit<Unchecked<"Media">, "file">>({
        ...place,
        subject,
        dataset: run.dataset.uuid,
        license: readLicence(cells),
        authors: run.lists.persons(cells.words("creator"), "creator"),
        description: cells.take("description"),
        date: cells.day("created"),
        tags: entriesOf(cells.take(OWN.tags) ?? ""),
        extra: cells.rest(),
      });
      const repeated = known.size === known.add(`${subject} ${key}`).size;
      return {
        changes: repeated
          ? []
          : [{ type: MEDIA, input, excused: ["license", "authors"], columns: COLUMNS }],
      };
    };
  });
}
