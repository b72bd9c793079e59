// The web server sends every request for JSON here, with its own address in a header.
import { replying } from "#app/_api/replies";
import { route } from "#app/_api/router";
import { callerOf } from "#app/_server/caller";
import { getSite } from "#app/_server/site";
import { REQUESTED_URL } from "#core/http/negotiate";

function handle(request: Request): Promise<Response> {
  return replying(async () => {
    const site = getSite();
    const url = new URL(site.env.url + (request.headers.get(REQUESTED_URL) ?? "/"));
    return route({ site, request, url, caller: await callerOf(request) });
  });
}

export { handle as DELETE, handle as GET, handle as PATCH, handle as POST, handle as PUT };
