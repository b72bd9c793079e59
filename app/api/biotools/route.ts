import { callerOf } from "#app/_server/caller";
import { getSite } from "#app/_server/site";
import { prefillFromBiotools } from "#catalogues/services/biotools-prefill";
import { json, replying } from "#features/api/replies";

/** Answers for the service form, from the bio.tools entry that `id` names. */
export function GET(request: Request) {
  return replying(async () => {
    const id = new URL(request.url).searchParams.get("id") ?? "";
    return json(await prefillFromBiotools(getSite(), await callerOf(request), id));
  });
}
