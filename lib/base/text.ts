import { normalised } from "./unicode";

/** ASCII, which most text is, needs no Unicode treatment. */
const PLAIN = /^[\t\n\r -~]*$/;

/** PostgreSQL stores neither a NUL nor half a character. */
export const storable = (text: string) => text.replaceAll("\0", "").toWellFormed();

/** What every piece of submitted text goes through. Browsers send line ends as CRLF. */
export function cleanText(text: string): string {
  if (PLAIN.test(text)) return text.replaceAll("\r\n", "\n").trim();
  return normalised(storable(text).replaceAll("\r\n", "\n"), "NFC").trim();
}

const UNDECOMPOSED: Record<string, string> = {
  ß: "ss",
  ø: "o",
  ł: "l",
  đ: "d",
  æ: "ae",
  œ: "oe",
  ı: "i",
};

/** Lower case without accents, for comparing text as people expect. */
export function fold(text: string): string {
  if (PLAIN.test(text)) return text.toLowerCase();
  return normalised(text, "NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[ßøłđæœı]/g, (letter) => UNDECOMPOSED[letter] ?? letter);
}

const LONGEST_WORD = 64;

export function wordsOf(text: string): string[] {
  if (!text) return [];
  const words = fold(text).match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.map((word) =>
    word.length > LONGEST_WORD ? word.slice(0, LONGEST_WORD).toWellFormed() : word,
  );
}

/** Lowers a label's first letter for use inside a sentence, sparing names such as GitHub or KPI. */
export function inSentence(label: string): string {
  return label.replace(/^[A-Z](?=[a-z-]*(\s|$))/, (letter) => letter.toLowerCase());
}

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

export function withArticle(noun: string): string {
  return `${/^(?!user)[aeiou]/i.test(noun) ? "an" : "a"} ${noun}`;
}

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount.toLocaleString("en")} ${amount === 1 ? one : many}`;
}

export function shortened(text: string, length = 80): string {
  return text.length > length ? `${text.slice(0, length - 1).toWellFormed()}…` : text;
}

/** Safe to store in a message, whatever the text holds. */
export const quoted = (text: string) => `“${storable(shortened(text))}”`;

export function fileSize(bytes: number): string {
  if (bytes < 1024) return count(bytes, "byte");
  const [amount, unit] = bytes < 1024 ** 2 ? [bytes / 1024, "kB"] : [bytes / 1024 ** 2, "MB"];
  return `${Number(amount.toFixed(1))} ${unit}`;
}

export const isUuid = (text: string) => /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(text);

export const DAY_MS = 86_400_000;

/** The day in UTC, like 2024-03-27. */
export const dayOf = (moment: Date) => moment.toISOString().slice(0, 10);
