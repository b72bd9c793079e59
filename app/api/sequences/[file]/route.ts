import { SEQUENCE_DOWNLOADS } from "#app/_catalogues/sequences/downloads";
import { callerOf } from "#app/_server/caller";
import { getSite } from "#app/_server/site";
import { own } from "#base/collections";
import { notFound } from "#base/errors";
import { replying } from "#features/api/replies";

export function GET(request: Request, { params }: { params: Promise<{ file: string }> }) {
  return replying(async () => {
    const download = own(SEQUENCE_DOWNLOADS, (await params).file);
    if (!download) throw notFound(`There are: ${Object.keys(SEQUENCE_DOWNLOADS).join(", ")}.`);
    return download({
      site: getSite(),
      caller: await callerOf(request),
      request,
      url: new URL(request.url),
    });
  });
}
