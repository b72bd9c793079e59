// The half of a type's declaration that stays on the server.

import type { MemberRole } from "#db/tables";
import type { Caller } from "../access/caller";
import type { Condition } from "../access/condition";
import type { Rule } from "../access/rules";
import type { Citation } from "../citing/citation";
import type { Problem } from "../errors";
import type { Site, Tx } from "../site";
import type { Input, Plan, Written } from "../store/plan";
import type { Version } from "../store/versions";
import type { Workflow } from "../workflow/table";
import type { Option } from "./display";
import type { Json, JsonObject, Properties } from "./json";
import type { FieldKind, Fields, Linked, Shape, Visibility } from "./shape";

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

interface CalculatedBase {
  label: string;
  kind?: FieldKind;
  many?: boolean;
  visibility?: Visibility;
  iri?: string;
}

/** From the version alone. Stored beside it, and so searchable. A dotted name puts it in a sub-object. */
export interface OwnCalculated extends CalculatedBase {
  own(values: Properties): Json | undefined;
}

/** Another name for a property that every item has, such as `date_created`. */
export interface AliasCalculated extends CalculatedBase {
  sameAs: string;
}

/** From the version and the targets of the link fields in `uses`, as the reader may see them. */
export interface LinkedCalculated extends CalculatedBase {
  uses: string[];
  value(version: Version, linked: Linked): Json | undefined;
}

/** The items that link here, written `Type.field`. Searchable through the links. */
export interface ReverseCalculated extends CalculatedBase {
  linkFrom: string;
}

/** From other tables, for many versions in one query. The map is keyed by version id. */
export interface LoadedCalculated extends CalculatedBase {
  load(site: Site, versions: Version[]): Promise<Map<number, Json>>;
}

export type Calculated =
  OwnCalculated | AliasCalculated | LinkedCalculated | ReverseCalculated | LoadedCalculated;

/** Properties kept beside a version, which can change without changing it. */
export interface Sheet {
  label: string;
  fields: Fields;
  /** Who may write it through the API; without a rule, only its catalogue does. Every reader sees it. */
  who?: Rule;
}

export const AUDIT_LEVELS = { ERROR: 60, NOT_COMPLIANT: 50, WARNING: 40, INTERNAL_ACTION: 30 };

export type AuditLevel = keyof typeof AUDIT_LEVELS;

/** Looks for something that is valid, yet probably wrong. */
export interface Audit {
  category: string;
  /** Only curators see an `INTERNAL_ACTION`. */
  level: AuditLevel;
  /** One sentence for each finding in an embedded frame, where a hidden link is only a path. */
  find(frame: JsonObject): string[];
}

/** The version of a linked item, if the caller may read it. */
export type TargetOf = (uuid: Json | undefined) => Version | undefined;

export interface Combination {
  /** The field beside which a clash is reported. */
  field: string;
  of: (Json | undefined)[];
  message: string;
  /** Only a record that the writer may read stands in the way, and only of taking the combination anew. */
  amongSeen?: boolean;
}

export interface Declaration extends Shape {
  /** Abstract types that this one belongs to, nearest first. */
  bases?: string[];
  /** See "Versions" in docs/architecture.md. */
  versioning: "reviewed" | "every-upload" | "live";
  /** Two capital letters. Makes the type citable: each item gets an accession that holds them. */
  accessionLetters?: string;
  /** Writes the accession for a serial number, where the usual form will not do. */
  accessionOf?(serial: number): string;
  /** A unique field whose value names the item in its address. */
  nameKey?: string;
  titleOf(properties: Properties, accession: string | null): string;
  /** The field that says in a sentence or two what the item is. */
  summary?: string;
  /** The class in JSON-LD, where a common one fits. */
  iri?: string;

