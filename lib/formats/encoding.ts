// The one place where the bytes of a user's file become text.
import { FormatError } from "./errors";

const MARKS: [encoding: string, bytes: number[]][] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** What the first bytes give away: a byte-order mark, or the zeros of UTF-16 without one. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  const marked = MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  if (marked || bytes.length < 4) return marked?.[0];
  const zeros = [...bytes.subarray(0, 4)].map((byte) => (byte === 0 ? "0" : "x")).join("");
  return { x0x0: "utf-16le", "0x0x": "utf-16be" }[zeros];
}

function decodeAs(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Streaming, because Node's shortcut for whole buffers reads Windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/**
 * Text that says nothing of its encoding is UTF-8 if it can be, and otherwise Windows-1252, which
 * is what spreadsheets and Windows editors save in Western Europe and the Americas.
 */
export function decodeText(bytes: Uint8Array, declared?: string): string {
  const marked = markedEncoding(bytes);
  const fallback = declared && !/^utf-?(8|16|32)/i.test(declared) ? declared : "windows-1252";
  const text = marked
    ? decodeAs(bytes, marked)
    : (decodeAs(bytes, "utf-8") ?? decodeAs(bytes, fallback));
  if (text === undefined) {
    throw new FormatError(
      `The file cannot be read as ${(marked ?? fallback).toUpperCase()}. Save it as UTF-8`,
    );
  }
  return text;
}
