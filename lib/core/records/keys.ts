// The unique values of items: the names by which they are found, and the combinations that they may not share.

import { hash } from "node:crypto";
import { remembered } from "#base/collections";
import type { Json } from "#base/json";
import { asTexts, type Properties } from "#base/json";
import { isShared } from "../access/policy";
import type { Site } from "../site";
import type { Combination, ItemType } from "../types/item-type";
import type { Version } from "../types/version";

export const ACCESSIONS = "accession";
export const ALIASES = "alias";
/** The tokens that keep a form from being submitted twice. */
export const SUBMISSIONS = "submission";

export interface Key {
  namespace: string;
  value: string;
  field: string;
  /** In place of the usual words for a clash. */
  message?: string;
  /** Whose hold on it counts for nothing: that of a record which the writer may not read, or anyone's. */
  ignores?: "hidden" | "anyone";
}

export const keyFieldsOf = remembered((type: ItemType): Omit<Key, "value">[] =>
  Object.entries(type.fields).flatMap(([field, { unique }]) =>
    unique ? [{ field, namespace: unique === true ? `${type.name}.${field}` : unique }] : [],
  ),
);

export function keysOf(type: ItemType, properties: Properties, accession: string | null): Key[] {
  const keys = keyFieldsOf(type).flatMap((key) =>
    asTexts(properties[key.field]).map((value) => ({ ...key, value })),
  );
  return accession
    ? [{ namespace: ACCESSIONS, field: "accession", value: accession }, ...keys]
    : keys;
}

export const COMBINATIONS = "combination";

export const combinationKey = (type: string, { field, of }: Omit<Combination, "message">) =>
  hash("sha1", JSON.stringify([type, field, of]), "base64url");

/** Unique without exception within one dataset or the like, and beyond it only among what the writer sees. */
export const strictWithin = (within: Json | undefined, combination: Combination): Combination[] => [
  { ...combination, of: [within, ...combination.of] },
  { ...combination, amongSeen: true },
];

/** Deleted before anyone could cite it. It keeps its names, other than its accession, only until another wants them. */
export function isDiscarded({ types }: Site, versions: Version[]): boolean {
  return versions.every((version) => {
    const type = types.get(version.type);
    return (
      version.deleted &&
      !version.released_at &&
      (type.versioning !== "live" || isShared(type, version))
    );
  });
}
