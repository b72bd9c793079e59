// What an item shows beyond its fields: in its frames, and in lists.

import type { Json, Properties } from "#base/json";
import type { Caller } from "../../access/caller";
import type { Site } from "../../site";
import type { FieldKind, Fields, Visibility } from "../shape";
import type { Draft, Follow } from "../values";
import type { Version } from "../version";

interface CalculatedBase {
  label: string;
  kind?: FieldKind;
  many?: boolean;
  visibility?: Visibility;
  iri?: string;
}

/** From the version alone. Stored beside it, and so searchable. A dotted name puts it in a sub-object. */
export interface OwnCalculated<Held = Properties> extends CalculatedBase {
  own(values: Held): Json | undefined;
}

/** Another name for a property that every item has, such as `date_created`. */
export interface AliasCalculated extends CalculatedBase {
  sameAs: string;
}

/** From the version and the targets of the link fields in `uses`, as the reader may see them. */
export interface LinkedCalculated<Held = Properties> extends CalculatedBase {
  uses: (keyof Held & string)[];
  value(version: Version<Held>, linked: Follow): Json | undefined;
}

/** The items that link here, written `Type.field`. Searchable through the links. */
export interface ReverseCalculated extends CalculatedBase {
  linkFrom: string;
}

/** From other tables, for many versions in one query. The map is keyed by version id. */
export interface LoadedCalculated<Held = Properties> extends CalculatedBase {
  load(site: Site, versions: Version<Held>[]): Promise<Map<number, Json>>;
}

export type Calculated<Held = Properties> =
  | OwnCalculated<Held>
  | AliasCalculated
  | LinkedCalculated<Held>
  | ReverseCalculated
  | LoadedCalculated<Held>;

export interface Reading<F extends Fields = Fields> {
  calculated?: Record<string, Calculated<Draft<F>>>;
  /** Dotted paths of the links and terms that the embedded frame expands. */
  embedded?: string[];
  /** Titles by dotted path. */
  facets?: Record<string, string>;
  columns?: Record<string, string>;
  /** Dotted paths of the few values that a card in a list shows. */
  highlights?: string[];

  /**
   * What a search leaves out unless it is asked for. `true`: the type, from a search that names no
   * type. Otherwise, by faceted path, the items that hold a value.
   */
  unlisted?: true | Record<string, string>;
  /** By property name: the fields to gather of its values, from anywhere in the embedded frame. */
  aggregated?: Record<string, string[]>;

  /** The main file, for a type that makes it when asked. */
  download?(
    site: Site,
    version: Version<Draft<F>>,
    caller: Caller,
  ): Promise<{ name: string; type: string; text: string | AsyncIterable<Uint8Array> }>;
  /** Summaries, for the API's description, of the `@@` views that only this type has. */
  views?: Record<"read" | "write", Record<string, string>>;
}
