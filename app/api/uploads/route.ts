import { callerOf } from "#app/_server/caller";
import { getSite } from "#app/_server/site";
import { stageUpload } from "#core/files/uploads";
import { json, replying } from "#features/api/replies";

/** Takes a form's file, as the body, ahead of its record. */
export function POST(request: Request) {
  return replying(async () => {
    const given = (name: string) => new URL(request.url).searchParams.get(name) ?? "";
    const upload = {
      type: given("type"),
      field: given("field"),
      fileName: given("name"),
      body: request.body,
    };
    return json(await stageUpload(getSite(), await callerOf(request), upload), 201);
  });
}
