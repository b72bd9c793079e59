// Two readings side by side, by what they mean and not by how they are written.
import { mapInSlices } from "#base/slices";
import type { Part, Reading } from "./reading";

export type ValueChange = { label: string; old: string | null; new: string | null };

export type Difference = {
  kind: string;
  id: string;
  change: "added" | "removed" | "changed";
  values: ValueChange[];
};

/** Below this share of the smaller model's identifiers, two files are taken to be unrelated. */
const RELATED_SHARE = 0.1;
/** Models that have nothing to do with each other still name these alike. */
const COMMONPLACE = new Set(["Units", "Compartments"]);

const keyOf = ({ kind, id }: Part) => `${kind}\n${id}`;

async function comparedParts(reading: Reading): Promise<Map<string, Part>> {
  const { format, version, id = "", name = "", notes = "", parts, annotations } = reading;
  const all = new Map<string, Part>();
  const add = (part: Part) => all.set(keyOf(part), part);
  add({
    kind: "Model",
    id: "Details",
    values: { Format: `${format} ${version}`, Identifier: id, Name: name, Notes: notes },
  });
  await mapInSlices(parts, add);
  await mapInSlices(annotations, ({ subject, qualifier, term }) =>
    add({ kind: "Annotations", id: `${subject || "The model"} ${qualifier} ${term}`, values: {} }),
  );
  return all;
}

function changedValues(older: Part | undefined, newer: Part | undefined): ValueChange[] {
  return Object.keys({ ...older?.values, ...newer?.values })
    .map((label) => ({
      label,
      old: older?.values[label] || null,
      new: newer?.values[label] || null,
    }))
    .filter((value) => value.old !== value.new);
}

export async function compareReadings(older: Reading, newer: Reading): Promise<Difference[]> {
  const [before, after] = [await comparedParts(older), await comparedParts(newer)];
  const differences: Difference[] = [];
  const compare = ([key, { kind, id }]: [string, Part]) => {
    const values = changedValues(before.get(key), after.get(key));
    const change = !before.has(key) ? "added" : !after.has(key) ? "removed" : "changed";
    if (change !== "changed" || values.length > 0) differences.push({ kind, id, change, values });
  };
  await mapInSlices(before, compare);
  await mapInSlices(after, (entry) => before.has(entry[0]) || compare(entry));
  return differences;
}

/** Why the newer file seems to be another model altogether, if it does. */
export async function whyUnrelated(older: Reading, newer: Reading): Promise<string | undefined> {
  if (older.format !== newer.format)
    return `it is ${newer.format}, and the previous one is ${older.format}`;
  const [before = [], after = []] = [older, newer].map(({ parts }) =>
    parts.filter(({ kind }) => !COMMONPLACE.has(kind)),
  );
  const known = new Set<string>();
  await mapInSlices(before, (part) => known.add(keyOf(part)));
  const shared = (await mapInSlices(after, (part) => known.has(keyOf(part)))).filter(
    Boolean,
  ).length;
  const smaller = Math.min(before.length, after.length);
  if (smaller === 0 || shared > smaller * RELATED_SHARE) return undefined;
  return `${shared === 0 ? "none" : `only ${shared}`} of its ${after.length} identifiers ${shared > 1 ? "are" : "is"} in the previous one`;
}
