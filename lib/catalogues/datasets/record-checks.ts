// The rules for records that depend on who writes them, or on what they link to.

import type { Problem } from "#base/errors";
import { asObjects, asText, asTexts, type Properties } from "#base/json";
import { inSentence, withArticle } from "#base/text";
import { type Caller, isAdministrator } from "#core/access/caller";
import { mayEdit, passes } from "#core/access/policy";
import type { Tx } from "#core/site";
import type { Plan } from "#core/types/change";
import type { Declaration, TargetOf } from "#core/types/item-type";
import { managers, opennessOf, staff } from "./rules";
import { readValue } from "./trait-values";

type Check = (plan: Plan, target: TargetOf, caller: Caller, tx: Tx) => void;

export const checking =
  (...checks: Check[]): Declaration["prepare"] =>
  async (tx, caller, plans, target) => {
    for (const plan of plans) for (const check of checks) check(plan, target, caller, tx);
  };

const changes = ({ before, after }: Plan, ...names: string[]) =>
  names.some((name) => before?.properties[name] !== after.properties[name]);

/** Taking a record out of a dataset is as good as deleting it there. */
export const checkMove: Check = (plan, _target, caller) => {
  const { before, problems } = plan;
  if (before?.scope_id && changes(plan, "dataset") && !passes(managers, caller, before))
    problems.push({
      path: ["dataset"],
      message: "Only a dataset's administrators can move records out of it",
    });
};

/** Its readers would not see it there, so the mistake is pointed out where the writer can see it. */
export const checkOpenness =
  (field: string): Check =>
  (plan, target) => {
    const { dataset, [field]: uuid } = plan.after.properties;
    const subject = target(uuid);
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

export const checkDeposit: Check = (plan, target, caller, tx) => {
  const [biocollection, individual] = ["biocollection", "individual"].map((name) =>
    target(plan.after.properties[name]),
  );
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

export const checkMeasurement: Check = (
  { after: { properties }, problems },
  target,
  _caller,
  tx,
) => {
  const [trait, subject] = [target(properties.trait)?.properties, target(properties.subject)];
  delete properties.number;
  if (!trait || problems.some(({ path }) => path[0] === "value")) return;
  if (subject && !asTexts(trait.subjects).includes(subject.type)) {
    const noun = withArticle(inSentence(tx.types.get(subject.type).title));
    problems.push({
      path: ["subject"],
      message: `${asText(trait.name)} cannot be measured on ${noun}`,
    });
  }
  if (trait.kind !== "link") delete properties.linked_taxon;
  if (properties.value === undefined) {
    if (trait.kind !== "link") problems.push({ path: ["value"], message: "Enter the value" });
    return;
  }
  const read = readValue(trait, asText(properties.value));
  if ("mistake" in read) problems.push({ path: ["value"], message: read.mistake });
  else Object.assign(properties, read);
};

export function checkCoordinates(
  { latitude, longitude }: Properties,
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

export const checkPeriod = ({ date, date_end }: Properties): Problem[] =>
  date_end && (!date || `${asText(date_end)}-99` < asText(date))
    ? [{ path: ["date_end"], message: "The end date must follow the date" }]
    : [];

export const checkIndividual = (values: Properties): Problem[] => [
  ...checkPeriod(values),
  ...asObjects(values.locations).flatMap((place, index) =>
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
