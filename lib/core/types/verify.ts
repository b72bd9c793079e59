// Finds the mistakes in a declaration that the compiler cannot, so that they stop the start.
import { own } from "#base/collections";
import type { Properties } from "#base/json";
import { PAGE_NAMES } from "#base/urls";
import type { ItemType } from "./item-type";
import { locate, reaches } from "./paths";
import type { Registry } from "./registry";
import type { Fields } from "./shape";
import { allFields, stepsOf } from "./shape";

function* fieldMistakes(types: Registry, type: ItemType): Generator<string> {
  const asked = stepsOf(type).flatMap((step) => step.fields);
  for (const name of [...asked, type.nameKey, type.scope, type.about, type.summary]) {
    if (name && !type.fields[name]) yield `it names the field ${name}, which does not exist`;
  }
  for (const [name, field] of Object.entries(type.fields)) {
    const filled =
      field.default !== undefined || field.serverDefault || field.computed || field.guarded;
    if (field.required && !filled && !type.managed && !asked.includes(name))
      yield `no step asks for ${name}`;
  }
  for (const [name, field] of allFields(type.fields)) {
    if (field.linkTo && types.concrete(field.linkTo).length === 0) {
      yield `${name} links to ${field.linkTo}, which does not exist`;
    }
    if (field.vocabulary) types.vocabulary(field.vocabulary);
  }
}

/** The compiler cannot check these, as they are written while the fields are still being listed. */
function* conditionMistakes(fields: Fields): Generator<string> {
  for (const [name, { when, adapt, computed }] of Object.entries(fields)) {
    const read = new Set<string>();
    const values = new Proxy<Properties>({}, { get: (_, key) => void read.add(String(key)) });
    when?.(values, () => undefined);
    adapt?.(values, () => undefined);
    if (typeof computed === "function") computed(values, () => undefined);
    for (const other of read)
      if (!own(fields, other)) yield `${name} depends on ${other}, which does not exist`;
  }
}

function* pathMistakes(types: Registry, type: ItemType): Generator<string> {
  for (const path of [
    ...type.embedded,
    ...(type.highlights ?? []),
    ...Object.keys({ ...type.facets, ...type.columns }),
  ]) {
    if (!reaches(types, [type], path)) yield `the path ${path} leads nowhere`;
  }
  for (const path of Object.keys(type.facets)) {
    const hop = locate(types, type, path);
    // Counts are read from a row that everyone who can read the item shares.
    if (hop && hop.visibility !== "public") yield `the facet ${path} is not public`;
    if (hop?.source === "reverse") yield `the facet ${path} starts with a reverse link`;
  }
}

function* workflowMistakes({ workflow }: ItemType): Generator<string> {
  const named = workflow.transitions.flatMap(({ from, to }) => [...from, to]);
  for (const state of [workflow.initial, ...named]) {
    if (!workflow.states[state])
      yield `its workflow names the state ${state}, which does not exist`;
  }
}

export function verifyTypes(types: Registry): void {
  for (const type of types.all) {
    const mistakes = [
      ...fieldMistakes(types, type),
      ...conditionMistakes(type.fields),
      ...pathMistakes(types, type),
      ...workflowMistakes(type),
    ];
    if (PAGE_NAMES.has(type.collection)) mistakes.push("its collection has the name of a page");
    // An address is public, so it must not follow a version that is not.
    if (type.nameKey && type.versioning !== "live")
      mistakes.push("only a live type can have a name key");
    if (mistakes.length > 0)
      throw new Error(`The type ${type.name} is wrong: ${mistakes.join("; ")}.`);
  }
}
