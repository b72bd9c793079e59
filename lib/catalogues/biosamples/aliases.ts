// An alias that starts with a lab's short name is that lab's to give.

import { sql } from "kysely";
import { quoted } from "#base/text";
import { type Caller, isCurator } from "#core/access/caller";
import { ALIASES } from "#core/records/keys";
import type { Tx } from "#core/site";
import type { Plan } from "#core/types/change";
import type { Draft, DraftOf } from "#core/types/values";
import { SUBMITTING } from "./lab-members";
import type { aliases } from "./shapes/shared-fields";

/** Letter case, and the marks between words, are too easily overlooked to tell two labs apart. */
const spelling = (name: string) => name.toLowerCase().replace(/[-_.]/g, "");

type AliasedPlan = Plan<Draft<{ aliases: typeof aliases }>>;

const newAliases = ({ before, after }: AliasedPlan) => {
  const had = new Set(before?.properties.aliases);
  return (after.properties.aliases ?? []).filter((alias) => !had.has(alias));
};

export async function refuseOthersPrefixes(
  { db }: Tx,
  caller: Caller,
  plans: AliasedPlan[],
): Promise<void> {
  if (isCurator(caller) || plans.every((plan) => newAliases(plan).length === 0)) return;
  const labs = await db
    .selectFrom("versions")
    .innerJoin("items", "items.id", "versions.item_id")
    .select(["items.id", "items.name"])
    .where("versions.type", "=", "Lab")
    .where("deleted", "=", false)
    .execute();
  const isOwn = ({ id }: { id: number }) =>
    caller.user?.memberships.some(({ itemId, role }) => itemId === id && SUBMITTING.includes(role));
  const others = new Map(labs.map(({ name }) => [spelling(name), name]));
  for (const { name } of labs.filter(isOwn)) others.delete(spelling(name));
  for (const plan of plans)
    for (const alias of newAliases(plan)) {
      const lab = others.get(spelling(alias.slice(0, alias.indexOf(":"))));
      if (lab)
        plan.problems.push({
          path: ["aliases"],
          message: `${quoted(alias)} starts with the name of the lab ${lab}, for which you do not submit. Use your own lab's`,
        });
    }
}

/** Renaming a lab must not take a prefix from those who use it. */
export async function refuseTakingPrefix(
  { db }: Tx,
  caller: Caller,
  plans: Plan<DraftOf<"Lab">>[],
): Promise<void> {
  for (const { before, after, problems } of plans) {
    const { name = "" } = after.properties;
    if (!before || name === before.properties.name || isCurator(caller)) continue;
    const used = await db
      .selectFrom("keys")
      .innerJoin("versions", "versions.item_id", "keys.item_id")
      .select("value")
      .where("namespace", "=", ALIASES)
      .where(sql`translate(lower(split_part(value, ':', 1)), '-_.', '')`, "=", spelling(name))
      .where("scope_id", "is distinct from", after.item_id)
      .limit(1)
      .executeTakeFirst();
    if (used)
      problems.push({
        path: ["name"],
        message: `Others' aliases start with ${quoted(name)}. Choose another short name, or ask a curator`,
      });
  }
}
