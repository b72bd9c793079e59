import { serveLoculus } from "#app/_loculus/router";
import { callerOf } from "#app/_server/caller";
import { getSite } from "#app/_server/site";
import { keepEncoding } from "#server/encoding";

const handle = (request: Request) =>
  serveLoculus(getSite(), request, () => callerOf(request)).then(keepEncoding);

export { handle as DELETE, handle as GET, handle as PATCH, handle as POST, handle as PUT };
