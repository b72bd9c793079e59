// What an item is called: on a page, in its address and in a citation.

import type { Site } from "../../site";
import type { Fields } from "../shape";
import type { Draft } from "../values";
import type { Version } from "../version";

export interface Citation {
  text: string;
  /** What else whoever cites it must do. */
  note?: string;
  authors: string[];
  title: string;
  /** When this version came out. */
  day: string;
  /** None for an item that is changed in place. */
  version?: string;
  publisher: string;
  identifier: string;
  url: string;
  description: string;
  /** In words, and as DataCite's `resourceTypeGeneral`. */
  kind: { title: string; general: string };
}

export interface Naming<F extends Fields = Fields> {
  /** Abstract types that this one belongs to, nearest first. */
  bases?: string[];
  /** Without one, an item is called by its accession, or "Untitled". */
  titleOf(values: Draft<F>, accession: string | null): string | undefined;
  /** The field that says in a sentence or two what the item is. */
  summary?: keyof F & string;
  /** Makes the type citable: each item gets an accession. */
  accession?: {
    /** Two capital letters, which go between the site's prefix and the serial number. */
    letters: string;
    /** Where that form will not do. */
    write?(serial: number): string;
  };
  /** A unique field whose value names the item in its address. */
  nameKey?: keyof F & string;
  /** Fields by which a table may name an item too, besides its title and its unique values. */
  otherNames?: (keyof F & string)[];
  /** The class in JSON-LD, where a common one fits. */
  iri?: string;
  cited?: {
    /** DataCite's general type. */
    as: "Dataset" | "Model" | "PhysicalObject" | "Service";
    /** Dotted paths. The first that holds any names the authors. */
    authors: string[];
    adjust?(site: Site, version: Version<Draft<F>>): Promise<Partial<Citation>>;
  };
}
