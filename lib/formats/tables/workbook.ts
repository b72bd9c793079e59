import { strFromU8, unzipSync } from "fflate";
import readXlsxFile from "read-excel-file/node";
import { FormatError } from "#base/errors";
import { filledRows, type Grid } from "./grid";

const LARGEST_UNPACKED = 300 * 1024 * 1024;
const MOST_CELLS = 20_000_000;

const columnNumber = (letters: string) =>
  [...letters].reduce((total, letter) => total * 26 + letter.charCodeAt(0) - 64, 0);

/** The reader fills in every cell up to the last, so one far-off cell could exhaust the memory. */
function checkSize(bytes: Buffer): void {
  let unpacked = 0;
  const sheets = unzipSync(bytes, {
    filter({ name, originalSize }) {
      unpacked += originalSize;
      if (unpacked > LARGEST_UNPACKED)
        throw new FormatError("Unpacked, the workbook is too large. Save the sheet as CSV");
      return /\.xml$/i.test(name);
    },
  });
  let cells = 0;
  for (const xml of Object.values(sheets)) {
    let [width, height] = [0, 0];
    for (const [, letters = "", row] of strFromU8(xml).matchAll(
      /(?:\sr=|dimension ref=)["'](?:\w+:)?([A-Z]*)(\d+)["']/g,
    )) {
      [width, height] = [Math.max(width, columnNumber(letters), 1), Math.max(height, Number(row))];
    }
    cells += width * height;
  }
  if (cells > MOST_CELLS)
    throw new FormatError(
      "The workbook spans too many cells. Delete its unused rows and columns, or save the sheet as CSV",
    );
}

function cellText(value: unknown): string {
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? "" : value.toISOString().replace("T00:00:00.000Z", "");
  // Spreadsheets show 15 digits; the rest is the noise of binary fractions.
  return typeof value === "number" ? String(Number(value.toPrecision(15))) : String(value ?? "");
}

export async function readWorkbook(bytes: Buffer): Promise<Grid[]> {
  try {
    checkSize(bytes);
    return (await readXlsxFile(bytes)).map(({ sheet, data }) => ({
      sheet,
      decimalComma: false,
      rows: filledRows(
        data.map((cells, index) => ({ line: index + 1, cells: cells.map(cellText) })),
      ),
    }));
  } catch (error) {
    throw error instanceof FormatError
      ? error
      : new FormatError(
          "The file is a damaged workbook, or a zip archive that is no .xlsx workbook",
        );
  }
}
