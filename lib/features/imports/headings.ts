// How files, sheets and columns are named for types and fields.

import { own, remembered } from "#base/collections";
import type { Site } from "#core/site";
import type { ItemType } from "#core/types/item-type";
import { IDENTITY } from "#core/write/identity";
import { columnKey } from "#formats/tables/table";
import { sheetName } from "#formats/tables/write-workbook";

/** A column may carry a field's name or its label. */
const fieldNames = remembered((type: ItemType) => {
  const fields = Object.entries(type.fields);
  return new Map([
    ...fields.map(([name, { label }]) => [columnKey(label), name] as const),
    ...[...IDENTITY, ...fields.map(([name]) => name)].map(
      (name) => [columnKey(name), name] as const,
    ),
  ]);
});

export const fieldNamed = (type: ItemType, heading: string) =>
  fieldNames(type).get(columnKey(heading));

export function isHeadingOfAny(types: ItemType[]): (heading: string) => boolean {
  const keys = new Set(types.flatMap((type) => [...fieldNames(type).keys()]));
  return (heading) => keys.has(columnKey(heading));
}

/** The label, unless that would be read as another field. */
export function headingOf(type: ItemType, name: string): string {
  const label = own(type.fields, name)?.label;
  return label && fieldNamed(type, label) === name ? label : name;
}

export function typeOfSheet({ types }: Site, sheet = ""): ItemType | undefined {
  const isCalled = (words: string) => columnKey(sheetName(words)) === columnKey(sheet);
  return (
    types.findConcrete(sheet.replaceAll(" ", "")) ??
    types.all.find(({ title, plural }) => isCalled(plural) || isCalled(title))
  );
}

export const sheetOf = (site: Site, type: ItemType) =>
  typeOfSheet(site, sheetName(type.plural)) === type ? type.plural : type.name;

/** `human_donor.json`, `HumanDonor.csv` and `human-donors (1).tsv.gz` all name one type. */
export const typeOfFile = ({ types }: Site, fileName: string) =>
  types.findConcrete(/^[a-z_ -]*/i.exec(fileName)?.[0].replaceAll(" ", "") ?? "");

/**
 * The first of the types, unless the columns fit a later one better: a table of biosamples may well
 * be called `lab 3.csv`.
 */
export function bestFit(types: (ItemType | undefined)[], headings: string[]): ItemType | undefined {
  const strangers = (type: ItemType) =>
    headings.filter((heading) => !fieldNamed(type, heading)).length;
  const lacking = (type: ItemType) => {
    const given = new Set(headings.map((heading) => fieldNamed(type, heading)));
    return Object.entries(type.fields).filter(
      ([name, { required, when }]) => required && !when && !given.has(name),
    ).length;
  };
  const isComplete = (type: ItemType) => Number(lacking(type) === 0);
  return types
    .filter((type) => type !== undefined)
    .sort((a, b) => strangers(a) - strangers(b) || isComplete(b) - isComplete(a))[0];
}
