// Finds the tables in an uploaded file, whether it is an archive, a workbook or plain text.
import { own } from "#base/collections";
import { FormatError } from "#base/errors";
import type { JobFile } from "#features/jobs/job-kind";
import { unpack } from "#formats/compression";
import { type ArchiveTable, readDescriptor } from "#formats/darwin-core/archive";
import { type Row, readTables, type Table } from "#formats/tables/table";
import { bytesOf, isZip, openZip, type ZipEntry } from "#formats/zip";
import { OWN, SIDE_FILES } from "../records/exchange-terms";
import {
  isKnownHeading,
  kindOfTable,
  nameOfColumn,
  proposeMapping,
  type TableKind,
} from "./columns";
import type { Mapping } from "./mapping";

/** The column that holds an archive's own id for a row, or for an extension's core row. */
export const CORE_ID = "@id";

export interface SourceTable {
  file: string;
  kind: TableKind;
  /** As written, and the names under which their cells are found. */
  headings: string[];
  columns: string[];
  /** For a plain table, what each heading was taken to mean. */
  mapping?: Mapping;
  /** For an extension, the kind of its core. */
  attachedTo?: TableKind;
  decimalComma: boolean;
  load(): Promise<Row[]>;
}

export interface Source {
  /** In the order in which they must be imported. */
  tables: SourceTable[];
  entries: ZipEntry[];
}

interface Options {
  limit: number;
  mapping?: Mapping;
  isTrait(heading: string): boolean;
}

const ORDER: TableKind[] = [
  "trait",
  "taxon",
  "event",
  "occurrence",
  "measurement",
  "media",
  "other",
];

const KINDS: Record<string, TableKind> = {
  occurrence: "occurrence",
  darwincore: "occurrence",
  simpledarwinrecord: "occurrence",
  event: "event",
  taxon: "taxon",
  measurementorfact: "measurement",
  extendedmeasurementorfact: "measurement",
  multimedia: "media",
  image: "media",
};

function fromArchive(tables: ArchiveTable[]): SourceTable[] {
  const kindOf = (table: ArchiveTable | undefined) =>
    own(KINDS, table?.type.toLowerCase() ?? "") ?? "other";
  const coreKind = kindOf(tables[0]);
  if (!["occurrence", "event", "taxon"].includes(coreKind))
    throw new FormatError(
      `The archive's core holds “${tables[0]?.type}”. It must hold occurrences, events or taxa`,
    );
  return tables.map((table) => ({
    file: table.file,
    // GBIF's downloads repeat each occurrence in an extension.
    kind: !table.core && kindOf(table) === coreKind ? "other" : kindOf(table),
    headings: table.columns,
    columns: table.columns.with(0, CORE_ID),
    attachedTo: table.core ? undefined : coreKind,
    decimalComma: false,
    load: table.load,
  }));
}

function fromTable(
  file: string,
  { columns: headings, rows, decimalComma }: Table,
  options: Options,
): SourceTable {
  const proposed = proposeMapping(headings, options.isTrait);
  const mapping = Object.fromEntries(
    headings.map((heading) => [
      heading,
      own(options.mapping, heading) ?? own(proposed, heading) ?? "",
    ]),
  );
  const columns = headings.map((heading) => nameOfColumn(heading, own(mapping, heading) ?? ""));
  const kind = kindOfTable(headings.includes("export_name") ? headings : columns);
  return {
    file,
    kind,
    headings,
    columns: kind === "trait" ? headings : columns,
    mapping,
    decimalComma,
    load: async () => rows,
  };
}

/** Where no heading is known, the header is the first row that is mostly words. */
async function readPlain({ name, bytes }: JobFile, options: Options): Promise<SourceTable[]> {
  const known = (heading: string) =>
    isKnownHeading(heading) || Object.values(OWN).includes(heading) || heading === "export_name";
  const tables = await readTables(bytes, known).catch((error) => {
    if (!(error instanceof FormatError) || !error.message.startsWith("No row names")) throw error;
    return readTables(bytes, (cell) => /\p{L}/u.test(cell));
  });
  return tables.map((table) =>
    fromTable(tables.length > 1 ? `${name}, sheet ${table.sheet}` : name, table, options),
  );
}

async function readZipped(entries: ZipEntry[], options: Options): Promise<SourceTable[]> {
  const described = await readDescriptor(entries);
  const isPlain = ({ name }: ZipEntry) =>
    described
      ? Object.values(SIDE_FILES).includes(name) && !described.some(({ file }) => file === name)
      : /\.(csv|tsv|txt|xlsx)$/i.test(name) &&
        !/readme|citation|rights|licen[cs]e|verbatim/i.test(name);
  const tables = described ? fromArchive(described) : [];
  for (const entry of entries.filter(isPlain)) {
    const plain = await readPlain({ name: entry.name, bytes: await bytesOf(entry) }, options).catch(
      (error) => {
        throw error instanceof FormatError
          ? new FormatError(`${entry.name}: ${error.message}`)
          : error;
      },
    );
    tables.push(...plain);
  }
  if (tables.length === 0)
    throw new FormatError("The zip file holds neither a meta.xml nor any table");
  return tables;
}

export async function openSource(file: JobFile, options: Options): Promise<Source> {
  const bytes = isZip(file.bytes) ? file.bytes : await unpack(file.bytes, options.limit);
  const entries =
    isZip(bytes) && !bytes.includes("[Content_Types].xml")
      ? await openZip(bytes, options.limit)
      : undefined;
  const tables = entries
    ? await readZipped(entries, options)
    : await readPlain({ ...file, bytes }, options);
  return {
    entries: entries ?? [],
    tables: tables.sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind)),
  };
}
