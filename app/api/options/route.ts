import { callerOf } from "#app/_server/caller";
import { getSite } from "#app/_server/site";
import { json, replying } from "#features/api/replies";
import { ANY_RECORD, findOptions, findPickedField } from "#features/forms/options";

/** What a picker offers for the text typed so far. Without a type, any record. */
export function GET(request: Request) {
  return replying(async () => {
    const site = getSite();
    const given = (name: string) => new URL(request.url).searchParams.get(name) ?? "";
    const field = given("type") ? findPickedField(site, given("type"), given("field")) : ANY_RECORD;
    const { options } = await findOptions(site, await callerOf(request), field, given("q"));
    return json({ options });
  });
}
