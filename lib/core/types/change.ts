import type { Problem } from "#base/errors";
import type { Properties } from "#base/json";
import type { FieldChange } from "#db/tables";
import type { Tx } from "../site";
import type { ItemType } from "./item-type";
import type { Version } from "./version";
import type { Transition } from "./workflow";

export type { FieldChange };

export type Input = Record<string, unknown>;

export interface Creation {
  type: string;
  input: Input;
  /** A second creation with the same token is a conflict. */
  token?: string;
  /** Required fields whose absence has been reported already. */
  excused?: string[];
  /** Chosen ahead by the product, so that others in the batch can link to it. */
  uuid?: string;
  /** For an item that the product creates on someone's behalf. */
  ownerId?: number;
}

export interface Update {
  itemId: number;
  /** Merged into the stored properties, key by key. `null` removes one. */
  input?: Input;
  /** Values for computed fields, from the type's own code. */
  computed?: Input;
  /** `input` replaces the properties that the caller can see and change. */
  replace?: boolean;
  /** Opens the next version of a released or every-upload item even if `input` changes nothing. */
  newVersion?: boolean;
  /** A transition of the workflow, taken after any edit. */
  action?: string;
  reason?: string;
  /** The tag of the version that the caller saw. If it is no longer current, nothing is written. */
  expect?: string;
  /** For a step that cascades: all that the caller was shown it would take along, by `sightingOf`. */
  companions?: string[];
}

export type Change = Creation | Update;

/** The stage that begins once a batch has been judged and numbered. */
export const STORING = "Storing";

export type Progress = (stage: string, done: number, total: number) => Promise<void>;

export interface WriteOptions {
  onProgress?: Progress;
  /** Does everything, then rolls back. */
  checkOnly?: boolean;
  /** With `checkOnly`: links are not looked up. */
  skipLinks?: boolean;
  /** For administrators: required fields and rules across fields are not enforced. */
  skipRules?: boolean;
  /** Sends no mail and issues no keys, and lets an administrator set any status outright. */
  importing?: boolean;
  /** Sees every plan once it has been judged, and may add to its problems. */
  onJudged?(plans: Plan[], tx: Tx): Promise<void>;
  /** Drops a link to an item that does not exist, and reports it here, where it would refuse. */
  onAbsentLink?(problem: Problem): void;
}

/** What happened to one item. */
export interface Written<Held = Properties> {
  type: ItemType;
  /** None for a creation. */
  before?: Version<Held>;
  after: Version<Held>;
  changes: FieldChange[];
  transition?: Transition;
  reason?: string;
  /** The other items that the transition took along. */
  companions?: Version[];
  /** The key issued with a new item. It can never be shown again. */
  key?: string;
}

/** One change on its way through the write path. Each stage fills in more of it. */
export interface Plan<Held = Properties> extends Written<Held> {
  row: number;
  change: Change;
  /** The newest released version before this write. */
  released?: Version<Held>;
  /** The highest version number in use before this write. */
  highest?: number;
  /** Whether properties were submitted, as opposed to an action or a status alone. */
  editing: boolean;
  /** Whether the properties are judged. */
  validating: boolean;
  requestedStatus?: string;
  problems: Problem[];
  /** What the history will say, in order. */
  events: { action: string; from: string | null; to: string }[];
}

export const isCreation = (change: Change): change is Creation => "type" in change;

/** A creation, or an edit or transition that opened the next version. */
export const opensVersion = ({ before, after }: Written) => before?.number !== after.number;

export const changesContent = (written: Written) =>
  opensVersion(written) || written.changes.length > 0;

export const isRestored = ({ before, after }: Written) =>
  before?.deleted === true && !after.deleted;
