// JSON that a request waits for. What passes is small enough to be worked on in one go.
import { apart } from "./apart/readers";
import { parseJson, TooMuch } from "./json";

export interface JsonLimits {
  jsonDepth: number;
  jsonValues: number;
}

const MOST_FIELDS = 2000;
/** In all the objects that have more. It lets a large map that is stored be sent back. */
const MOST_KEYS = 60_000;
/** For texts that need Unicode treatment, which files in base64 and sequences do not. */
const MOST_TEXT = 2_000_000;
/** Each is taken out. Base64 that is wrapped as for mail has fewer. */
const MOST_RETURNS = 500_000;
const LARGEST_READ_HERE = 100_000;

const written = (amount: number) => amount.toLocaleString("en");

function checkBreadth(whole: unknown, { jsonValues }: JsonLimits): void {
  let [values, keys, text, returns] = [0, 0, 0, 0];
  const visit = (value: unknown, depth: number) => {
    if (typeof value === "string") {
      if (/[^\t\n\r -~]/.test(value)) text += value.length;
      returns += value.split("\r", MOST_RETURNS + 2).length - 1;
    }
    if (returns > MOST_RETURNS)
      throw new TooMuch(`The JSON has more than ${written(MOST_RETURNS)} Windows line ends`);
    if (text > MOST_TEXT)
      throw new TooMuch(
        `The JSON has more than ${written(MOST_TEXT)} characters in texts that are not plain ASCII`,
      );
    if (typeof value !== "object" || value === null) return;
    const names = Array.isArray(value) ? [] : Object.keys(value);
    values += Array.isArray(value) ? value.length : names.length;
    if (values > jsonValues)
      throw new TooMuch(`The JSON holds more than ${written(jsonValues)} values`);
    if (names.length > MOST_FIELDS) keys += names.length;
    if (keys > (depth === 0 ? MOST_FIELDS : MOST_KEYS))
      throw new TooMuch(`The JSON has an object with more than ${written(MOST_FIELDS)} keys`);
    for (const member of [...names, ...Object.values(value)]) visit(member, depth + 1);
  };
  visit(whole, 0);
}

/** Says which limit was passed, as an error's class does not survive the way between processes. */
export function parseWithin(
  bytes: Buffer,
  limits: JsonLimits,
): { value?: unknown; excess?: string } {
  try {
    const value = parseJson(bytes, limits.jsonDepth);
    checkBreadth(value, limits);
    return { value };
  } catch (error) {
    if (error instanceof TooMuch) return { excess: error.message };
    throw error;
  }
}

const parseApart = apart<typeof parseWithin>("#formats/json-body", "parseWithin");

export async function readJsonBody(body: Buffer | string, limits: JsonLimits): Promise<unknown> {
  const bytes = typeof body === "string" ? Buffer.from(body) : body;
  const parse = bytes.length > LARGEST_READ_HERE ? parseApart : parseWithin;
  const { value, excess } = await parse(bytes, limits);
  if (excess) throw new TooMuch(excess);
  return value;
}
