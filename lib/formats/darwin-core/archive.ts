// Reads the tables of a Darwin Core Archive as its meta.xml describes them.
import { posix } from "node:path";
import { FormatError } from "#base/errors";
import { decodeText } from "../encoding";
import { splitRows } from "../tables/delimited";
import { checkExtent, type Row } from "../tables/grid";
import { attribute, childElements, decodeXml, parseXml, textOf, type XmlElement } from "../xml";
import { bytesOf, type ZipEntry } from "../zip";
import { nameOfUri } from "./terms";

export interface ArchiveTable {
  file: string;
  /** The last segment of its row type, such as `Occurrence`. */
  type: string;
  core: boolean;
  /** The first is the row's id, or in an extension its core row's; the others are named for their terms. */
  columns: string[];
  load(): Promise<Row[]>;
}

interface Column {
  name: string;
  index?: number;
  fallback: string;
}

const ESCAPES: Record<string, string> = { "\\t": "\t", "\\n": "\n", "\\r": "\r" };

function columnOf(element: XmlElement | undefined, name: string): Column {
  const index = element && attribute(element, "index");
  if (index && !/^\s*\d{1,5}\s*$/.test(index))
    throw new FormatError(
      `meta.xml, line ${element.line}: the index “${index.slice(0, 20)}” is not a number`,
    );
  return {
    name,
    index: index ? Number(index) : undefined,
    fallback: (element && attribute(element, "default")) ?? "",
  };
}

async function readRows(entry: ZipEntry, table: XmlElement, columns: Column[]): Promise<Row[]> {
  const setting = (name: string, usual: string) => attribute(table, name) ?? usual;
  const delimiter =
    setting("fieldsTerminatedBy", ",").replace(/\\[tnr]/g, (mark) => ESCAPES[mark] ?? mark) || ",";
  const skipped = Number(setting("ignoreHeaderLines", "0")) || 0;
  try {
    const text = decodeText(await bytesOf(entry), attribute(table, "encoding")).replace(
      /\r\n?/g,
      "\n",
    );
    const rows = splitRows(text, delimiter, setting("fieldsEnclosedBy", '"')).filter(
      ({ line }) => line > skipped,
    );
    checkExtent(columns.length, rows.length);
    for (const row of rows)
      row.cells = columns.map(
        ({ index = -1, fallback }) => row.cells[index]?.replace(/^'(?=[=+@-])/, "") || fallback,
      );
    return rows;
  } catch (error) {
    throw error instanceof FormatError ? new FormatError(`${entry.name}: ${error.message}`) : error;
  }
}

function tablesOf(table: XmlElement, entries: ZipEntry[]): ArchiveTable[] {
  const core = table.local === "core";
  const columns = [
    columnOf(childElements(table, core ? "id" : "coreid")[0], "id"),
    ...childElements(table, "field").map((field) =>
      columnOf(field, nameOfUri(attribute(field, "term") ?? "")),
    ),
  ];
  return childElements(table, "files")
    .flatMap((files) => childElements(files, "location"))
    .map((location) => {
      const file = posix.normalize(textOf(location).trim());
      const entry =
        entries.find(({ name }) => name === file) ??
        entries.find(({ name }) => name.toLowerCase() === file.toLowerCase());
      if (!entry)
        throw new FormatError(
          `meta.xml, line ${location.line}: the archive has no file “${file.slice(0, 100)}”`,
        );
      return {
        file: entry.name,
        type: (attribute(table, "rowType") ?? "").replace(/^.*[/#:]/, ""),
        core,
        columns: columns.map(({ name }) => name),
        load: () => readRows(entry, table, columns),
      };
    });
}

/** The core comes first. Nothing if the archive has no descriptor. */
export async function readDescriptor(entries: ZipEntry[]): Promise<ArchiveTable[] | undefined> {
  const descriptor = entries.find(({ name }) => name.toLowerCase() === "meta.xml");
  if (!descriptor) return undefined;
  let root: XmlElement;
  try {
    root = parseXml(decodeXml(await bytesOf(descriptor)));
  } catch (error) {
    throw error instanceof FormatError ? new FormatError(`meta.xml: ${error.message}`) : error;
  }
  const [core, second] = childElements(root, "core");
  if (!core || second) throw new FormatError("meta.xml must describe exactly one core table");
  return [core, ...childElements(root, "extension")].flatMap((table) => tablesOf(table, entries));
}
