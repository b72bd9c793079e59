import { decodeHTML } from "entities";

const BLOCK = /<\/?(jats:)?(p|h\d|br|div|li|sec|title)\b[^<>]*>/gi;
const TAG = /<\/?[a-z][\w:-]*(\s+[\w:-]+=("[^"<>]*"|'[^'<>]*'))*\s*\/?>/gi;

/** The words of a piece of HTML or JATS. A comparison such as `p < 0.05` is no tag, and stays. */
export const withoutMarkup = (text: string) =>
  decodeHTML(text.replace(BLOCK, " ").replace(TAG, "")).replace(/\s+/g, " ").trim();
