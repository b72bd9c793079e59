import writeXlsxFile from "write-excel-file/node";

/** A number as a spreadsheet holds it, with the format that it is shown in. */
export const shownAs = (value, format) => ({ value, format, type: Number });

/** Written by another hand than ours, so that the reader is not checked against our own writer. */
export const workbookOf = (rows) => writeXlsxFile(rows).toBuffer();
