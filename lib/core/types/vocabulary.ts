import type { Database } from "#db/connection";
import type { Option } from "./display";

export interface Term extends Option {
  /** An obsolete term stays on the records that have it, but cannot be added. */
  obsolete?: boolean;
  /** What to use in place of an obsolete term. */
  successors?: Option[];
}

/** A list of terms that is too large for a choice field, such as an ontology. */
export interface Vocabulary {
  name: string;
  /** One term, in a sentence: "EDAM topic". */
  noun: string;
  /** Whether the stored values are IRIs. */
  linked?: boolean;
  /** The stored spelling of a value, whichever accepted one was given. */
  normalise(given: string): string;
  lookup(db: Database, values: string[]): Promise<Term[]>;
  /** Live terms for a picker, best first. */
  search(db: Database, text: string, limit: number): Promise<Term[]>;
  /** Present where terms form a tree: a filter on one then finds those below it too. */
  hierarchy?: {
    /** The given terms and all below them. */
    narrower(db: Database, values: string[]): Promise<string[]>;
    /** For each given term, those above it that are worth browsing by. */
    broader(db: Database, values: string[]): Promise<Map<string, string[]>>;
  };
  /** Whether a whole text search spells one of its terms, as an identifier does. */
  identifies?(text: string): boolean;
  /** The terms that a word of a text search stands for. */
  matching?(db: Database, word: string): Promise<string[]>;
}
