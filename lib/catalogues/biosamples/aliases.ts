// An alias that starts with a lab's short name is that lab's to give.

import { type Caller, isCurator } from "#core/access/caller";
import type { Tx } from "#core/site";
import type { Plan } from "#core/store/plan";
import { quoted } from "#core/text";
import { asTexts } from "#core/types/json";
import { SUBMITTING } from "./lab-members";

/** Letter case, and the marks between words, are too easily overlooked to tell two labs apart. */
const spelling = (name: string) => name.toLowerCase().replace(/[-_.]/g, "");

const newAliases = ({ before, after }: Plan) => {
  const had = new Set(asTexts(before?.properties.aliases));
  return asTexts(after.properties.aliases).filter((alias) => !had.has(alias));
};

export async function refuseOthersPrefixes(
  { db }: Tx,
  caller: Caller,
  plans: Plan[],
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
