import { pause } from "#base/slices";
import { parseJsonText } from "./json";
import { splitLines } from "./lines";

const LONGEST_LINE = 100_000_000;

async function* asText(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  for await (const piece of pieces) yield decoder.decode(piece, { stream: true });
}

/** One value for each line that is not blank, as it arrives. */
export async function* readNdjson(pieces: AsyncIterable<Uint8Array>, deepest: number) {
  let line = 0;
  for await (const lines of splitLines(asText(pieces), LONGEST_LINE)) {
    for (const text of lines) {
      line++;
      await pause();
      if (text.trim()) yield { line, size: text.length, value: parseJsonText(text, deepest, line) };
    }
  }
}

export const toNdjson = (values: unknown[]) =>
  values.map((value) => `${JSON.stringify(value)}\n`).join("");
