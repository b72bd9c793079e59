// Reads and writes FASTA, a record at a time. The letters are not judged here.

import { FormatError } from "#base/errors";
import { SLICE, weightOf } from "#base/slices";
import { type Source, unpacked } from "./compression";
import { decodeText, markedEncoding } from "./encoding";
import { splitLines } from "./lines";

export const LONGEST_SEQUENCE = 20_000_000;
export const LONGEST_ID = 255;
const LINE_WIDTH = 70;

export interface FastaRecord {
  id: string;
  letters: string;
  /** Of its header. */
  line: number;
}

/** One character for each byte of UTF-8 or of a code page, so that only headers need decoding. */
async function* asByteText(pieces: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let wide: TextDecoder | false | undefined;
  for await (const piece of pieces) {
    const marked = wide === undefined ? markedEncoding(piece) : undefined;
    wide ??= marked?.startsWith("utf-16") ? new TextDecoder(marked) : false;
    yield (wide ? Buffer.from(wide.decode(piece, { stream: true })) : piece).toString("latin1");
  }
}

/** Also takes off a byte-order mark, which files that were joined have in their middle too. */
const decodeLine = (line: string) =>
  /\P{ASCII}/u.test(line) ? decodeText(Buffer.from(line, "latin1")) : line;

function readId(header: string, line: number): string {
  const [id = ""] = header.slice(1).trim().split(/\s/);
  if (!id) throw new FormatError(`Line ${line} is a header with no id`);
  if (id.length > LONGEST_ID)
    throw new FormatError(`Line ${line} has an id of more than ${LONGEST_ID} characters`);
  return id.replaceAll("\0", "").normalize("NFC");
}

function finish({ id, line }: Omit<FastaRecord, "letters">, parts: string[]): FastaRecord {
  if (parts.length === 0)
    throw new FormatError(`Line ${line} is the header of “${id}”, which has no sequence`);
  return { id, line, letters: parts.join("") };
}

/** An id ends at the first space. Indents, spaces among the letters, blank lines and `;` comments are passed over. */
export async function* readFasta(pieces: AsyncIterable<Buffer>): AsyncGenerator<FastaRecord> {
  let header: Omit<FastaRecord, "letters"> | undefined;
  let parts: string[] = [];
  let [line, length] = [0, 0];
  for await (const lines of splitLines(asByteText(pieces), LONGEST_SEQUENCE)) {
    for (const raw of lines) {
      line++;
      const plain = /^[A-Za-z]+$/.test(raw);
      const text = plain ? raw : readLine(raw, line);
      if (text.startsWith(">")) {
        if (header) yield finish(header, parts);
        [header, parts, length] = [{ id: readId(text, line), line }, [], 0];
      } else if (text && !text.startsWith(";")) {
        if (!header)
          throw new FormatError(
            `Line ${line} comes before any header. A FASTA file starts with a line like >my-sample`,
          );
        if (text.includes(">"))
          throw new FormatError(
            `Line ${line} has a > among its letters. If files were joined, one lacks its last line end`,
          );
        length += text.length;
        if (length > LONGEST_SEQUENCE)
          throw new FormatError(
            `Line ${header.line} starts a sequence of more than ${LONGEST_SEQUENCE.toLocaleString("en")} letters`,
          );
        parts.push(plain ? text : text.replace(/\s+/g, ""));
      }
    }
  }
  if (header) yield finish(header, parts);
}

/** Unpacks a file of at most `limit` bytes, and gives its records a slice at a time. */
export async function* readFastaFile(source: Source, limit: number): AsyncGenerator<FastaRecord[]> {
  let [batch, weight]: [FastaRecord[], number] = [[], 0];
  for await (const record of readFasta(unpacked(source, limit))) {
    batch.push(record);
    weight += weightOf(record);
    if (weight < 2 * SLICE) continue;
    yield batch;
    [batch, weight] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

function readLine(raw: string, line: number): string {
  try {
    // Old Windows programs end a file with Ctrl-Z.
    return decodeLine(raw).replaceAll("\u001a", "").trim();
  } catch {
    throw new FormatError(`Line ${line} is not UTF-8 text`);
  }
}

export function toFasta(id: string, letters: string): string {
  let text = `>${id}\n`;
  for (let start = 0; start < letters.length; start += LINE_WIDTH)
    text += `${letters.slice(start, start + LINE_WIDTH)}\n`;
  return text;
}
