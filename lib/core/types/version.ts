import type { Properties } from "#base/json";
import type { Facts } from "../access/condition";

/** What is enough to give an item's address. */
export interface ItemRef {
  item_id: number;
  uuid: string;
  type: string;
  name: string;
  accession: string | null;
}

/** One version of an item, with everything stored about it. Not yet filtered for any reader. */
export interface Version<Held = Properties, Sheets = Properties> extends ItemRef, Facts {
  id: number;
  /** Counts the writes to this version. */
  revision: number;
  latest: boolean;
  /** Deleted by itself, not with its item. */
  retracted: boolean;
  /** When the item was created. */
  created_at: Date;
  updated_at: Date;
  title: string;
  schema_version: number;
  properties: Held;
  sheets: Sheets;
}
