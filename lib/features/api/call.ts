import { FormatError, Refusal } from "#base/errors";
import { isObject } from "#base/json";
import { joinBytes, pause } from "#base/slices";
import { fileSize } from "#base/text";
import type { Caller } from "#core/access/caller";
import type { Site } from "#core/site";
import type { Input } from "#core/types/change";
import { readBoolean } from "#core/types/fields";
import { TooMuch } from "#formats/json";
import { readJsonBody } from "#formats/json-body";

/** One request to the framed API. */
export interface Call {
  site: Site;
  caller: Caller;
  request: Request;
  /** The address as the client wrote it. */
  url: URL;
}

export const flag = ({ url }: Call, name: string) => readBoolean(url.searchParams.get(name));

/** The request's body as it arrives, up to a limit. */
export async function* bodyOf(request: Request, limit: number): AsyncGenerator<Uint8Array> {
  const tooLarge = () =>
    new Refusal(413, `The body is larger than the limit of ${fileSize(limit)}.`);
  if (Number(request.headers.get("content-length")) > limit) throw tooLarge();
  let size = 0;
  for await (const piece of request.body ?? []) {
    size += piece.length;
    if (size > limit) throw tooLarge();
    yield piece;
    await pause();
  }
}

export async function readBytes(request: Request, limit: number): Promise<Buffer> {
  const pieces = [];
  for await (const piece of bodyOf(request, limit)) pieces.push(piece);
  return joinBytes(pieces);
}

/** A missing body counts as an empty object. */
export async function readBody({ site, request }: Call): Promise<Input> {
  const { limits } = site.settings;
  const bytes = await readBytes(request, limits.bodyBytes);
  if (bytes.length === 0) return {};
  if (
    !/^application\/(ld\+|merge-patch\+)?json\s*(;|$)/i.test(
      request.headers.get("content-type") ?? "",
    )
  ) {
    throw new Refusal(415, "Send the body as application/json.");
  }
  try {
    const body = await readJsonBody(bytes, limits);
    if (isObject(body)) return body;
  } catch (error) {
    throw error instanceof FormatError
      ? new Refusal(error instanceof TooMuch ? 422 : 400, `${error.message}.`)
      : error;
  }
  throw new Refusal(422, "The body must be a JSON object.");
}

export function methodNotAllowed({ request }: Call): Refusal {
  return new Refusal(405, `This address does not take ${request.method}.`);
}
