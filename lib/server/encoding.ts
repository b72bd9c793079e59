// Next.js drops Content-Encoding from what a route returns, though it sends the packed body as it is.
import { AsyncLocalStorage } from "node:async_hooks";
import type { ServerResponse } from "node:http";
import { processWide } from "#base/process-wide";

/** The server's own response to the request under way. */
export const responses = processWide("response", () => new AsyncLocalStorage<ServerResponse>());

export function keepEncoding(reply: Response): Response {
  const encoding = reply.headers.get("content-encoding");
  if (encoding) responses.getStore()?.setHeader("content-encoding", encoding);
  return reply;
}
