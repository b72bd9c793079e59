// What a catalogue needs to tell its part of the sample story.

import { DAY_MS } from "#base/text";
import type { Caller } from "#core/access/caller";
import type { Site, Tx } from "#core/site";
import { loadUser } from "#features/accounts/accounts";

/** The people who act in the demo. */
export type Cast = Record<"submitter" | "curator" | "admin", Caller>;

/** Loads a catalogue's sample records, through the write path and with no network. */
export type Demo = (tx: Tx, cast: Cast) => Promise<void>;

export const daysAgo = (tx: Tx, days: number): Tx => ({
  ...tx,
  moment: new Date(Date.now() - days * DAY_MS),
});

/** The same person, with the memberships that they have gained since. */
export const refreshed = async (tx: Tx, { user }: Caller): Promise<Caller> => ({
  user: await loadUser(tx, user?.id ?? 0),
});

export interface Samples {
  load: Demo;
  /** Files to try the uploads with, by name. */
  files?(site: Site): Record<string, string | Buffer>;
}

declare module "#core/catalogue" {
  interface Catalogue {
    /** Its part of the demo. It is imported when asked for, so that a web server does not carry it. */
    samples?(): Promise<Samples>;
  }
}

export const samplesOf = ({ catalogues }: Site) =>
  Promise.all(catalogues.flatMap(({ samples }) => samples?.() ?? []));
