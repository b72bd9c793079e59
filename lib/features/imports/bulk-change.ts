// Setting one field of many records, or discarding them. It is an import that updates, so it is
// checked and shown like one, and done whole or not at all.

import { groupBy } from "#base/collections";
import { forbidden, invalidField } from "#base/errors";
import { count, inSentence, quoted } from "#base/text";
import type { Caller } from "#core/access/caller";
import type { Site } from "#core/site";
import type { Input } from "#core/types/change";
import { requireValid } from "#core/types/check";
import { boolean, list, prose, text } from "#core/types/fields";
import { snakeCase } from "#core/types/registry";
import type { Version } from "#core/types/version";
import { DELETED } from "#core/types/workflow";
import { quotedLine } from "#formats/tables/write";
import { CLEAR, editableFields } from "./editable-cells";
import { findEditable, identityOf } from "./editable-download";
import { startImport } from "./import-job";

const changeFields = {
  /** Without it, all that match. */
  records: list(text({ label: "Records" }), 1000),
  discard: boolean({ label: "Discard" }),
  field: text({
    label: "Field",
    missing: "Choose the field to set",
    required: true,
    when: ({ discard }) => !discard,
  }),
  value: prose({
    label: "New value",
    missing: `Enter the new value, or ${CLEAR} to take it away`,
    max: 20_000,
    required: true,
    when: ({ discard }) => !discard,
  }),
};

/** The fields, by name, that all of these records have and the caller may set. */
export function commonFields(
  { types }: Site,
  caller: Caller,
  versions: Version[],
): Record<string, string> {
  const [first = [], ...others] = [...groupBy(versions, ({ type }) => type).keys()].map((name) =>
    editableFields(types.get(name), caller),
  );
  const common = first.filter(
    ([name, { unique }]) =>
      !unique && others.every((fields) => fields.some(([other]) => other === name)),
  );
  return Object.fromEntries(common.map(([name, { label }]) => [name, label]));
}

export async function startBulkChange(
  site: Site,
  caller: Caller,
  search: { parameters: URLSearchParams; collection?: string },
  input: Input,
  checkOnly: boolean,
) {
  const { records, discard, field = "", value = "" } = requireValid(changeFields, input);
  const matching = await findEditable(site, caller, search.parameters, search.collection);
  const named = (name: string) => {
    const found = matching.find(({ uuid, accession }) => name === uuid || name === accession);
    if (!found)
      throw invalidField(
        "records",
        `${quoted(name)} is not among the records that match and that you may edit`,
      );
    return found;
  };
  const versions = records ? [...new Set(records.map(named))] : matching;
  if (versions.length === 0) throw forbidden("You may edit none of these records.");
  const label = commonFields(site, caller, versions)[field];
  if (!discard && typeof label !== "string")
    throw invalidField(
      "field",
      `${quoted(field)} is not a field that can be set on all of these records`,
    );
  const [column, cell] = discard ? ["status", DELETED] : [field, value];
  const files = [...groupBy(versions, ({ type }) => site.types.get(type))].map(([type, ofType]) => {
    const cells = ofType.map((version) => ({ ...identityOf(type, version), [column]: cell }));
    const rows = [Object.keys(cells[0] ?? {}), ...cells.map((row) => Object.values(row))];
    return {
      name: `${snakeCase(type.name)}.csv`,
      type,
      bytes: Buffer.from(rows.map(quotedLine).join("")),
    };
  });
  const total = count(versions.length, "record");
  const subject = discard
    ? `Discarding ${total}`
    : `Setting the ${inSentence(label ?? field)} of ${total}`;
  return startImport(
    site,
    caller,
    files,
    files.length === 1 ? files[0]?.type : undefined,
    checkOnly,
    true,
    subject,
  );
}
