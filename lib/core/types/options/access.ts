// Who may do what with an item.

import type { Caller, MemberRole } from "../../access/caller";
import type { Condition } from "../../access/condition";
import type { Rule } from "../../access/rules";
import type { Tx } from "../../site";
import type { Fields } from "../shape";
import type { Draft } from "../values";
import type { Version } from "../version";

/** Administrators pass every rule, so no rule needs to name them. */
export interface Policy {
  create: Rule;
  /** Decides for one version. A reader gets the newest that passes. */
  read: Rule;
  edit: Rule;
  /** Who sees the fields marked `insiders`, the history and the comments. Default: `edit`. */
  insiders?: Rule;
  /** Who may comment. Default: `edit`. */
  comment?: Rule;
  /** Who may delete an item. Default: administrators alone. */
  remove?: Rule;
  /** Which of its readers may fetch its files. Default: all. */
  download?: Rule;
  /** Who may list or search the type. Default: anyone, each seeing what they may read. */
  list?: Rule;
}

export interface Access<F extends Fields = Fields> {
  policy: Policy;
  /** Only the type's own code creates and edits these items; not even an administrator can, by hand. */
  managed?: boolean;
  /** The link field whose target's members have a say over the item. */
  scope?: keyof F & string;
  /** The link field whose target the item is about. Rules reach it with `subjectPasses`. */
  about?: keyof F & string;
  /** Gives items members of their own, and makes each item its own scope. */
  members?: {
    creator?: MemberRole;
    /** Members have equal rights, so there is one role, and the last of them may leave. */
    equal?: boolean;
    /** Who chooses the members. Default: its administrators. */
    managers?: Rule;
    /** Whether this item has members, and so must keep an administrator. Default: if its creator is one. */
    led?(item: Version<Draft<F>>): boolean;
    mayHold?(role: MemberRole, level: string, item: Version<Draft<F>>, userId: number): boolean;
    /** Runs after someone has been given a role by hand, or has lost it. */
    afterChange?(
      tx: Tx,
      item: Version<Draft<F>>,
      user: Version,
      role: MemberRole | undefined,
    ): Promise<void>;
  };
  /**
   * Which of its items are entries of a list that everyone draws on. Once others' records use one,
   * only a curator changes it, and anyone else proposes a correction.
   */
  shared?: Condition;
  /** Each new item comes with a key, so that it can be edited without an account. */
  issuesKeys?: boolean;
  /** Who may issue reviewer links, and what a new link's holder is given. */
  reviewerLinks?: {
    who: Rule;
    grant(tx: Tx, caller: Caller, latest: Version, holder: string): Promise<void>;
  };
}
