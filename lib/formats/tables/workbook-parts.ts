// The XML files inside an .xlsx workbook, other than its sheets.
import { posix } from "node:path";
import { setImmediate as pause } from "node:timers/promises";
import { unzipSync } from "fflate";
import { getFormatFromId } from "numfmt";
import { SaxesParser } from "saxes";
import { FormatError } from "#base/errors";
import { markedEncoding } from "../encoding";
import { type NumberFormat, numberFormat } from "./number-formats";

const LARGEST_UNPACKED = 300 * 1024 * 1024;
const CHUNK = 256 * 1024;
const DEEPEST = 200;

type Attributes = Record<string, string | undefined>;

interface Visitor {
  open?(name: string, attributes: Attributes, parent?: string): void;
  /** `text` is what stands directly in the element. */
  close?(name: string, text: string, parent?: string): void;
}

/** A sheet is too large to hold as a tree, and to read without letting others have a turn. */
export async function walk(xml: Uint8Array | undefined, { open, close }: Visitor): Promise<void> {
  if (!xml) return;
  const parser = new SaxesParser();
  const path: string[] = [];
  let text = "";
  const add = (more: string) => {
    text += more;
  };
  parser.on("text", add);
  parser.on("cdata", add);
  parser.on("opentag", ({ name, attributes }) => {
    const local = name.slice(name.indexOf(":") + 1);
    open?.(local, attributes, path.at(-1));
    if (path.push(local) > DEEPEST) throw new Error("The elements are nested too deep");
    text = "";
  });
  parser.on("closetag", () => {
    const name = path.pop() ?? "";
    close?.(name, text, path.at(-1));
  });
  const decoder = new TextDecoder(markedEncoding(xml) ?? "utf-8");
  for (let start = 0; start < xml.length; start += CHUNK) {
    parser.write(decoder.decode(xml.subarray(start, start + CHUNK), { stream: true }));
    await pause();
  }
  parser.close();
}

/** A workbook spells control characters like `_x000D_`. */
export const unescaped = (text: string) =>
  text.replace(/_x([\dA-F]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));

/** Rich text comes in runs. A phonetic guide is not part of it. */
export const isTextRun = (name: string, parent?: string) => name === "t" && parent !== "rPh";

const isOn = (flag?: string) => flag === "1" || flag === "true";

async function readStrings(xml?: Uint8Array): Promise<string[]> {
  const strings: string[] = [];
  let runs = "";
  await walk(xml, {
    close(name, text, parent) {
      if (isTextRun(name, parent)) runs += text;
      if (name !== "si") return;
      strings.push(unescaped(runs));
      runs = "";
    },
  });
  return strings;
}

export interface Style {
  show: NumberFormat;
  /** Its text was typed after an apostrophe. */
  literal: boolean;
}

async function readStyles(xml: Uint8Array | undefined, from1904: boolean): Promise<Style[]> {
  const patterns = new Map<string | undefined, string | undefined>();
  const styles: Style[] = [];
  await walk(xml, {
    open(name, { numFmtId, formatCode, quotePrefix }, parent) {
      if (parent === "numFmts") patterns.set(numFmtId, formatCode);
      if (name !== "xf" || parent !== "cellXfs") return;
      const pattern = patterns.get(numFmtId) ?? getFormatFromId(Number(numFmtId ?? 0)) ?? "";
      styles.push({ show: numberFormat(pattern, from1904), literal: isOn(quotePrefix) });
    },
  });
  return styles;
}

function unzipParts(bytes: Buffer): Map<string, Uint8Array> {
  let unpacked = 0;
  const parts = unzipSync(bytes, {
    filter({ name, originalSize }) {
      unpacked += originalSize;
      if (unpacked > LARGEST_UNPACKED)
        throw new FormatError("Unpacked, the workbook is too large. Save the sheet as CSV");
      return /\.(xml|rels)$/i.test(name);
    },
  });
  return new Map(Object.entries(parts).map(([name, xml]) => [name.toLowerCase(), xml]));
}

export interface Parts {
  sheets: { name: string; xml: Uint8Array }[];
  strings: string[];
  styles: Style[];
}

export async function readParts(bytes: Buffer): Promise<Parts> {
  const parts = unzipParts(bytes);
  if (!parts.has("xl/workbook.xml")) throw new Error("There is no workbook");
  const related = new Map<string | undefined, string>();
  await walk(parts.get("xl/_rels/workbook.xml.rels"), {
    open(_, { Id, Type = "", Target = "" }) {
      const path = posix.resolve("/xl", Target).slice(1).toLowerCase();
      related.set(Id, path).set(posix.basename(Type), path);
    },
  });
  // Each is handed out once, so that a small file cannot name one large sheet many times.
  const take = (key?: string) => {
    const path = related.get(key) ?? `xl/${key?.toLowerCase()}.xml`;
    const xml = parts.get(path);
    parts.delete(path);
    return xml;
  };
  const sheets: Parts["sheets"] = [];
  let from1904 = false;
  await walk(take("workbook"), {
    open(name, attributes) {
      if (name === "workbookPr") from1904 ||= isOn(attributes.date1904);
      if (name !== "sheet") return;
      const [, id] = Object.entries(attributes).find(([key]) => key.endsWith(":id")) ?? [];
      const xml = take(id);
      if (!xml) throw new Error("A sheet is missing");
      sheets.push({ name: attributes.name ?? "", xml });
    },
  });
  return {
    sheets,
    strings: await readStrings(take("sharedStrings")),
    styles: await readStyles(take("styles"), from1904),
  };
}
