import { FormatError, invalid, invalidField, Refusal } from "#base/errors";
import { isObject } from "#base/json";
import type { Caller } from "#core/access/caller";
import { findVersion } from "#core/records/references";
import type { Site } from "#core/site";
import type { Version } from "#core/types/version";
import { write } from "#core/write/write";
import { readJsonBody } from "#formats/json-body";

/** The form has one control, so every problem is put beside that, with the property that it is about. */
const CONTROL = "json";

/** Does what a PUT of the edit frame does. */
export async function replaceFromJson(
  site: Site,
  caller: Caller,
  item: { uuid: string; tag: string },
  text: string,
): Promise<Version> {
  const { item_id } = await findVersion(site, caller, { name: item.uuid });
  try {
    const input = await readJsonBody(text, site.settings.limits);
    if (!isObject(input)) throw new FormatError("The JSON must be one object");
    return (await write(site, caller, { itemId: item_id, input, replace: true, expect: item.tag }))
      .after;
  } catch (error) {
    if (error instanceof FormatError) throw invalidField(CONTROL, error.message);
    if (!(error instanceof Refusal) || error.problems.length === 0) throw error;
    throw invalid(
      error.problems.map(({ path, message }) => ({
        path: [CONTROL],
        message: `${path.join(".")}: ${message}`,
      })),
    );
  }
}
