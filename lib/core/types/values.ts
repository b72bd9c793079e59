// The TypeScript type of a record, inferred from its fields.

import type { Json, JsonObject, Properties } from "#base/json";
import type { Field, Fields } from "./shape";
import type { Version } from "./version";

/**
 * Shapes by type name, which is how a link comes to know its target's fields. A catalogue adds its
 * own, with `declare module "#core/types/values"`. An entry may also give the values of its type's
 * calculated properties, as `calculated`, for those who read its frames, and the fields of each of
 * its sheets, as `sheets`.
 */
// biome-ignore lint/suspicious/noEmptyInterface: it is filled by declaration merging
export interface KnownTypes {}

/** The uuid of an item of the type `Name`. */
export type Link<Name extends string = string> = string & { readonly "~linksTo"?: Name };

/** The stored value of a vocabulary's term. */
export type TermValue = string & { readonly "~term"?: true };

export type StoredFile = {
  href: string;
  download: string;
  type: string;
  md5sum?: string;
  sha256: string;
  size: number;
  width?: number;
  height?: number;
};

type ValueOf<F> = F extends Field<infer Value> ? Value : never;

type AlwaysGiven<F> = {
  [Name in keyof F]: F[Name] extends Field<Json, true> ? Name : never;
}[keyof F];

type Plain<T> = { [Name in keyof T]: T[Name] } & {};

/**
 * What a stored record holds. Any field may be missing, a required one too: in a draft, in a row
 * that an import excused, or in a record older than its field.
 */
export type Draft<F extends Fields> = string extends keyof F
  ? Properties
  : { -readonly [Name in keyof F]?: ValueOf<F[Name]> };

/** What has passed the whole check, and so has each field that is always required. */
export type Values<F extends Fields> = string extends keyof F
  ? Properties
  : Plain<Draft<F> & { -readonly [Name in AlwaysGiven<F>]: ValueOf<F[Name]> }>;

type FieldsOf<Name> = Name extends keyof KnownTypes
  ? KnownTypes[Name] extends { fields: infer F extends Fields }
    ? F
    : Fields
  : Fields;

/** The properties of the type with this name. */
export type DraftOf<Name extends string> = Draft<FieldsOf<Name>>;

type SheetsOf<Name> = Name extends keyof KnownTypes
  ? KnownTypes[Name] extends { sheets: infer Sheets extends Record<string, Fields> }
    ? { [Sheet in keyof Sheets]?: Draft<Sheets[Sheet]> }
    : Properties
  : Properties;

/** A version of an item of the type with this name. */
export type VersionOf<Name extends string> = Version<DraftOf<Name>, SheetsOf<Name>>;

/** The properties of the item that a link points to, as far as they are known. */
export type Follow = <Name extends string = string>(
  link: Link<Name> | Json | undefined,
) => DraftOf<Name> | undefined;

/** The version of a linked item, if the caller may read it. */
export type TargetOf = <Name extends string = string>(
  link: Link<Name> | Json | undefined,
) => VersionOf<Name> | undefined;

/** The write path lets a link point only to its field's type, which is what makes these two true. */
export const following = (linked: (uuid: Json | undefined) => Properties | undefined) =>
  linked as Follow;
export const targeting = (target: (uuid: Json | undefined) => Version | undefined) =>
  target as TargetOf;

/** What every item's frame has. */
export type CommonFrame = {
  "@id": string;
  "@type": string[];
  uuid: string;
  title: string;
  display_title: string;
  accession?: string;
  status: string;
  version: number;
  date_created: string;
  date_modified: string;
};

/** A link is its target's path where that is hidden or not embedded. */
type Framed<Value> = Value extends (infer Entry)[]
  ? Framed<Entry>[]
  : "~linksTo" extends keyof Value
    ? string | FrameOf<NonNullable<Value["~linksTo"]> & string>
    : "~term" extends keyof Value
      ? string | { "@id"?: string; value?: string; title: string }
      : Value extends JsonObject
        ? { [Name in keyof Value]: Framed<Value[Name]> }
        : Value;

/** The embedded frame of an item with these fields. */
export type Frame<F extends Fields> = string extends keyof F
  ? JsonObject
  : CommonFrame & { [Name in keyof F]?: Framed<ValueOf<F[Name]>> };

export type FrameOf<Name extends string> = Name extends keyof KnownTypes
  ? Frame<FieldsOf<Name>> &
      (KnownTypes[Name] extends { calculated: infer More } ? Partial<More> : unknown)
  : CommonFrame & JsonObject;

/** The frame that a link was expanded to, or nothing if it stayed a path. */
export const expanded = <Item extends object>(link: Item | string | undefined) =>
  typeof link === "object" ? link : undefined;
