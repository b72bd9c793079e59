import { CsvError, parse } from "csv-parse/sync";
import { FormatError } from "#base/errors";
import { decodeText } from "../encoding";
import { filledRows, findHeader, type Grid, HEADER_WITHIN, type IsKnown, type Row } from "./grid";
import { refuseStrayQuotes } from "./quotes";

const SEPARATORS = ["\t", ",", ";", "|"];
const SNIFFED_CHARACTERS = 200_000;

function parseRows(text: string, delimiter: string, quote: string, strict = false): Row[] {
  const rows: Row[] = [];
  let line = 1;
  try {
    parse(text, {
      delimiter,
      quote,
      escape: quote,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: !strict,
      // Lets a quoted cell follow a separator and a space. A tab would count as space, too.
      ltrim: delimiter !== "\t",
      on_record(cells: string[], { lines }) {
        rows.push({ line, cells });
        line = lines + 1;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new FormatError(`Row ${line} opens a quotation mark that is never closed`);
  }
  return rows;
}

/** Some programs write \" for a quotation mark. That is assumed where nothing else makes the file sound. */
function withDoubledQuotes(text: string, delimiter: string, quote: string): string {
  if (!text.includes(`\\${quote}`)) return text;
  const isSound = (candidate: string) => {
    try {
      return parseRows(candidate, delimiter, quote, true).length > 0;
    } catch {
      return false;
    }
  };
  return [text, text.replaceAll(`\\${quote}`, quote + quote)].find(isSound) ?? text;
}

/** With an empty `quote`, quotation marks are ordinary text. */
export function splitRows(given: string, delimiter: string, quote = '"'): Row[] {
  // Without quotation marks there is nothing to parse, and splitting is many times faster.
  if (!quote || !given.includes(quote))
    return filledRows(
      given.split("\n").map((row, index) => ({ line: index + 1, cells: row.split(delimiter) })),
    );
  const text = withDoubledQuotes(given, delimiter, quote);
  const rows = parseRows(text, delimiter, quote);
  refuseStrayQuotes(rows, text, delimiter, quote);
  return filledRows(rows);
}

/** The separator under which some early line has the most known column names. */
function guessSeparator(text: string, isKnown: IsKnown): string {
  const lines = text
    .slice(0, SNIFFED_CHARACTERS)
    .split("\n")
    .filter((line) => /[^\s,;|]/.test(line))
    .slice(0, HEADER_WITHIN);
  const scored = SEPARATORS.map((separator) => {
    const rows = lines.map((line) => ({
      line: 0,
      cells: line.split(separator).map((cell) => cell.replaceAll('"', "").trim()),
    }));
    const header = findHeader(rows, isKnown);
    return { separator, known: header?.known ?? 0, width: header?.row.cells.length ?? 0 };
  });
  return scored.sort((a, b) => b.known - a.known || b.width - a.width)[0]?.separator ?? ",";
}

export function readDelimited(bytes: Uint8Array, isKnown: IsKnown): Grid {
  const decoded = decodeText(bytes).replace(/\r\n?/g, "\n");
  if (decoded.includes("\0"))
    throw new FormatError("The file is not text. Save it as CSV, TSV or xlsx");
  // Excel's own hint. Its line stays, empty, so that the others keep their numbers.
  const [hint = "", stated] = /^"?sep=(.)"?(?=\n)/i.exec(decoded) ?? [];
  // Old Windows programs end a file with Ctrl-Z.
  const text = decoded.slice(
    hint.length,
    decoded.trimEnd().endsWith("\u001a") ? decoded.lastIndexOf("\u001a") : undefined,
  );
  const separator = stated ?? guessSeparator(text, isKnown);
  const rows = splitRows(text, separator);
  // A table that was copied from Markdown brings its closing fence along.
  if (rows.at(-1)?.cells.join("") === "```") rows.pop();
  return { rows, decimalComma: separator === ";" };
}
