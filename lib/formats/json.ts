import { FormatError } from "#base/errors";
import { decodeText } from "./encoding";

/** Valid JSON, but past a limit. */
export class TooMuch extends FormatError {}

/** Counts brackets before parsing, so that deep nesting costs no memory and no stack. */
function checkDepth(text: string, deepest: number): void {
  let depth = 0;
  let inString = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (inString) {
      if (character === "\\") index++;
      else if (character === '"') inString = false;
    } else if (character === '"') inString = true;
    else if (character === "}" || character === "]") depth--;
    else if ((character === "{" || character === "[") && ++depth > deepest) {
      throw new TooMuch(`The JSON is nested more than ${deepest} levels deep`);
    }
  }
}

export function parseJsonText(text: string, deepest: number, firstLine = 1): unknown {
  checkDepth(text, deepest);
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = error instanceof Error ? error.message : "";
    const position = /position (\d+)/.exec(message)?.[1];
    const known = position !== undefined || !text.trim().includes("\n");
    const line = firstLine + text.slice(0, Number(position ?? 0)).split("\n").length - 1;
    const cause = message
      .replace(/( in JSON)? at position.*| is not valid JSON$/s, "")
      .replace(/\s+/g, " ")
      .toWellFormed();
    throw new FormatError(`${known ? `Line ${line}` : "This"} is not valid JSON: ${cause}`);
  }
}

export const parseJson = (bytes: Uint8Array, deepest: number) =>
  parseJsonText(decodeText(bytes), deepest);
