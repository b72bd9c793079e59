import { STATUS_CODES } from "node:http";
import { asRefusal, inFull } from "#base/errors";
import { log } from "#base/log";
import { json, streamOf } from "#features/api/replies";
import { toNdjson } from "#formats/ndjson";
import { packZstd } from "#formats/zstd";

export const noContent = () => new Response(null, { status: 204 });

/** `field` is an addition to the protocol: the parameter that a form should show the message beside. */
export function problemReply(error: unknown, instance: string): Response {
  const refusal = asRefusal(error);
  if (!refusal) log.error(error);
  const status = refusal?.code ?? 500;
  const detail = refusal
    ? inFull(refusal)
    : "Something went wrong on the server, and has been logged.";
  const wait = refusal?.extra.retryAfterSeconds;
  return json(
    {
      type: "about:blank",
      title: STATUS_CODES[status],
      status,
      detail,
      instance,
      field: refusal?.problems[0]?.path[0],
    },
    status,
    {
      "content-type": "application/problem+json",
      ...(status === 401 && { "www-authenticate": "Bearer" }),
      ...(wait !== undefined && { "retry-after": String(wait) }),
    },
  );
}

async function* linesOf(batches: AsyncIterable<unknown[]>) {
  for await (const batch of batches) yield toNdjson(batch);
}

export function ndjsonReply(
  { batches, total }: { batches: AsyncIterable<unknown[]>; total: number },
  { compression, etag }: { compression?: "zstd"; etag?: string },
): Response {
  const lines = linesOf(batches);
  return new Response(streamOf(compression ? packZstd(lines) : lines), {
    headers: {
      "content-type": "application/x-ndjson",
      "cache-control": "private, no-cache, no-transform",
      "x-total-records": String(total),
      ...(compression && { "content-encoding": compression }),
      ...(etag && { etag }),
    },
  });
}
