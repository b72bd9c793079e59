// What a curator is told of an item, and whom they answer.

import type { JsonObject } from "#base/json";
import type { Fields } from "../shape";
import type { Draft, Frame } from "../values";

export const AUDIT_LEVELS = { ERROR: 60, NOT_COMPLIANT: 50, WARNING: 40, INTERNAL_ACTION: 30 };

export type AuditLevel = keyof typeof AUDIT_LEVELS;

/** Looks for something that is valid, yet probably wrong. */
export interface Audit<Embedded = JsonObject> {
  category: string;
  /** Only curators see an `INTERNAL_ACTION`. */
  level: AuditLevel;
  /** One sentence for each finding in an embedded frame, where a hidden link is only a path. */
  find(frame: Embedded): string[];
}

export interface Submitter {
  /** For the queue, which otherwise names the item's owner. */
  name?: string;
  /** Who gets the item's mail, besides its owner. */
  contact?: { name?: string; email?: string };
}

export interface Curation<F extends Fields = Fields> {
  /** For an item that says by itself who sent it. */
  submitter?(values: Draft<F>): Submitter;
  /** Values, by label, that make another item a likely duplicate if it shares one. */
  fingerprints?(values: Draft<F>): Record<string, string | undefined>;
  audits?: Record<string, Audit<Frame<F>>>;
  /** Embedded paths whose items' findings count as this item's, too. */
  inheritsAudits?: string[];
}
