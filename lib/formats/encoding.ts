// The one place where the bytes of a user's file become text.
import { FormatError } from "#base/errors";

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

const lineAt = (text: string, index: number) => text.slice(0, index).split("\n").length;

/** Any bytes can be read as Windows-1252, so this looks for signs that they were not written so. */
function checkWestern(bytes: Uint8Array, text: string): void {
  const asUtf8 = new TextDecoder().decode(bytes);
  const otherScript = /\P{ASCII}{5}/u.test(text);
  const partlyUtf8 = /[^\p{ASCII}\ufffd]/u.test(asUtf8);
  if (otherScript || partlyUtf8) {
    const line = lineAt(asUtf8, asUtf8.indexOf("\ufffd"));
    throw new FormatError(
      `Line ${line} is not UTF-8, and the file is not Windows-1252 either. Save it as UTF-8`,
    );
  }
}

/**
 * Text that says nothing of its encoding is UTF-8 if it can be, and otherwise Windows-1252, which
 * is what spreadsheets and Windows editors save in Western Europe and the Americas.
 */
export function decodeText(bytes: Uint8Array, declared?: string): string {
  const marked = markedEncoding(bytes);
  const stated = declared && !/^utf-?(8|16|32)/i.test(declared) ? declared : undefined;
  const text = marked
    ? decodeAs(bytes, marked)
    : (decodeAs(bytes, "utf-8") ?? (stated && decodeAs(bytes, stated)));
  if (text !== undefined) return text;
  const western = marked || stated ? undefined : decodeAs(bytes, "windows-1252");
  if (western === undefined)
    throw new FormatError(
      `The file cannot be read as ${(marked ?? stated ?? "text").toUpperCase()}. Save it as UTF-8`,
    );
  checkWestern(bytes, western);
  return western;
}
