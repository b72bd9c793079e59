// With `update`, a row that names an existing record by accession, uuid or alias changes it.

import { own, unique } from "#base/collections";
import { asTexts, type Json } from "#base/json";
import { cleanText, inSentence, quoted, withArticle } from "#base/text";
import type { Caller } from "#core/access/caller";
import { mayEdit } from "#core/access/policy";
import { ACCESSIONS, ALIASES, keyFieldsOf } from "#core/records/keys";
import { findMatches, UUIDS } from "#core/records/references";
import { tagOf } from "#core/records/versions";
import type { Site } from "#core/site";
import type { Input } from "#core/types/change";
import { cleanValue } from "#core/types/check";
import { nameOf } from "#core/types/display";
import type { Version } from "#core/types/version";
import { cleanCell } from "#formats/tables/table";
import { inert } from "#formats/tables/write";
import { CLEAR, cellWriter, VERSION_TAG } from "./editable-cells";
import type { SourceRecord } from "./records";

/** The record that a row is for, or why it can be for none. A row with neither is new. */
export type Target =
  { version: Version; byAlias: boolean } | { field: string; mistake: string } | undefined;

const aliasFields = ({ type }: SourceRecord) =>
  keyFieldsOf(type)
    .filter(({ namespace }) => namespace === ALIASES)
    .map(({ field }) => field);

function namesIn(record: SourceRecord) {
  const named = (field: string, namespace: string) =>
    asTexts(cleanValue(own(record.input, field))).map((name) => ({ field, namespace, name }));
  return [
    ...named("accession", ACCESSIONS),
    ...named("uuid", UUIDS),
    ...aliasFields(record).flatMap((field) => named(field, ALIASES)),
  ];
}

export async function findTargets(
  site: Site,
  caller: Caller,
  records: SourceRecord[],
): Promise<Target[]> {
  const matchesOf = await findMatches(
    site,
    caller,
    records.flatMap(namesIn).map(({ name }) => name),
  );
  const rows = new Map<number, SourceRecord>();
  return records.map((record): Target => {
    const [first, ...others] = namesIn(record).flatMap((given) =>
      matchesOf(given.name)
        .filter(({ namespace }) => namespace === given.namespace)
        .map((match) => ({ ...given, ...match })),
    );
    if (!first) return undefined;
    const { field, name, version, item } = first;
    const refuse = (mistake: string) => ({ field, mistake });
    const other = others.find((each) => each.item.item_id !== item.item_id);
    if (other)
      return {
        field: other.field,
        mistake: `${quoted(other.name)} and ${quoted(name)} name different records`,
      };
    if (
      !version?.latest ||
      version.deleted ||
      !mayEdit(site.types.get(version.type), caller, version)
    )
      return refuse(`You may not change the record named ${quoted(name)}`);
    if (version.type !== record.type.name)
      return refuse(
        `${quoted(name)} names ${withArticle(inSentence(site.types.get(version.type).title))}, not ${withArticle(inSentence(record.type.title))}`,
      );
    const earlier = rows.get(item.item_id);
    if (earlier) return refuse(`Row ${earlier.spot.row} changes ${quoted(name)} too`);
    rows.set(item.item_id, record);
    return { version, byAlias: first.namespace === ALIASES };
  });
}

const isClear = (value: unknown) =>
  [value].flat().every((entry) => typeof entry === "string" && entry.toLowerCase() === CLEAR) &&
  [value].flat().length === 1;

/** A reader trims a cell and its line ends, and the mark that makes a formula text may be added or dropped. */
const sameCell = (given: string, written: string) =>
  [written, inert(written), cleanCell(written.trim())].some(
    (each) => cleanText(each).replace(/[\u200b\ufeff]/g, "") === cleanText(given),
  );

/**
 * Returns the function that gives what a row asks of its record, and which of its cells ask nothing.
 * A cell that is as it would be downloaded is not read at all, so no value can suffer on the way.
 */
export async function updateReader(site: Site, caller: Caller, versions: Version[]) {
  const cellsOf = await cellWriter(site, caller, versions);
  return (record: SourceRecord, { version, byAlias }: { version: Version; byAlias: boolean }) => {
    const untouched = Object.entries(cellsOf(version))
      .filter(([name, written]) => record.cellOf && sameCell(record.cellOf(name) ?? "", written))
      .map(([name]) => name);
    const { accession: _, uuid: __, [VERSION_TAG]: tag, ...given } = record.input;
    const input: Input = Object.fromEntries(
      Object.entries(given)
        .filter(([name]) => !untouched.includes(name))
        .map(([name, value]) => [name, isClear(value) ? null : value]),
    );
    // The alias that names the record is no wish to lose its others.
    for (const field of byAlias ? aliasFields(record).filter((name) => input[name]) : [])
      input[field] = unique([
        ...asTexts(version.properties[field]),
        ...asTexts(input[field] as Json),
      ]);
    const stale = tag !== undefined && String(tag).replace(/^v/, "") !== tagOf(version);
    return { input, untouched, stale };
  };
}

export const staleMessage = (version: Version) =>
  `${nameOf(version)} has changed since this row was downloaded. Download it again, or empty this cell to overwrite those changes`;
