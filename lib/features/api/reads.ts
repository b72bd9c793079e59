import { createHash } from "node:crypto";
import { notFound } from "#base/errors";
import { encodeInSlices, pause } from "#base/slices";
import { type FrameName, readFrame, readFrameName, readStoredFrame } from "#core/frames/frames";
import { type HitFrame, streamHits } from "#core/frames/hits";
import { describeResults } from "#core/frames/search-reply";
import { tagOf } from "#core/records/versions";
import { LARGEST_PAGE, parseQuery } from "#core/search/query";
import { search } from "#core/search/search";
import type { Version } from "#core/types/version";
import { type Call, flag } from "./call";
import { JSON_TYPE, streamOf, unchanged } from "./replies";

/** The ETag covers the whole body, as an embedded item can change while this one does not. */
export function cacheable({ request }: Call, body: string, tag = "", status = 200): Response {
  const etag = `"${tag}${tag && "-"}${createHash("sha1").update(body).digest("base64url")}"`;
  const headers = { etag, "cache-control": "private, no-cache" };
  const notModified = status === 200 && unchanged(request, headers);
  if (notModified) return notModified;
  const wantsLinkedData = request.headers.get("accept")?.startsWith("application/ld+json");
  return new Response(body, {
    status,
    headers: { ...headers, "content-type": wantsLinkedData ? "application/ld+json" : JSON_TYPE },
  });
}

export async function showFrame(call: Call, version: Version, frame: FrameName): Promise<Response> {
  const { site, caller } = call;
  const asStored = frame === "raw" && flag(call, "upgrade") === false;
  const body = await (asStored
    ? readStoredFrame(site, caller, version)
    : readFrame(site, caller, version, frame));
  return cacheable(call, JSON.stringify(body), tagOf(version));
}

function hitFrame({ url }: Call): HitFrame {
  const frame = readFrameName(url.searchParams.get("frame") || "embedded");
  if (frame === "edit") throw notFound("A search has no edit frame.");
  return frame === "page" ? "embedded" : frame;
}

/** A longer reply is streamed, and so has no ETag. */
const LONGEST_TAGGED = 10_000_000;

function streamed(start: string, rest: AsyncIterable<string>): Response {
  async function* parts() {
    yield start;
    yield* encodeInSlices(rest);
  }
  return new Response(streamOf(parts()), {
    headers: { "content-type": JSON_TYPE, "cache-control": "private, no-cache" },
  });
}

/** `typeName` is the collection's, when the search is a listing of one. */
export async function showSearch(call: Call, typeName?: string): Promise<Response> {
  const { site, caller, url } = call;
  const query = parseQuery(site, caller, url.searchParams, typeName);
  const frame = hitFrame(call);
  const results = await search(site, caller, query, { facets: frame === "embedded" });
  async function* parts() {
    yield `${JSON.stringify(describeResults(site, url, query, results)).slice(0, -1)},"@graph":[`;
    let separator = "";
    for await (const hits of streamHits(site, caller, query, results.ids, frame)) {
      for (const hit of hits) {
        yield separator + JSON.stringify(hit.frame);
        separator = ",";
      }
    }
    yield "]}";
  }
  const rest = parts();
  let body = "";
  for (let part = await rest.next(); !part.done; part = await rest.next()) {
    body += part.value;
    if (results.ids.length > LARGEST_PAGE || body.length > LONGEST_TAGGED)
      return streamed(body, rest);
    await pause();
  }
  // Clients of this protocol expect a 404, with the usual body, when nothing matches.
  return cacheable(call, body, "", results.total > 0 ? 200 : 404);
}
