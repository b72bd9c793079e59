// What a number in a workbook shows under its cell's format, and what it stands for.
import { format, getFormatDateInfo, isPercentFormat } from "numfmt";
import type { Cell } from "./grid";

const LONGEST_FORMAT = 255;
const DAYS_FROM_1900_TO_1904 = 1462;

export type NumberFormat = (value: number) => Cell;

/** Spreadsheets show 15 digits; the rest is the noise of binary fractions. */
export const significant = (value: number) => Number(value.toPrecision(15));

const general: NumberFormat = (value) => {
  const number = significant(value);
  return { text: String(number), behind: { number } };
};

/** A whole date is written year first, as its look depends on the reader's computer. */
function dateFormat(pattern: string, from1904: boolean): NumberFormat {
  const { year, month, day, hours } = getFormatDateInfo(pattern);
  const parts = day || !year ? "yyyy-mm-dd" : month ? "yyyy-mm" : "yyyy";
  return (number) => {
    const serial = from1904 ? number + DAYS_FROM_1900_TO_1904 : number;
    const timed = day && hours && !Number.isInteger(serial);
    const date = format(timed ? `${parts}"T"hh:mm:ss` : parts, serial);
    return {
      text: year && month && day ? date : format(pattern, serial),
      behind: { number, date },
    };
  };
}

function formatOf(pattern: string, from1904: boolean): NumberFormat {
  const { type } = getFormatDateInfo(pattern);
  if (type === "time") return (value) => ({ text: format(pattern, value) });
  if (type !== "none") return dateFormat(pattern, from1904);
  const scale = isPercentFormat(pattern) ? 100 : 1;
  return (value) => ({
    // A format that hides the number does not delete it.
    text: format(pattern, significant(value)).trim() || general(value).text,
    behind: { number: significant(value * scale) },
  });
}

/** A format that cannot be understood or applied leaves the number as it is. */
export function numberFormat(pattern: string, from1904: boolean): NumberFormat {
  if (/^(general|@)?$/i.test(pattern) || pattern.length > LONGEST_FORMAT) return general;
  let show: NumberFormat | undefined;
  return (value) => {
    try {
      show ??= formatOf(pattern, from1904);
      return show(value);
    } catch {
      show ??= general;
      return general(value);
    }
  };
}
