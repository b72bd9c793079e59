// Turns files into the records of an import, each knowing where it came from.

import { unique } from "#base/collections";
import { FormatError } from "#base/errors";
import { asTexts, isObject } from "#base/json";
import { quoted } from "#base/text";
import type { Site } from "#core/site";
import type { Input } from "#core/types/change";
import type { ItemType } from "#core/types/item-type";
import { PUBLICATION } from "#features/publications/publication-shape";
import { looksLikeBibtex, splitBibtex } from "#formats/bibtex";
import { unpack } from "#formats/compression";
import { decodeText, markedEncoding } from "#formats/encoding";
import { parseJsonText } from "#formats/json";
import { bestFit, typeOfFile } from "./headings";
import { type Mends, mendObject, mendsOf } from "./mends";
import { readTableRecords } from "./table-records";

export interface SourceFile {
  name: string;
  bytes: Buffer;
  /** The type of its records, unless its name or the records themselves say. */
  type?: ItemType;
  mends?: Mends;
}

/** A place in a file. `row` is a line, or in a JSON array the record's number, counted from 1. */
export type Spot = {
  file: string;
  row?: number;
  column?: string;
};

/** `value` is the cell as it was written, where it can be mended by writing another. */
export type Finding = Spot & { message: string; value?: string };

export interface SourceRecord {
  type: ItemType;
  input: Input;
  spot: Spot;
  /** What the file calls each field, where that is not its name. */
  columns?: Record<string, string>;
  /** For a table's row: a field's cell as it was written. */
  cellOf?(field: string): string | undefined;
  /** The fields whose cells could not be read, and have been reported. */
  excused?: string[];
  /** The links whose cells say NA, which may be no value or a name. */
  linksToNa?: string[];
}

export interface Reading {
  records: SourceRecord[];
  problems: Finding[];
}

export const unknownType = (file: SourceFile) =>
  new FormatError(
    `The name ${quoted(file.name)} is not that of a type. Name the file for its type, like lab.csv, or choose the type`,
  );

function isJsonLine(line: string): boolean {
  try {
    return line.length < 1_000_000 && isObject(JSON.parse(line));
  } catch {
    return false;
  }
}

/** One value, an array, a search's reply, or one object to a line. */
function jsonEntries(text: string, deepest: number): { row: number; value: unknown }[] {
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, index) => ({ row: index + 1, line: line.trim() }))
    .filter(({ line }) => line);
  if (lines.length > 1 && isJsonLine(lines[0]?.line ?? "")) {
    return lines.map(({ row, line }) => ({ row, value: parseJsonText(line, deepest, row) }));
  }
  const whole = parseJsonText(text, deepest);
  const listed = isObject(whole) && Array.isArray(whole["@graph"]) ? whole["@graph"] : whole;
  return [listed].flat().map((value, index) => ({ row: index + 1, value }));
}

function readJsonRecords(site: Site, file: SourceFile, text: string): Reading {
  const reading: Reading = { records: [], problems: [] };
  const mends = file.mends && mendsOf(file.mends, file.name);
  const entries = jsonEntries(text, site.settings.limits.jsonDepth);
  const keys = unique(entries.flatMap(({ value }) => (isObject(value) ? Object.keys(value) : [])));
  const usual = bestFit([typeOfFile(site, file.name), file.type], keys);
  for (const { row, value } of entries) {
    const spot = { file: file.name, row };
    if (!isObject(value)) {
      reading.problems.push({ ...spot, message: "A record must be a JSON object" });
      continue;
    }
    const { "@type": stated, ...input } = value;
    const type = site.types.findConcrete(asTexts(stated)[0] ?? "") ?? usual;
    if (!type) throw unknownType(file);
    const mended = mends ? mendObject(input, row, mends) : input;
    if (mended) reading.records.push({ type, input: mended, spot });
  }
  return reading;
}

function looksLikeJson(bytes: Buffer): boolean {
  const start = new TextDecoder(markedEncoding(bytes)?.replace("32", "16") ?? "utf-8").decode(
    bytes.subarray(0, 4096),
  );
  return /^\s*(\{|\[\s*([{\]]|$))/.test(start);
}

export const isBibtex = (bytes: Buffer) =>
  looksLikeBibtex(
    bytes
      .subarray(0, 8192)
      .toString("latin1")
      .replace(/^[\xef\xbb\xbf\xfe\xff]+|\0/g, ""),
  );

function readBibtexRecords({ name, bytes }: SourceFile, type: ItemType): Reading {
  const records = splitBibtex(decodeText(bytes)).map(({ line, text }) => ({
    type,
    input: { bibtex: text },
    spot: { file: name, row: line },
  }));
  return { records, problems: [] };
}

/** The format is told by content: JSON, NDJSON, CSV, TSV or xlsx, plain or gzipped. */
export async function readRecords(site: Site, given: SourceFile): Promise<Reading> {
  try {
    const bytes = await unpack(given.bytes, site.settings.limits.importBytes);
    const file = { ...given, bytes };
    const cited = [typeOfFile(site, file.name), file.type].find(
      (type) => type?.name === PUBLICATION,
    );
    if (cited && isBibtex(bytes)) return readBibtexRecords(file, cited);
    const isJson = looksLikeJson(bytes) || /\.(nd)?jsonl?(\.gz)?$/i.test(file.name);
    return isJson
      ? readJsonRecords(site, file, decodeText(bytes))
      : await readTableRecords(site, file, () => unknownType(file));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return { records: [], problems: [{ file: given.name, message: error.message }] };
  }
}

/** Among several files, whether one holds records, as opposed to being an attachment. */
export const isDataFile = (name: string) =>
  /^[^.~].*\.(json|ndjson|jsonl|csv|tsv|xlsx)(\.gz)?$/i.test(name);
