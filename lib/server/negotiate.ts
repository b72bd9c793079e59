// One address serves a page and its JSON. This decides which a request is for.
import { PAGE_NAMES } from "#base/urls";

/** Set by the server on every request, in place of whatever a client sent. */
export const REQUESTED_URL = "x-accessio-url";
export const CLIENT_ADDRESS = "x-accessio-address";

export const FRAMES_ROUTE = "/api/frames";

const JSON_ONLY = new Set([
  "health",
  "counts",
  "indexing_status",
  "_indexer",
  "profiles",
  "terms",
  "report.tsv",
  "openapi.json",
  "robots.txt",
  "sitemap.xml",
]);

type Headers = Record<string, string | string[] | undefined>;

/** The quality that an `Accept` header gives a type by name. A wildcard states no preference. */
function quality(accept: string, type: RegExp): number {
  const named = accept.split(",").filter((entry) => type.test(entry.trim()));
  return Math.max(0, ...named.map((entry) => Number(/;\s*q=([\d.]+)/.exec(entry)?.[1] ?? 1)));
}

function isDecodable(path: string): boolean {
  try {
    return decodeURIComponent(path) !== undefined;
  } catch {
    return false;
  }
}

export function isForApi(method: string, url: URL, headers: Headers): boolean {
  // The page router would fail on it; the API says that nothing is there.
  if (!isDecodable(url.pathname)) return true;
  const [, first = ""] = url.pathname.split("/");
  if (
    PAGE_NAMES.has(first) ||
    first.startsWith("__nextjs") ||
    headers["next-action"] ||
    headers.rsc
  )
    return false;
  const accept = String(headers.accept ?? "").toLowerCase();
  const html = quality(accept, /^text\/html/);
  if (method !== "GET" && method !== "HEAD") {
    // Without JavaScript, a page's form posts to the page's own address.
    const pageForm =
      method === "POST" &&
      html > 0 &&
      String(headers["content-type"]).startsWith("multipart/form-data");
    return !pageForm || headers.authorization !== undefined || url.pathname.includes("@@");
  }
  if (JSON_ONLY.has(first) || /\/(@@|%40%40)/.test(url.pathname)) return true;
  const format = url.searchParams.get("format")?.toLowerCase();
  if (format === "json" || format === "html") return format === "json";
  if (headers.authorization !== undefined || (url.searchParams.get("frame") ?? "page") !== "page")
    return true;
  return (
    quality(accept, /^application\/(ld\+)?json/) > html ||
    String(headers["content-type"]).startsWith("application/json")
  );
}

/** Each trusted proxy appends the address that it heard from; anything further left could be made up. */
export function clientAddress(
  socketAddress: string,
  forwardedFor: Headers[string],
  trustedProxies: number,
): string {
  const chain = [
    ...String(forwardedFor ?? "")
      .split(",")
      .map((entry) => entry.trim())
      .filter(Boolean),
    socketAddress,
  ];
  return (chain[Math.max(0, chain.length - 1 - trustedProxies)] ?? socketAddress).replace(
    /^::ffff:/,
    "",
  );
}
