// The rules that keep the shared lists sound.

import { sql } from "kysely";
import type { Problem } from "#base/errors";
import { fold } from "#base/text";
import type { Caller } from "#core/access/caller";
import { diff } from "#core/records/history";
import { bindsOthers } from "#core/records/in-use";
import type { Tx } from "#core/site";
import type { Plan } from "#core/types/change";
import type { DraftOf, Follow } from "#core/types/values";
import { centreOfWkt } from "#formats/wkt";
import { checkCoordinates, checkPeriod } from "../records/record-checks";
import { RANKS } from "../shapes/lists";
import { MEASUREMENT } from "../shapes/names";
import { readValue } from "../shapes/trait-values";

const problemsOf = (checks: [failed: unknown, field: string, message: string][]): Problem[] =>
  checks.flatMap(([failed, field, message]) => (failed ? [{ path: [field], message }] : []));

/** Unranked gives -1. */
export const levelOf = (taxon: DraftOf<"Taxon"> | undefined) => RANKS.indexOf(taxon?.rank ?? "");

const [GENUS, SPECIES] = [RANKS.indexOf("genus"), RANKS.indexOf("species")];

export function checkTaxon(values: DraftOf<"Taxon">, linked: Follow): Problem[] {
  const [parent, accepted] = [linked(values.parent), linked(values.accepted)];
  const level = levelOf(values);
  return problemsOf([
    [level > GENUS && !values.parent, "parent", "Choose a parent, as the rank is below genus"],
    [
      parent && level >= 0 && levelOf(parent) >= level,
      "parent",
      "The parent must be of a higher rank",
    ],
    [
      parent && level > SPECIES && levelOf(parent) < SPECIES,
      "parent",
      "A name below species must stand under a species",
    ],
    [accepted?.accepted, "accepted", "That name is a synonym itself. Choose the valid one"],
    [
      accepted &&
        level >= 0 &&
        levelOf(accepted) >= 0 &&
        level >= SPECIES !== levelOf(accepted) >= SPECIES,
      "accepted",
      "A synonym and its valid name must be of similar rank",
    ],
  ]);
}

export const checkLocation = (values: DraftOf<"Location">): Problem[] => [
  ...checkCoordinates(values),
  ...checkPeriod(values),
  ...problemsOf([
    [
      values.wkt && !centreOfWkt(values.wkt),
      "wkt",
      "The outline must be a WKT point, line or polygon, in degrees of longitude and latitude",
    ],
  ]),
];

export function checkTrait({
  minimum = -Infinity,
  maximum = Infinity,
  categories = [],
}: DraftOf<"Trait">): Problem[] {
  return problemsOf([
    [minimum > maximum, "maximum", "The highest value must not be below the lowest"],
    [
      categories.some((name) => /[;|]/.test(name)),
      "categories",
      "A category cannot hold a semicolon or a vertical bar",
    ],
    [
      new Set(categories.map(fold)).size < categories.length,
      "categories",
      "Two categories differ only in their capitals or accents",
    ],
  ]);
}

/** Only an edit can close a circle, so nothing is asked for a new item. */
export async function refuseCircles(
  { db }: Tx,
  plans: Plan<DraftOf<"Taxon" | "Location">>[],
): Promise<void> {
  for (const { before, after, problems } of plans) {
    const parent = after.properties.parent;
    if (!before || !parent || parent === before.properties.parent || problems.length > 0) continue;
    const { rows } = await sql`
      with recursive above (id) as (
        select id from items where uuid = ${parent}::uuid
        union
        select l.target_id from above join versions v on v.item_id = above.id join links l on l.version_id = v.id and l.field = 'parent'
      ) select from above where id = ${after.item_id}`.execute(db);
    if (rows.length > 0)
      problems.push({ path: ["parent"], message: "It cannot lie within itself" });
  }
}

async function valuesOf({ db }: Tx, traitId: number): Promise<string[]> {
  const value = sql<string>`c.properties ->> 'value'`;
  const rows = await db
    .selectFrom("links as l")
    .innerJoin("versions as v", "v.id", "l.version_id")
    .innerJoin("contents as c", "c.version_id", "v.id")
    .select(value.as("value"))
    .distinct()
    .where((where) =>
      where.and({
        "l.target_id": traitId,
        "l.field": "trait",
        "v.type": MEASUREMENT,
        "v.deleted": false,
      }),
    )
    .where(value, "is not", null)
    .execute();
  return rows.map(({ value }) => value);
}

/** No change of a trait may make its measurements wrong. */
export async function keepMeasurementsValid(
  tx: Tx,
  caller: Caller,
  plans: Plan<DraftOf<"Trait">>[],
): Promise<void> {
  for (const { type, before, after, problems } of plans) {
    const field = diff(type.fields, before?.properties ?? after.properties, after.properties).find(
      (change) => /^(kind|categories|m..imum|value_count)$/.test(change.field),
    )?.field;
    // Trying out limits would tell a stranger the values of hidden measurements. A curator's decision is checked.
    if (!before || !field || (await bindsOthers(tx, caller, before))) continue;
    const reads = (trait: DraftOf<"Trait">, value: string) =>
      JSON.stringify(readValue(trait, value));
    const values = await valuesOf(tx, after.item_id);
    if (values.some((value) => reads(before.properties, value) !== reads(after.properties, value)))
      problems.push({
        path: [field],
        message:
          "Some measurements of this trait would no longer be valid, or would change their meaning",
      });
  }
}
