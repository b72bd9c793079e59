import { asRefusal, type Refusal } from "#base/errors";
import { asText, type JsonObject } from "#base/json";
import { log } from "#base/log";
import { encodeInSlices, jsonInSlices, pause, SLICE, weightOf } from "#base/slices";
import { readFile } from "#core/files/store";
import type { Site } from "#core/site";

export const JSON_TYPE = "application/json; charset=utf-8";

export function json(body: unknown, status = 200, headers: Record<string, string> = {}): Response {
  const text =
    weightOf(body) > SLICE ? streamOf(encodeInSlices(jsonInSlices(body))) : JSON.stringify(body);
  return new Response(text, {
    status,
    headers: { "content-type": JSON_TYPE, "cache-control": "private, no-cache", ...headers },
  });
}

export const success = (rest: object = {}, status = 200, headers?: Record<string, string>) =>
  json({ status: "success", "@type": ["result"], ...rest }, status, headers);

const ERRORS = {
  400: ["HTTPBadRequest", "Bad Request"],
  401: ["HTTPUnauthorized", "Unauthorized"],
  403: ["HTTPForbidden", "Forbidden"],
  404: ["HTTPNotFound", "Not Found"],
  405: ["HTTPMethodNotAllowed", "Method Not Allowed"],
  409: ["HTTPConflict", "Conflict"],
  412: ["HTTPPreconditionFailed", "Precondition Failed"],
  413: ["HTTPRequestEntityTooLarge", "Content Too Large"],
  415: ["HTTPUnsupportedMediaType", "Unsupported Media Type"],
  422: ["ValidationFailure", "Unprocessable Entity"],
  423: ["HTTPLocked", "Locked"],
  429: ["HTTPTooManyRequests", "Too Many Requests"],
  500: ["HTTPInternalServerError", "Internal Server Error"],
  503: ["HTTPServiceUnavailable", "Service Unavailable"],
} as const;

/** Holds no request id or time: clients detect a conflict by finding "409" anywhere in the text. */
function errorBody(code: keyof typeof ERRORS, description: string) {
  const [name, title] = ERRORS[code];
  return {
    "@type": [name, "Error"],
    status: "error",
    code,
    title,
    description,
    detail: description,
  };
}

function refusalReply({ code, message, problems, extra }: Refusal): Response {
  const listed = problems.length > 0 || code !== 422 ? problems : [{ path: [], message }];
  const errors = listed.map((problem) => ({
    location: "body",
    name: problem.path,
    description: problem.message,
  }));
  const body = {
    ...errorBody(code, message),
    ...(errors.length > 0 && { errors }),
    comment: extra.blockers,
  };
  return json(body, code, {
    ...(code === 401 && { "www-authenticate": 'Basic realm="Accessio"' }),
    ...(extra.retryAfterSeconds !== undefined && {
      "retry-after": String(extra.retryAfterSeconds),
    }),
  });
}

/** Whatever goes wrong, the reply is an error object. */
export async function replying(work: () => Promise<Response>): Promise<Response> {
  try {
    return await work();
  } catch (error) {
    const refusal = asRefusal(error);
    if (refusal) return refusalReply(refusal);
    log.error(error);
    return json(errorBody(500, "Something went wrong on the server, and has been logged."), 500);
  }
}

/** Makes each part only when the client is ready for it. */
export function streamOf(parts: AsyncIterable<string | Uint8Array>): ReadableStream<Uint8Array> {
  const iterator = parts[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      await pause();
      const { done, value } = await iterator.next();
      if (done) controller.close();
      else controller.enqueue(typeof value === "string" ? Buffer.from(value) : value);
    },
    cancel: async () => void (await iterator.return?.()),
  });
}

function disposition(kind: "inline" | "attachment", name: string): string {
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  return `${kind}; filename="${name.replace(/[^\w. -]/g, "_")}"; filename*=UTF-8''${encoded}`;
}

/** A file that is made on request. */
export function downloadReply(name: string, type: string, body: BodyInit): Response {
  return new Response(body, {
    headers: {
      "content-type": type,
      "content-disposition": disposition("attachment", name),
      "cache-control": "no-store",
    },
  });
}

/** The 304 for a request that already has the `etag` among these headers. */
export const unchanged = (request: Request, headers: Record<string, string> & { etag: string }) =>
  request.headers.get("if-none-match")?.includes(headers.etag)
    ? new Response(null, { status: 304, headers })
    : undefined;

/** Served so that it cannot act as a page of this site, whatever it holds. */
export function fileReply(site: Site, request: Request, file: JsonObject): Response {
  const type = asText(file.type);
  const headers = {
    etag: `"${asText(file.sha256)}"`,
    "cache-control": "private, no-cache",
    [POLICY]: INERT,
  };
  return (
    unchanged(request, headers) ??
    new Response(streamOf(readFile(site, asText(file.sha256))), {
      headers: {
        ...headers,
        "content-type": type,
        "content-length": asText(file.size),
        "content-disposition": disposition(
          type.startsWith("image/") ? "inline" : "attachment",
          asText(file.download),
        ),
      },
    })
  );
}

export const POLICY = "content-security-policy";

/** For a file or JSON: whatever it holds, it cannot act as a page of this site. */
export const INERT = "default-src 'none'; style-src 'unsafe-inline'; sandbox";
