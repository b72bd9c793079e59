// The rules for records that depend on who writes them, or on what they link to.

import type { Problem } from "#base/errors";
import { inSentence, withArticle } from "#base/text";
import { type Caller, isAdministrator } from "#core/access/caller";
import { mayEdit, passes } from "#core/access/policy";
import type { Tx } from "#core/site";
import type { Plan } from "#core/types/change";
import type { TargetOf } from "#core/types/item-type";
import type { DraftOf, Link } from "#core/types/values";
import { managers, opennessOf, staff } from "../access/rules";
import { readValue } from "../shapes/trait-values";

type Check<Held> = (plan: Plan<Held>, target: TargetOf, caller: Caller, tx: Tx) => void;

type InDataset = { dataset?: Link<"Dataset"> };

export const checking =
  <Name extends string>(...checks: Check<DraftOf<Name>>[]) =>
  async (tx: Tx, caller: Caller, plans: Plan<DraftOf<Name>>[], target: TargetOf) => {
    for (const plan of plans) for (const check of checks) check(plan, target, caller, tx);
  };

const changes = <Held>({ before, after }: Plan<Held>, ...names: (keyof Held)[]) =>
  names.some((name) => before?.properties[name] !== after.properties[name]);

/** Taking a record out of a dataset is as good as deleting it there. */
export const checkMove: Check<InDataset> = (plan, _target, caller) => {
  const { before, problems } = plan;
  if (before?.scope_id && changes(plan, "dataset") && !passes(managers, caller, before))
    problems.push({
      path: ["dataset"],
      message: "Only a dataset's administrators can move records out of it",
    });
};

/** Its readers would not see it there, so the mistake is pointed out where the writer can see it. */
export const checkOpenness =
  <Field extends "individual" | "subject">(
    field: Field,
  ): Check<InDataset & { [Name in Field]?: string }> =>
  (plan, target) => {
    const { dataset, [field]: uuid } = plan.after.properties;
    const subject = target<"Subject">(uuid);
    if (
      !subject ||
      !changes(plan, "dataset", field) ||
      (dataset && !target(dataset)) ||
      subject.properties.dataset === dataset
    )
      return;
    // One that is new in this batch has no grants yet, but its dataset has.
    const theirs = subject.properties.dataset
      ? opennessOf(target(subject.properties.dataset) ?? subject)
      : opennessOf(undefined);
    if (opennessOf(target(dataset)) > theirs)
      plan.problems.push({
        path: [field],
        message: `“${subject.title}” is in a more restricted dataset, so this record cannot be more open than that`,
      });
  };

export const checkDeposit: Check<DraftOf<"Voucher">> = (plan, target, caller, tx) => {
  const biocollection = target(plan.after.properties.biocollection);
  const individual = target(plan.after.properties.individual);
  if (
    !biocollection?.properties.managed ||
    !changes(plan, "biocollection", "individual") ||
    isAdministrator(caller)
  )
    return;
  if (!passes(staff, caller, biocollection))
    plan.problems.push({
      path: ["biocollection"],
      message: `${biocollection.title} is managed here. Ask its staff to register the individual`,
    });
  else if (individual?.id && !mayEdit(tx.types.get(individual.type), caller, individual))
    plan.problems.push({
      path: ["individual"],
      message: "You may not edit this individual, so its owners must ask for it to be registered",
    });
};

export const checkMeasurement: Check<DraftOf<"Measurement">> = (
  { after: { properties }, problems },
  target,
  _caller,
  tx,
) => {
  const [trait, subject] = [target(properties.trait)?.properties, target(properties.subject)];
  delete properties.number;
  if (!trait || problems.some(({ path }) => path[0] === "value")) return;
  if (subject && !trait.subjects?.includes(subject.type)) {
    const noun = withArticle(inSentence(tx.types.get(subject.type).title));
    problems.push({
      path: ["subject"],
      message: `${trait.name ?? ""} cannot be measured on ${noun}`,
    });
  }
  if (trait.kind !== "link") delete properties.linked_taxon;
  if (properties.value === undefined) {
    if (trait.kind !== "link") problems.push({ path: ["value"], message: "Enter the value" });
    return;
  }
  const read = readValue(trait, properties.value);
  if ("mistake" in read) problems.push({ path: ["value"], message: read.mistake });
  else Object.assign(properties, read);
};

export function checkCoordinates(
  { latitude, longitude }: { latitude?: number; longitude?: number },
  path: Problem["path"] = [],
): Problem[] {
  if ((latitude === undefined) === (longitude === undefined)) return [];
  return [
    {
      path: [...path, latitude === undefined ? "latitude" : "longitude"],
      message: "Give both the latitude and the longitude, or neither",
    },
  ];
}

export const checkPeriod = ({ date, date_end }: { date?: string; date_end?: string }): Problem[] =>
  date_end && (!date || `${date_end}-99` < date)
    ? [{ path: ["date_end"], message: "The end date must follow the date" }]
    : [];

export const checkIndividual = (values: DraftOf<"Individual">): Problem[] => [
  ...checkPeriod(values),
  ...(values.locations ?? []).flatMap((place, index) =>
    checkCoordinates(place, ["locations", index]),
  ),
  ...(values.taxon && values.identified_as
    ? [
        {
          path: ["identified_as"],
          message: "Give either a taxon or another individual's identification",
        },
      ]
    : []),
];
