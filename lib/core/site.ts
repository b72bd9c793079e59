import type { Connection, Database, DatabaseTransaction } from "#db/connection";
import type { Catalogue } from "./catalogue";
import type { Environment } from "./config/environment";
import type { Settings } from "./config/settings";
import type { Registry } from "./types/registry";

/** What nearly every function of the core is handed first. */
export interface Site extends Connection {
  settings: Settings;
  env: Environment;
  catalogues: Catalogue[];
  types: Registry;
}

/** A site inside a transaction. Functions that write ask for this. */
export interface Tx extends Site {
  db: DatabaseTransaction;
}

const isTransaction = (db: Database): db is DatabaseTransaction => db.isTransaction;

/** Joins the transaction under way, or opens one. */
export function inTransaction<T>(site: Site, work: (tx: Tx) => Promise<T>): Promise<T> {
  const { db } = site;
  if (isTransaction(db)) return work({ ...site, db });
  return db.transaction().execute((transaction) => work({ ...site, db: transaction }));
}
