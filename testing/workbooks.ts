import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import writeXlsxFile from "write-excel-file/node";

/** A number as a spreadsheet holds it, with the format that it is shown in. */
export const shownAs = (value, format) => ({ value, format, type: Number });

/** Written by another hand than ours, so that the reader is not checked against our own writer. */
export const workbookOf = (rows) => writeXlsxFile(rows).toBuffer();

export function edited(bytes, name, edit) {
  const parts = unzipSync(bytes);
  return zipSync({ ...parts, [name]: strToU8(edit(strFromU8(parts[name]))) });
}

export const withSheet = async (rows, edit) =>
  edited(await workbookOf(rows), "xl/worksheets/sheet1.xml", edit);
