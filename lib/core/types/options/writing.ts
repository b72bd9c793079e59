// What a type adds to a write, in the order in which it happens.

import type { Problem } from "#base/errors";
import type { Json } from "#base/json";
import type { Caller } from "../../access/caller";
import type { Site, Tx } from "../../site";
import type { Input, Plan, Written } from "../change";
import type { Option } from "../display";
import type { Fields } from "../shape";
import type { Draft, Follow, TargetOf } from "../values";
import type { Version } from "../version";

export interface Combination {
  /** The field beside which a clash is reported. */
  field: string;
  of: (Json | undefined)[];
  message: string;
  /** Only a record that the writer may read stands in the way, and only of taking the combination anew. */
  amongSeen?: boolean;
}

export interface Writing<F extends Fields = Fields> {
  /** What the form starts from, without its being a default of the API. */
  suggested?(site: Site, caller: Caller): Promise<Draft<F>>;
  /** Fields that the form leaves out, for this person or for an edit. */
  unasked?(caller: Caller, version?: Version<Draft<F>>): (keyof F & string)[];
  /** For a type whose items can be named by an identifier from elsewhere, and made from it. */
  outside?: {
    offer(site: Site, caller: Caller, text: string): Promise<Option | undefined>;
    /** The item's uuid, or nothing if the text is no such identifier. Refuses an unknown one with a 404. */
    obtain(site: Site, caller: Caller, text: string): Promise<string | undefined>;
    /** Before a write: refuses typed values that belie their identifier. */
    verify?(site: Site, caller: Caller, input: Input, stored?: Version<Draft<F>>): Promise<void>;
  };
  /** Values for fields left empty at creation that depend on who submits. */
  defaults?(site: Site, caller: Caller, isEmpty?: (name: string) => boolean): Promise<Draft<F>>;
  /** Runs for a batch's edits once links and files are known. It may set values and add problems. */
  prepare?(tx: Tx, caller: Caller, plans: Plan<Draft<F>>[], target: TargetOf): Promise<void>;
  /** Rules that span fields or links. It runs once each value is good by itself, and not for a draft. */
  check?(values: Draft<F>, linked: Follow): Problem[];
  /** Combinations that no two items may share. Unlike a unique field, they name nothing, and deletion frees them. */
  uniqueBy?(values: Draft<F>, status: string): Combination[];
  /** Keeps the submitter's network address and a hash of their user agent, for administrators. */
  keepsOrigin?: boolean;
  /** Runs inside the transaction, once for all of a batch's items of this type. */
  afterWrite?(tx: Tx, written: Written<Draft<F>>[], caller: Caller): Promise<void>;
}
