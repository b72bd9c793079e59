// Options that have been folded into others. Declarations that use them keep working.

import type { Properties } from "#base/json";
import type { Declaration, Options } from "./item-type";

export interface EarlierOptions {
  /** Write `accession`. */
  accessionLetters?: string;
  /** Write `accession`. */
  accessionOf?(serial: number): string;
  /** Write `unlisted: true`. */
  apart?: boolean;
  /** Write `unlisted`. */
  unlistedWhen?: Record<string, string>;
  /** Write `submitter`. */
  submitterOf?(properties: Properties): string;
  /** Write `submitter`. */
  contact?(properties: Properties): { name: string; email: string };
}

export function inTodaysWords(declaration: Declaration): Options {
  const { accessionLetters, accessionOf, apart, unlistedWhen, submitterOf, contact } = declaration;
  const submitter = (values: Properties) => ({
    name: submitterOf?.(values),
    contact: contact?.(values),
  });
  return {
    accession: accessionLetters ? { letters: accessionLetters, write: accessionOf } : undefined,
    unlisted: apart || unlistedWhen,
    submitter: submitterOf || contact ? submitter : undefined,
    ...declaration,
  };
}