  cited?: {
    /** DataCite's general type. */
    as: "Dataset" | "Model" | "PhysicalObject" | "Service";
    /** Paths of the embedded frame. The first that holds any names the authors. */
    authors: string[];
    adjust?(site: Site, version: Version): Promise<Partial<Citation>>;
  };
  policy: Policy;
  /** Only the type's own code creates and edits these items; not even an administrator can, by hand. */
  managed?: boolean;
  /** Its catalogue is switched off. */
  off?: boolean;
  /** Left out of a search that names no type. */
  apart?: boolean;
  /** By faceted path, a value whose items a search leaves out unless it filters on that path. */
  unlistedWhen?: Record<string, string>;
  /** The main file, for a type that makes it when asked. */
  download?(
    site: Site,
    version: Version,
    caller: Caller,
  ): Promise<{ name: string; type: string; text: string | AsyncIterable<Uint8Array> }>;
  /** Summaries, for the API's description, of the `@@` views that only this type has. */
  views?: Record<"read" | "write", Record<string, string>>;
  /** Without one, items are simply `current`. */
  workflow?: Workflow;
  /** The link field whose target's members have a say over the item. */
  scope?: string;
  /** The link field whose target the item is about. Rules reach it with `subjectPasses`. */
  about?: string;
  /** Gives items members of their own, and makes each item its own scope. */
  members?: {
    creator?: MemberRole;
    /** Members have equal rights, so there is one role, and the last of them may leave. */
    equal?: boolean;
    /** Who chooses the members. Default: its administrators. */
    managers?: Rule;
    /** Whether this item has members, and so must keep an administrator. Default: if its creator is one. */
    led?(item: Version): boolean;
    mayHold?(role: MemberRole, level: string, item: Version, userId: number): boolean;
    /** Runs after someone has been given a role by hand, or has lost it. */
    afterChange?(tx: Tx, item: Version, user: Version, role: MemberRole | undefined): Promise<void>;
  };
  /** Combinations that no two items may share. Unlike a unique field, they name nothing, and deletion frees them. */
  uniqueBy?(properties: Properties, status: string): Combination[];
  /** It cannot be deleted while other items link to it. Unless it is shared, a stranger's hidden ones do not count. */
  keptWhileUsed?: boolean;
  /**
   * Which of its items are entries of a list that everyone draws on. Once others' records use one,
   * only a curator changes it, and anyone else proposes a correction.
   */
  shared?: Condition;
  /** Its links keep nothing from being changed or deleted. */
  holdsNothing?: boolean;
  /** Pickers offer, and new links accept, only the items that hold these values. */
  offered?: Properties;
  /** Each new item comes with a key, so that it can be edited without an account. */
  issuesKeys?: boolean;
  /** Who may issue reviewer links, and what a new link's holder is given. */
  reviewerLinks?: {
    who: Rule;
    grant(tx: Tx, caller: Caller, latest: Version, holder: string): Promise<void>;
  };
  /** For a type whose items can be named by an identifier from elsewhere, and made from it. */
  outside?: {
    offer(site: Site, caller: Caller, text: string): Promise<Option | undefined>;
    /** The item's uuid, or nothing if the text is no such identifier. Refuses an unknown one with a 404. */
    obtain(site: Site, caller: Caller, text: string): Promise<string | undefined>;
    /** Before a write: refuses typed values that belie their identifier. */
    verify?(site: Site, caller: Caller, input: Input, stored?: Version): Promise<void>;
  };
  /** Keeps the submitter's network address and a hash of their user agent, for administrators. */
  keepsOrigin?: boolean;
  /** Who submitted an item, if it says so itself. Otherwise the queue names its owner. */
  submitterOf?(properties: Properties): string;
  /** Who gets an item's mail, besides its owner. */
  contact?(properties: Properties): { name: string; email: string };
  /** Values, by label, that make another item a likely duplicate if it shares one. */
  fingerprints?(properties: Properties): Record<string, string | undefined>;

  /** Each step turns stored properties into those of the next schema version, starting from 1. */
  upgrades?: ((properties: Properties) => Properties)[];
  sheets?: Record<string, Sheet>;
  calculated?: Record<string, Calculated>;
  /** Dotted paths of the links and terms that the embedded frame expands. */
  embedded?: string[];
  /** Titles by dotted path. */
  facets?: Record<string, string>;
  columns?: Record<string, string>;
  /** Dotted paths of the few values that a card in a list shows. */
  highlights?: string[];

  audits?: Record<string, Audit>;
  /** Embedded paths whose items' findings count as this item's, too. */
  inheritsAudits?: string[];
  /** By property name: the fields to gather of its values, from anywhere in the embedded frame. */
  aggregated?: Record<string, string[]>;

  /** Values for fields left empty at creation that depend on who submits. */
  defaults?(site: Site, caller: Caller, isEmpty?: (name: string) => boolean): Promise<Properties>;
  /** What the form starts from, without its being a default of the API. */
  suggested?(site: Site, caller: Caller): Promise<Properties>;
  /** Fields that the form leaves out, for this person or for an edit. */
  unasked?(caller: Caller, version?: Version): string[];
  /** Runs for a batch's edits once links and files are known. It may set values and add problems. */
  prepare?(tx: Tx, caller: Caller, plans: Plan[], target: TargetOf): Promise<void>;
  /** Rules that span fields or links. */
  check?(values: Properties, linked: Linked): Problem[];
  /** Runs inside the transaction, once for all of a batch's items of this type. */
  afterWrite?(tx: Tx, written: Written[], caller: Caller): Promise<void>;
}

/** A type with no items of its own, which stands for those that name it among their bases. */
export type AbstractType = Pick<Shape, "name" | "collection" | "title" | "plural" | "description">;

export interface ItemType extends Declaration {
  /** The name, its bases and `Item`: the value of `@type`. */
  lineage: string[];
  /** The name of the catalogue that declares it; none for the core's own. */
  catalogue?: string;
  workflow: Workflow;
  calculated: Record<string, Calculated>;
  embedded: string[];
  facets: Record<string, string>;
  columns: Record<string, string>;
}
