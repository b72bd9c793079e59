// The half of a type's declaration that stays on the server. Each group of options is explained in
// its own file under `options/`.

import type { EarlierOptions } from "./earlier-options";
import type { Access } from "./options/access";
import type { Curation } from "./options/curation";
import type { Lifecycle } from "./options/lifecycle";
import type { Naming } from "./options/naming";
import type { Calculated, Reading } from "./options/reading";
import type { Writing } from "./options/writing";
import type { Fields, Shape } from "./shape";
import type { Workflow } from "./workflow";

export type * from "./options/access";
export * from "./options/curation";
export type * from "./options/lifecycle";
export type * from "./options/naming";
export type * from "./options/reading";
export type * from "./options/writing";
export type { TargetOf } from "./values";

export interface Groups<F extends Fields = Fields> {
  naming: Naming<F>;
  access: Access<F>;
  lifecycle: Lifecycle<F>;
  writing?: Writing<F>;
  reading?: Reading<F>;
  curation?: Curation<F>;
}

/** The groups side by side, which is how the core reads them. */
export interface Options extends Shape, Naming, Access, Lifecycle, Writing, Reading, Curation {}

/** What a catalogue lists. It can be written out as it is, though its values are then not typed. */
export interface Declaration extends Options, EarlierOptions {}

/** Hands each function in the groups the values that follow from the shape's fields. */
export function defineType<F extends Fields>(
  shape: Shape<F>,
  groups: Groups<NoInfer<F>>,
): Declaration {
  return Object.assign({}, shape, ...Object.values(groups));
}

/** A type with no items of its own, which stands for those that name it among their bases. */
export type AbstractType = Pick<Shape, "name" | "collection" | "title" | "plural" | "description">;

/** A declaration as a site holds it, with the defaults filled in. */
export interface ItemType extends Options {
  /** The name, its bases and `Item`: the value of `@type`. */
  lineage: string[];
  /** The name of the catalogue that declares it; none for the core's own. */
  catalogue?: string;
  /** Its catalogue is switched off. */
  off?: boolean;
  workflow: Workflow;
  calculated: Record<string, Calculated>;
  embedded: string[];
  facets: Record<string, string>;
  columns: Record<string, string>;
}
