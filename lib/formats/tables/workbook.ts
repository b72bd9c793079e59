// Reads each sheet of an .xlsx workbook as the text that its cells show.
import { FormatError } from "#base/errors";
import { DAY_MS } from "#base/text";
import { type Cell, filledRows, type Grid, putCell, type Row } from "./grid";
import { numberFormat } from "./number-formats";
import { isTextRun, type Parts, readParts, unescaped, walk } from "./workbook-parts";

const MOST_CELLS = 20_000_000;
const CHARACTERS_TO_A_CELL = 50;
const DAY_ZERO = Date.UTC(1899, 11, 30);
const GENERAL = numberFormat("", false);
const MOMENT = numberFormat("yyyy-mm-dd hh:mm", false);

/** Far-off cells, shared texts and merged ranges all let a small file stand for a vast table. */
function cellBudget() {
  let left = MOST_CELLS;
  return (cells: number, text = "") => {
    left -= cells + Math.floor(text.length / CHARACTERS_TO_A_CELL);
    if (left < 0)
      throw new FormatError(
        "The workbook spans too many cells. Delete its unused rows and columns, or save the sheet as CSV",
      );
  };
}
type Spend = ReturnType<typeof cellBudget>;

function placeOf(reference: string) {
  const [, letters, line] = /^([A-Z]{1,3})(\d{1,7})$/.exec(reference) ?? [];
  if (!letters) throw new Error("A cell has no address");
  const column = [...letters].reduce((total, letter) => total * 26 + letter.charCodeAt(0) - 64, 0);
  return { line: Number(line), index: column - 1 };
}

interface Written {
  type?: string;
  style?: string;
  value: string;
  formula?: boolean;
}

function cellOf({ type = "n", style, value, formula }: Written, { strings, styles }: Parts): Cell {
  const { show = GENERAL, literal = false } = styles[Number(style ?? 0)] ?? {};
  if (!value)
    return formula && type === "n" ? { text: "=", behind: { fault: "formula" } } : { text: "" };
  if (type === "b") return { text: String(value === "1" || value === "true") };
  if (type === "e") return { text: value, behind: { fault: "error" } };
  if (type === "n" && Number.isFinite(Number(value))) return show(Number(value));
  const moment = type === "d" ? Date.parse(value.replace(/(T[\d:.]+)$/, "$1Z")) : Number.NaN;
  if (!Number.isNaN(moment)) return MOMENT((moment - DAY_ZERO) / DAY_MS);
  const text = type === "s" ? (strings[Number(value)] ?? "") : unescaped(value);
  return { text, behind: literal ? { literal } : undefined };
}

/** A merged cell belongs to each row that it reaches, but makes no row of its own. */
function spreadDown(rows: Map<number, Row>, range: string, spend: Spend): void {
  const [first, last = first] = range.split(":").map(placeOf);
  const top = first && rows.get(first.line);
  if (!first || !last || !top?.cells[first.index]) return;
  const text = top.cells[first.index] ?? "";
  const behind = { ...top.behind?.[first.index], reaches: last.index };
  for (let line = first.line; line <= last.line; line++) {
    const row = rows.get(line);
    spend(row ? Math.max(first.index, last.index) + 1 : 1, row && text);
    if (row) putCell(row, first.index, { text, behind });
  }
}

async function readRows(xml: Uint8Array, parts: Parts, spend: Spend): Promise<Row[]> {
  const rows = new Map<number, Row>();
  let place = { line: 0, index: -1 };
  let written: Written = { value: "" };
  function keep(cell: Cell) {
    if (!cell.text) return;
    const row = rows.get(place.line) ?? { line: place.line, cells: [] };
    spend(Math.max(1, place.index + 1 - row.cells.length), cell.text);
    putCell(row, place.index, cell);
    rows.set(place.line, row);
  }
  await walk(xml, {
    open(name, { r, t, s, ref }) {
      // Rows and cells may leave out their addresses.
      if (name === "row") place = { line: Number(r) || place.line + 1, index: -1 };
      if (name === "mergeCell" && ref) spreadDown(rows, ref, spend);
      if (name !== "c") return;
      place = r ? placeOf(r) : { line: place.line, index: place.index + 1 };
      written = { type: t, style: s, value: "" };
    },
    close(name, text, parent) {
      if (name === "v" || isTextRun(name, parent)) written.value += text;
      else if (name === "f") written.formula = true;
      else if (name === "c") keep(cellOf(written, parts));
    },
  });
  return filledRows([...rows.values()].sort((a, b) => a.line - b.line));
}

export async function readWorkbook(bytes: Buffer): Promise<Grid[]> {
  try {
    const parts = await readParts(bytes);
    const spend = cellBudget();
    const grids: Grid[] = [];
    for (const { name, xml } of parts.sheets)
      grids.push({ sheet: name, decimalComma: false, rows: await readRows(xml, parts, spend) });
    return grids;
  } catch (error) {
    throw error instanceof FormatError
      ? error
      : new FormatError(
          "The file is a damaged workbook, or a zip archive that is no .xlsx workbook",
        );
  }
}
