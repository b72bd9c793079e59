import type { Caller } from "#core/access/caller";
import { readAtMost } from "#core/config/outside";
import { Refusal } from "#core/errors";
import type { Site } from "#core/site";
import type { Input } from "#core/store/plan";
import { fileSize } from "#core/text";
import { readBoolean } from "#core/types/fields";
import { isObject } from "#core/types/json";
import { FormatError } from "#formats/errors";
import { parseJson, TooDeep } from "#formats/json";

/** One request to the framed API. */
export interface Call {
  site: Site;
  caller: Caller;
  request: Request;
  /** The address as the client wrote it. */
  url: URL;
}

export const flag = ({ url }: Call, name: string) => readBoolean(url.searchParams.get(name));

async function readBytes(request: Request, limit: number) {
  const bytes =
    Number(request.headers.get("content-length")) > limit
      ? undefined
      : await readAtMost(request.body, limit);
  if (!bytes) throw new Refusal(413, `The body is larger than the limit of ${fileSize(limit)}.`);
  return bytes;
}

export const isMultipart = ({ request }: Call) =>
  request.headers.get("content-type")?.startsWith("multipart/form-data") ?? false;

export async function readForm(call: Call, limit: number): Promise<FormData> {
  if (!isMultipart(call))
    throw new Refusal(415, "Send the file as multipart/form-data, in a part named file.");
  const headers = { "content-type": call.request.headers.get("content-type") ?? "" };
  return new Response(await readBytes(call.request, limit), { headers }).formData().catch(() => {
    throw new Refusal(400, "The multipart body is malformed.");
  });
}

export function filesIn(form: FormData) {
  const files = form.getAll("file").filter((part) => typeof part !== "string");
  return Promise.all(
    files.map(async (file) => ({ name: file.name, bytes: Buffer.from(await file.arrayBuffer()) })),
  );
}

/** A missing body counts as an empty object. */
export async function readBody({ site, request }: Call): Promise<Input> {
  const { bodyBytes, jsonDepth } = site.settings.limits;
  const bytes = await readBytes(request, bodyBytes);
  if (bytes.length === 0) return {};
  if (
    !/^application\/(ld\+|merge-patch\+)?json\s*(;|$)/i.test(
      request.headers.get("content-type") ?? "",
    )
  ) {
    throw new Refusal(415, "Send the body as application/json.");
  }
  try {
    const body = parseJson(bytes, jsonDepth);
    if (isObject(body)) return body;
  } catch (error) {
    throw error instanceof FormatError
      ? new Refusal(error instanceof TooDeep ? 422 : 400, `${error.message}.`)
      : error;
  }
  throw new Refusal(422, "The body must be a JSON object.");
}

export function methodNotAllowed({ request }: Call): Refusal {
  return new Refusal(405, `This address does not take ${request.method}.`);
}
