// Finds what an address of the framed API names, and hands the request on.

import { own } from "#base/collections";
import { forbidden, notFound, Refusal } from "#base/errors";
import { quoted } from "#base/text";
import { segmentsOf } from "#base/urls";
import { isFrameName, readFrameName } from "#core/frames/frames";
import { findVersion } from "#core/records/references";
import { pathOf } from "#core/records/versions";
import { readCount } from "#core/search/query";
import type { AbstractType } from "#core/types/item-type";
import type { Version } from "#core/types/version";
import { downloadEditable } from "#features/imports/editable-download";
import { makeTemplate } from "#features/imports/template";
import { type Call, methodNotAllowed } from "./call";
import { showFrame, showSearch } from "./reads";
import { downloadReply } from "./replies";
import { countRequest } from "./request-limit";
import { FIXED } from "./site-addresses";
import { SITE_READS, SITE_WRITES } from "./site-views";
import { ownViews, READ_VIEWS, WRITE_VIEWS } from "./views";
import { act, changeAll, create, importFiles, remove, update } from "./writes";

const isRead = ({ request }: Call) => request.method === "GET" || request.method === "HEAD";

function routeCollection(call: Call, { name, plural }: AbstractType): Promise<Response> {
  if (isRead(call)) return showSearch(call, name);
  if (call.request.method !== "POST") throw methodNotAllowed(call);
  const type = call.site.types.findConcrete(name);
  if (type) return create(call, type);
  const kinds = call.site.types.concrete(name).map(({ collection }) => `/${collection}/`);
  throw new Refusal(405, `${plural} are created in one of: ${kinds.join(", ")}.`);
}

async function routeCollectionView(
  call: Call,
  { name }: AbstractType,
  view: string,
): Promise<Response> {
  const type = call.site.types.findConcrete(name);
  if (view === "@@import" && call.request.method === "POST") return importFiles(call, type);
  if (view === "@@change-all" && call.request.method === "POST") return changeAll(call, name);
  if (view === "@@editable" && isRead(call)) {
    const file = await downloadEditable(call.site, call.caller, call.url.searchParams, name);
    return downloadReply(file.name, file.type, new Uint8Array(file.body));
  }
  if (view !== "@@template" || !type || !isRead(call))
    throw notFound(
      "A collection has POST @@import and @@change-all, and GET @@template and @@editable.",
    );
  const template = await makeTemplate(
    call.site,
    call.caller,
    type,
    call.url.searchParams.get("format") || "xlsx",
  );
  return downloadReply(template.name, template.type, new Uint8Array(template.body));
}

function routeView(
  call: Call,
  version: Version,
  [view = "", ...rest]: string[],
): Promise<Response> {
  const name = view.slice("@@".length);
  if (isRead(call) && isFrameName(name)) return showFrame(call, version, name);
  const ofType = ownViews(call.site, version.type)?.[isRead(call) ? "read" : "write"];
  const handler = own(ofType, name) ?? own(isRead(call) ? READ_VIEWS : WRITE_VIEWS, name);
  if (isRead(call) && !handler)
    throw notFound(`There is no view ${quoted(view)} to read. Actions take POST.`);
  if (!isRead(call) && call.request.method !== "POST") throw methodNotAllowed(call);
  return handler ? handler(call, version, rest) : act(call, version, name || view);
}

/** Only reads are redirected: clients drop the body of a write that is. */
function showOrRedirect(call: Call, version: Version): Promise<Response> | Response {
  const { site, url } = call;
  const frame = readFrameName(url.searchParams.get("frame") || "page");
  const path = pathOf(site, version);
  const segments = segmentsOf(url.pathname);
  if (url.pathname.endsWith("/") && segments.join("/") === segmentsOf(path).join("/"))
    return showFrame(call, version, frame);
  const parameters = new URLSearchParams(url.search);
  const numbered = segments.at(-1)?.endsWith(`.${version.number}`) && version.accession;
  if (numbered) parameters.set("version", String(version.number));
  const query = numbered ? `?${parameters}` : url.search;
  return new Response(null, {
    status: 301,
    headers: { location: path + query, "cache-control": "no-store" },
  });
}

async function routeItem(call: Call, names: string[], view: string[]): Promise<Response> {
  const { site, caller, url, request } = call;
  const [first = "", second] = names;
  const within = second === undefined ? undefined : site.types.find(first)?.name;
  if (names.length > 2 || (second !== undefined && !within))
    throw notFound("Nothing is at this address.");
  const number = url.searchParams.get("version")
    ? readCount(url.searchParams, "version", 0)
    : undefined;
  const version = await findVersion(site, caller, { name: second ?? first, within }, number);
  const pinned = number !== undefined || (second ?? first).endsWith(`.${version.number}`);
  if (
    pinned &&
    request.method === "DELETE" &&
    site.types.get(version.type).versioning === "every-upload"
  )
    throw new Refusal(400, "DELETE removes the whole record, so it takes no version.");
  if (pinned && !isRead(call) && !version.latest && view[0] !== "@@sheets") {
    throw new Refusal(
      409,
      `Version ${version.number} is not the latest, and only that can be changed.`,
    );
  }
  if (view.length > 0) return routeView(call, version, view);
  if (isRead(call)) return showOrRedirect(call, version);
  if (request.method === "PATCH" || request.method === "PUT") return update(call, version);
  if (request.method === "DELETE") return remove(call, version);
  throw methodNotAllowed(call);
}

function routeSiteView(call: Call, name: string): Promise<Response> {
  const [read, write] = [own(SITE_READS, name), own(SITE_WRITES, name)];
  const handler = isRead(call) ? read : call.request.method === "POST" ? write : undefined;
  if (handler) return handler(call);
  throw read || write ? methodNotAllowed(call) : notFound("Nothing is at this address.");
}

export async function route(call: Call): Promise<Response> {
  if (!isRead(call) && call.caller.key?.via === "api" && call.caller.key.scope !== "write")
    throw forbidden("This key can only read.");
  const segments = segmentsOf(call.url.pathname);
  const [first = "", ...rest] = segments;
  if (first !== "health") await countRequest(call.site, call.caller);
  const fixed = own(FIXED, first);
  if (fixed) {
    if (!isRead(call)) throw methodNotAllowed(call);
    return fixed(call, rest);
  }
  if (first.startsWith("@@")) return routeSiteView(call, first.slice("@@".length));
  const collection = call.site.types.find(first);
  if (collection && rest.length === 0) return routeCollection(call, collection);
  if (collection && rest[0]?.startsWith("@@"))
    return routeCollectionView(call, collection, rest[0]);
  const viewAt = segments.findIndex((segment) => segment.startsWith("@@"));
  return viewAt < 0
    ? routeItem(call, segments, [])
    : routeItem(call, segments.slice(0, viewAt), segments.slice(viewAt));
}
