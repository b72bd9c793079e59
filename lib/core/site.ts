import type { Connection, DatabaseTransaction } from "#db/connection";
import type { Caller } from "./access/caller";
import type { SqlCondition } from "./access/condition";
import type { Catalogue } from "./catalogue";
import type { Environment } from "./settings/environment";
import type { Settings } from "./settings/settings";
import type { WriteOptions, Written } from "./types/change";
import type { Registry } from "./types/registry";

/** Runs in a write's transaction, once it is stored. */
export type Effect = (
  tx: Tx,
  caller: Caller,
  written: Written[],
  options: WriteOptions,
) => Promise<void>;

export interface AddedFilter {
  /** Says on a page that it is on. */
  label: string;
  /** Which rows `v` of `versions` match one of the values. */
  condition(site: Site, values: string[]): SqlCondition;
}

/** What nearly every function of the core is handed first. */
export interface Site extends Connection {
  settings: Settings;
  env: Environment;
  catalogues: Catalogue[];
  types: Registry;
  /** What the floors above add to every write, in order. */
  effects: Effect[];
  /** What they add to every search, by the parameter's name. */
  filters: Record<string, AddedFilter>;
}

/** A site inside a transaction. Functions that write ask for this. */
export interface Tx extends Site {
  db: DatabaseTransaction;
  /** When its writes are said to happen. Only the demo sets it, to give its story a past. */
  moment?: Date;
}

export const isTx = (site: Site): site is Tx => site.db.isTransaction;

/** Joins the transaction under way, or opens one. */
export function inTransaction<T>(site: Site, work: (tx: Tx) => Promise<T>): Promise<T> {
  return isTx(site) ? work(site) : site.db.transaction().execute((db) => work({ ...site, db }));
}
