import { FormatError } from "#base/errors";

/**
 * Splits text that arrives in pieces at any kind of line end. It gives the lines of each piece
 * together, because waiting once for each line would take longer than reading it.
 */
export async function* splitLines(
  pieces: AsyncIterable<string>,
  longest: number,
): AsyncGenerator<string[]> {
  let open = "";
  let afterReturn = false;
  let count = 0;
  for await (const piece of pieces) {
    if (!piece) continue;
    const lines = (afterReturn && piece.startsWith("\n") ? piece.slice(1) : piece).split(
      /\r\n?|\n/,
    );
    afterReturn = piece.endsWith("\r");
    lines[0] = open + lines[0];
    open = lines.pop() ?? "";
    count += lines.length;
    if (open.length > longest)
      throw new FormatError(
        `Line ${count + 1} is longer than ${longest.toLocaleString("en")} characters`,
      );
    if (lines.length > 0) yield lines;
  }
  if (open) yield [open];
}
