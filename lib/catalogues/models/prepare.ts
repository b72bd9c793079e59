// What the server fills in when a model is written: the facts of its file, and of the upload.

import { keysOf, unique } from "#base/collections";
import { type Properties, pick } from "#base/json";
import { mapInSlices } from "#base/slices";
import { cleanText, quoted, shortened } from "#base/text";
import type { Caller } from "#core/access/caller";
import { diff } from "#core/records/history";
import type { Tx } from "#core/site";
import type { Plan } from "#core/types/change";
import { cleanValue } from "#core/types/check";
import type { DraftOf } from "#core/types/values";
import { opensNext } from "#core/write/take-step";
import { whyUnrelated } from "#formats/modelling/compare";
import { compactIdentifier, normaliseIdentifier } from "#formats/modelling/identifiers";
import { describeFinding, type Reading } from "#formats/modelling/reading";
import { countOf, fileHashOf, readingOf } from "./model-file";
import { MOST_ANNOTATIONS, revisionFields } from "./model-shape";

type Model = DraftOf<"Model">;
type ModelPlan = Plan<Model>;

const LONGEST_TEXT = 300;
const NEVER_CHANGED: string[] = [
  "submitter_name",
  "submitter_email",
  "uploaded_by",
  "uploaded_at",
] satisfies (keyof Model)[];

const short = (text = "") => shortened(cleanText(text).replace(/\s+/g, " "), LONGEST_TEXT);
const nameIn = ({ name, id }: Reading) => short(name) || short(id);

async function factsOf(reading: Reading, { added_annotations = [] }: Model): Promise<Model> {
  const countIf = (format: string, kind: string) =>
    reading.format === format ? countOf(reading, kind) : undefined;
  const terms = [
    ...added_annotations.map(({ resource }) => normaliseIdentifier(resource)),
    ...reading.annotations.map(({ term }) => term),
  ];
  return {
    format: reading.format,
    format_version: short(reading.version),
    container: reading.container,
    model_id: short(reading.id),
    species_count: countIf("SBML", "Species"),
    reaction_count: countIf("SBML", "Reactions"),
    parameter_count: countIf("SBML", "Parameters"),
    component_count: countIf("CellML", "Components"),
    variable_count: countIf("CellML", "Variables"),
    annotations: unique(await mapInSlices(terms, short)).slice(0, MOST_ANNOTATIONS),
    warnings: unique(reading.warnings.map((warning) => shortened(describeFinding(warning), 1500))),
  };
}

/** A value of nothing takes the property away. */
function set({ after }: ModelPlan, values: Model): void {
  const properties: Properties = after.properties;
  for (const [name, given] of Object.entries(values)) {
    const value = cleanValue(given);
    if (value === undefined) delete properties[name];
    else properties[name] = value;
  }
}

const wasGiven = ({ change }: ModelPlan, name: keyof Model) =>
  cleanValue(change.input?.[name]) !== undefined;

function checkAnnotations({ after, problems }: ModelPlan): void {
  for (const [index, { resource }] of (after.properties.added_annotations ?? []).entries()) {
    if (compactIdentifier(resource) || /^https?:\/\/\S+$/.test(resource)) continue;
    problems.push({
      path: ["added_annotations", index, "resource"],
      message: `${quoted(resource)} is not an identifier. Write it like GO:0000278`,
    });
  }
}

async function checkReplacement(
  plan: ModelPlan,
  previous: Reading,
  reading: Reading,
): Promise<void> {
  const reason = plan.after.properties.confirm_unrelated
    ? undefined
    : await whyUnrelated(previous, reading);
  if (reason) {
    plan.problems.push({
      path: ["confirm_unrelated"],
      message: `This file seems to be another model: ${reason}. Confirm that it is meant as a revision (confirm_unrelated), or upload it as a new model`,
    });
  }
  // A name that was only ever taken from the file follows the file.
  if (!wasGiven(plan, "name") && plan.before?.properties.name === nameIn(previous))
    set(plan, { name: nameIn(reading) || nameIn(previous) });
}

function openRevision(plan: ModelPlan, caller: Caller, upload: boolean): void {
  const { before, after, problems } = plan;
  for (const name of keysOf(revisionFields))
    if (!wasGiven(plan, name)) delete after.properties[name];
  set(plan, { uploaded_by: caller.user?.uuid, uploaded_at: after.updated_at.toISOString() });
  if (after.properties.comment || problems.some(({ path }) => path[0] === "comment")) return;
  if (before && upload)
    problems.push({ path: ["comment"], message: "Say in a comment what this revision changes" });
  else
    set(plan, {
      comment: before ? "Changed the details or the additional files" : "Initial import",
    });
}

async function prepareOne(tx: Tx, caller: Caller, plan: ModelPlan): Promise<void> {
  const { type, before, after, change, problems } = plan;
  checkAnnotations(plan);
  if (!after.properties.file || problems.some(({ path }) => path[0] === "file")) return;
  const reading = await readingOf(tx, after);
  if (before)
    Object.assign(
      after.properties,
      pick(before.properties, (name) => NEVER_CHANGED.includes(name)),
    );
  set(plan, {
    ...(await factsOf(reading, after.properties)),
    name: after.properties.name ?? nameIn(reading),
  });
  if (before && !opensNext(plan, diff(type.fields, before.properties, after.properties)))
    return set(plan, { comment: after.properties.comment ?? before.properties.comment });
  const replaced = before && fileHashOf(before.properties) !== fileHashOf(after.properties);
  openRevision(plan, caller, replaced || "newVersion" in change);
  if (replaced) await checkReplacement(plan, await readingOf(tx, before), reading);
}

export async function prepareModels(tx: Tx, caller: Caller, plans: ModelPlan[]): Promise<void> {
  for (const plan of plans) await prepareOne(tx, caller, plan);
}
