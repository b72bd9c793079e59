import { refresh } from "next/cache";
import type { Caller } from "#core/access/caller";
import type { Site } from "#core/site";
import type { Version } from "#core/types/version";
import type { Outcome } from "./forms";
import { attempt } from "./forms";
import { recordOf } from "./pages";

type Work = (site: Site, caller: Caller, version: Version) => Promise<unknown>;

/** A form's action on the record that it names. The page is then drawn again. */
export function onRecord(data: FormData, work: Work, within?: string): Promise<Outcome> {
  return attempt(async () => {
    await work(...(await recordOf(data, within)));
    refresh();
    return {};
  });
}
