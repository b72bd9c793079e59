/** One thing wrong with a submitted value. `path` leads to it; `row` counts from 0 in a batch. */
export interface Problem {
  path: (string | number)[];
  message: string;
  row?: number;
}

export type RefusalCode =
  400 | 401 | 403 | 404 | 405 | 409 | 412 | 413 | 415 | 422 | 423 | 429 | 503;

interface Extra {
  problems?: Problem[];
  retryAfterSeconds?: number;
  /** The addresses of the items that stand in the way. */
  blockers?: string[];
}

/** A request that is turned down on purpose. Its message is written for the person who made it. */
export class Refusal extends Error {
  readonly problems: Problem[];

  constructor(
    readonly code: RefusalCode,
    message: string,
    readonly extra: Extra = {},
  ) {
    super(message);
    this.problems = extra.problems ?? [];
  }
}

export const forbidden = (message: string) => new Refusal(403, message);
export const notFound = (message: string) => new Refusal(404, message);

export const signedOut = () =>
  new Refusal(
    401,
    "You have been signed out. Sign in again in another tab, then try again here; nothing that you typed is lost.",
  );

export function invalid(problems: Problem[]): Refusal {
  const [first] = problems;
  const message =
    first && problems.length === 1 ? first.message : `${problems.length} things need correcting.`;
  return new Refusal(422, message, { problems });
}

export const invalidField = (name: string, message: string, code: 400 | 409 | 422 = 422) =>
  new Refusal(code, message, { problems: [{ path: [name], message }] });

export const unreadableRequest = () =>
  new Refusal(400, "The request could not be read. Reload the page.");

/** A refusal with its problems spelt out, for places that have no fields to put them beside. */
export function inFull({ message, problems }: Refusal): string {
  return problems.length > 1
    ? `${message} ${problems.map((problem) => problem.message).join(". ")}.`
    : message;
}

export function messageOf(error: unknown): string {
  if (error instanceof Error && "path" in error && codeOf(error) === "ENOENT")
    return `There is no file or folder ${error.path}`;
  return error instanceof Error ? error.message : String(error);
}

const codeOf = (error: unknown) =>
  error instanceof Error && "code" in error ? String(error.code) : "";

/** The refusal that an error amounts to, or nothing if it is a fault of ours. */
export function asRefusal(error: unknown): Refusal | undefined {
  if (error instanceof Refusal) return error;
  if (error instanceof Busy) {
    return new Refusal(429, "Many files are being read just now. Try again in a minute.", {
      retryAfterSeconds: 60,
    });
  }
  const code = codeOf(error);
  if (code === "57014") {
    return new Refusal(422, "This took too long and was cut off. Ask for less at a time.");
  }
  if (code === "40P01" || code === "40001" || code === "23503") {
    return new Refusal(
      409,
      "Another change touched the same records. Nothing was saved; try again.",
    );
  }
  if (code === "22P05" && /no equivalent in encoding/.test(messageOf(error))) {
    return new Refusal(
      422,
      "This site's database cannot store one of these characters. Its administrator must move it to UTF-8.",
    );
  }
  const lostConnection =
    /Connection terminated|is not queryable|timeout exceeded when trying to connect/;
  if (/^(ECONNRE|08|57P0|53300)/.test(code) || lostConnection.test(messageOf(error))) {
    return new Refusal(503, "The database is not answering. Try again in a moment.");
  }
  return undefined;
}

/** A file that cannot be read as what it should be. The message is for the person who sent it. */
export class FormatError extends Error {}

/** Too many files are waiting to be read. */
export class Busy extends Error {}
