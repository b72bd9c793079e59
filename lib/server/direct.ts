// Next.js's routing costs more than reading a record does. So the API's route leaves its handler
// here, and the server calls it directly for requests that need none of Next.js's cookie handling.
import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { log } from "#base/log";
import { processWide } from "#base/process-wide";

type Handler = (request: Request) => Promise<Response>;

export const direct = processWide("api", (): { handler?: Handler } => ({}));

const SMALLEST_PACKED = 1024;

function toRequest(given: IncomingMessage, origin: string): Request {
  const { method, url } = given;
  const headers = Object.entries(given.headers).map(([name, value]): [string, string] => [
    name,
    String(value),
  ]);
  // A body that is refused halfway must not take the connection, and so the refusal, with it.
  const body =
    method === "GET" || method === "HEAD" ? null : given.iterator({ destroyOnReturn: false });
  return new Request(origin + url, { method, headers, body, duplex: "half" } as RequestInit);
}

const isPackable = ({ headers }: IncomingMessage, reply: Response) =>
  /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/.test(String(headers["accept-encoding"])) &&
  /^text\/|json|xml/.test(reply.headers.get("content-type") ?? "");

async function sendBody(
  body: ReadableStream<Uint8Array>,
  response: ServerResponse,
  packable: boolean,
) {
  const reader = body.getReader();
  const first = (await reader.read()).value;
  const second = (await reader.read()).value;
  const pack = packable && (second !== undefined || (first?.length ?? 0) >= SMALLEST_PACKED);
  if (!pack && !second) return void response.end(first);
  reader.releaseLock();
  async function* parts() {
    yield* [first, second].filter(Boolean);
    yield* body;
  }
  if (!pack) return pipeline(parts, response);
  response.setHeader("content-encoding", "gzip").removeHeader("content-length");
  return pipeline(parts, createGzip({ level: 1 }), response);
}

export async function answerDirectly(
  handler: Handler,
  origin: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  try {
    const reply = await handler(toRequest(request, origin));
    response.statusCode = reply.status;
    for (const [name, value] of reply.headers) response.setHeader(name, value);
    response.appendHeader("vary", "Accept-Encoding");
    if (reply.body && request.method !== "HEAD")
      return await sendBody(reply.body, response, isPackable(request, reply));
    await reply.body?.cancel();
    response.end();
  } catch (err) {
    const hungUp =
      err instanceof Error && "code" in err && err.code === "ERR_STREAM_PREMATURE_CLOSE";
    log[hungUp ? "debug" : "error"]({ err }, "A reply was cut short");
    response.destroy();
  } finally {
    request.resume();
  }
}
