// The web server sends every request for JSON here, with its own address in a header.

import { callerOf } from "#app/_server/caller";
import { getSite } from "#app/_server/site";
import { replying } from "#features/api/replies";
import { route } from "#features/api/router";
import { direct } from "#server/direct";
import { REQUESTED_URL } from "#server/negotiate";

/** A browser sends no cookies where any origin is allowed, so other sites read only what is public. */
const OPEN_TO_ALL = { "access-control-allow-origin": "*", "access-control-expose-headers": "ETag" };

function handle(request: Request): Promise<Response> {
  return replying(async () => {
    const site = getSite();
    const url = new URL(site.env.url + (request.headers.get(REQUESTED_URL) ?? "/"));
    return route({ site, request, url, caller: await callerOf(request) });
  });
}

export async function GET(request: Request): Promise<Response> {
  const response = await handle(request);
  for (const [name, value] of Object.entries(OPEN_TO_ALL)) response.headers.set(name, value);
  return response;
}

export function OPTIONS(request: Request): Response {
  const asked = request.headers.get("access-control-request-method") ?? "";
  const allowed = {
    ...OPEN_TO_ALL,
    "access-control-allow-headers": "Accept, Authorization, Content-Type, If-None-Match",
    "access-control-max-age": "86400",
  };
  return new Response(null, {
    status: 204,
    headers: asked === "GET" || asked === "HEAD" ? allowed : {},
  });
}

direct.handler = (request) =>
  (request.method === "GET" || request.method === "HEAD" ? GET : handle)(request);

export { handle as DELETE, handle as PATCH, handle as POST, handle as PUT };
