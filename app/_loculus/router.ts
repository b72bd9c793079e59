// Loculus's protocol. A route is written `METHOD /path`, with `*` for a segment that varies.

import { randomUUID } from "node:crypto";
import { notFound, Refusal, signedOut } from "#base/errors";
import { segmentsOf } from "#base/urls";
import { LOCULUS_ROUTE } from "#catalogues/sequences/addresses";
import { findOrganism } from "#catalogues/sequences/organisms/organisms";
import type { Caller } from "#core/access/caller";
import { isOpen, switchedOffRefusal } from "#core/catalogue";
import type { Site } from "#core/site";
import { type Call, methodNotAllowed } from "#features/api/call";
import { countRequest } from "#features/api/request-limit";
import type { Handler, OrganismHandler } from "./input";
import { PIPELINE_ROUTES, RELEASED_ROUTES } from "./pipeline-routes";
import { problemReply } from "./replies";
import { MEMBER_ROUTES, PUBLIC_ROUTES } from "./site-routes";
import { SUBMISSION_ROUTES } from "./submission-routes";

const perOrganism = (routes: Record<string, OrganismHandler>): Record<string, Handler> =>
  Object.fromEntries(
    Object.entries(routes).map(([name, handler]): [string, Handler] => [
      name.replace(" ", " /*"),
      (call, key = "", ...names) => handler(call, findOrganism(call.site, key), ...names),
    ]),
  );

const tableOf = (routes: Record<string, Handler>, isPublic: boolean) =>
  Object.entries(routes).map(([name, handler]) => {
    const [method, path = ""] = name.split(" ");
    return { method, pattern: segmentsOf(path), handler, isPublic };
  });

const ROUTES = [
  ...tableOf({ ...PUBLIC_ROUTES, ...perOrganism(RELEASED_ROUTES) }, true),
  ...tableOf(
    { ...MEMBER_ROUTES, ...perOrganism({ ...SUBMISSION_ROUTES, ...PIPELINE_ROUTES }) },
    false,
  ),
];

async function route(call: Call): Promise<Response> {
  await countRequest(call.site, call.caller);
  if (!isOpen(call.site, "sequences")) throw switchedOffRefusal();
  const segments = segmentsOf(call.url.pathname.slice(LOCULUS_ROUTE.length));
  const method = call.request.method.replace("HEAD", "GET");
  const here = ROUTES.filter(
    ({ pattern }) =>
      pattern.length === segments.length &&
      pattern.every((part, index) => part === "*" || part === segments[index]),
  );
  const found = here.find((each) => each.method === method);
  if (!found)
    throw here.length > 0 ? methodNotAllowed(call) : notFound("Nothing is at this address.");
  if (!found.isPublic && !call.caller.user)
    throw new Refusal(
      method === "GET" ? 401 : 403,
      call.request.headers.has("sec-fetch-site") ? signedOut().message : "Send a token.",
    );
  return found.handler(call, ...segments.filter((_, index) => found.pattern[index] === "*"));
}

/** `identify` finds the caller; a wrong token is answered like any other problem. */
export async function serveLoculus(
  site: Site,
  request: Request,
  identify: () => Promise<Caller>,
): Promise<Response> {
  const url = new URL(request.url);
  const response = await identify()
    .then((caller) => route({ site, caller, request, url }))
    .catch((error) => problemReply(error, url.pathname));
  response.headers.set(
    "x-request-id",
    request.headers.get("x-request-id")?.slice(0, 200) || randomUUID(),
  );
  return response;
}
