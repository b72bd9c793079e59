import { createHash } from "node:crypto";
import { notFound } from "#core/errors";
import { type FrameName, readFrame, readFrameName, readStoredFrame } from "#core/frames/frames";
import { type HitFrame, streamHits } from "#core/frames/hits";
import { describeResults } from "#core/frames/results";
import { LARGEST_PAGE, parseQuery } from "#core/search/query";
import { search } from "#core/search/search";
import { tagOf, type Version } from "#core/store/versions";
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
      if (hits.length === 0) continue;
      yield separator + hits.map((hit) => JSON.stringify(hit.frame)).join(",");
      separator = ",";
    }
    yield "]}";
  }
  if (results.ids.length > LARGEST_PAGE)
    return new Response(streamOf(parts()), { headers: { "content-type": JSON_TYPE } });
  let body = "";
  for await (const part of parts()) body += part;
  // Clients of this protocol expect a 404, with the usual body, when nothing matches.
  return cacheable(call, body, "", results.total > 0 ? 200 : 404);
}
