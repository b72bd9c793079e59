// What each kind of trait accepts as a value. The form and the server both judge by this.

import type { Json } from "#base/json";
import { count, fold, quoted } from "#base/text";
import type { DraftOf } from "#core/types/values";

export const TRAIT_KINDS = {
  integer: "Whole number",
  real: "Number",
  categorical: "One category",
  multiple: "One or more categories",
  ordinal: "One of ranked categories",
  text: "Text",
  colour: "Colour",
  link: "Link to a taxon",
  spectral: "Spectrum",
};

type Trait = DraftOf<"Trait">;

/** A trait, or the form for one. The trait's shape asks these questions, so they cannot lean on its type. */
type OfKind = { kind?: Json };

export const isNumeric = ({ kind }: OfKind) => kind === "integer" || kind === "real";
export const hasCategories = ({ kind }: OfKind) =>
  kind === "categorical" || kind === "multiple" || kind === "ordinal";

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
export const isNumber = (text: string) => NUMBER.test(text) && Number.isFinite(Number(text));

export const entriesOf = (value: string) =>
  value
    .split(/[;|]/)
    .map((entry) => entry.trim())
    .filter(Boolean);

/** Completes "The value must be". */
export function expectedOf(trait: Trait): string {
  const { kind, minimum, maximum, unit, categories = [], value_count = 0 } = trait;
  const bounds = [
    minimum !== undefined && `at least ${minimum}`,
    maximum !== undefined && `at most ${maximum}`,
  ].filter(Boolean);
  const choices = categories.slice(0, 30).join("; ");
  if (isNumeric(trait))
    return [
      `a ${kind === "integer" ? "whole " : ""}number`,
      bounds.join(" and "),
      unit && `in ${unit}`,
    ]
      .filter(Boolean)
      .join(", ");
  if (hasCategories(trait))
    return `${kind === "multiple" ? "one or more, separated by semicolons," : "one"} of: ${choices}`;
  if (kind === "spectral") return `${count(value_count, "number")}, separated by semicolons`;
  if (kind === "colour") return "a colour like #2a7 or #22aa77";
  return kind === "link" ? "a number, such as a count" : "text";
}

function tidied(trait: Trait, value: string): string | undefined {
  const { kind, minimum = -Infinity, maximum = Infinity, categories = [], value_count } = trait;
  if (hasCategories(trait)) {
    const given = (kind === "multiple" ? entriesOf(value) : [value]).map(fold);
    const chosen = categories.filter((category) => given.includes(fold(category)));
    return chosen.length > 0 && chosen.length === new Set(given).size
      ? chosen.join("; ")
      : undefined;
  }
  if (kind === "spectral")
    return entriesOf(value).length === value_count && entriesOf(value).every(isNumber)
      ? entriesOf(value).join(";")
      : undefined;
  if (kind === "colour")
    return /^#([\da-f]{3}){1,2}$/i.test(value) ? value.toLowerCase() : undefined;
  if (kind === "text") return value;
  const amount = Number(value);
  const fits = isNumber(value) && amount >= minimum && amount <= maximum;
  return fits && (kind !== "integer" || Number.isInteger(amount)) ? value : undefined;
}

/** A number stays as it was written, as its digits say how precise it is. */
export function readValue(
  trait: Trait,
  given: string,
): { value: string; number?: number } | { mistake: string } {
  const value = tidied(trait, given);
  if (value === undefined)
    return {
      mistake: `${trait.name ?? ""} must be ${expectedOf(trait)}, which ${quoted(given)} is not`,
    };
  if (trait.kind === "ordinal")
    return { value, number: (trait.categories ?? []).indexOf(value) + 1 };
  return isNumeric(trait) || trait.kind === "link" ? { value, number: Number(value) } : { value };
}
