// How an item changes over time, and how it ends.

import type { Properties } from "#base/json";
import type { Rule } from "../../access/rules";
import type { Fields } from "../shape";
import type { Draft } from "../values";
import type { Workflow } from "../workflow";

/** Properties kept beside a version, which can change without changing it. */
export interface Sheet {
  label: string;
  fields: Fields;
  /** Who may write it through the API; without a rule, only its catalogue does. Every reader sees it. */
  who?: Rule;
}

export interface Lifecycle<F extends Fields = Fields> {
  /** See "Versions" in docs/architecture.md. */
  versioning: "reviewed" | "every-upload" | "live";
  /** Without one, items are simply `current`. */
  workflow?: Workflow;
  sheets?: Record<string, Sheet>;
  /** Each step turns stored properties into those of the next schema version, starting from 1. */
  upgrades?: ((properties: Properties) => Properties)[];
  /** Pickers offer, and new links accept, only the items that hold these values. */
  offered?: Draft<F>;
  /** It cannot be deleted while other items link to it. Unless it is shared, a stranger's hidden ones do not count. */
  keptWhileUsed?: boolean;
  /** Its links keep nothing from being changed or deleted. */
  holdsNothing?: boolean;
}
