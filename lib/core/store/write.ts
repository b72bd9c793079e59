// The one way in which items change. A form, a PATCH and an import all come through here.
import type { Caller } from "../access/caller";
import { rateLimit } from "../access/rate-limits";
import { only } from "../collections";
import { invalid } from "../errors";
import { resolveFiles } from "../files/attachments";
import { inTransaction, type Site, type Tx } from "../site";
import { asText } from "../types/json";
import { advance } from "../workflow/advance";
import { runEffects } from "./effects";
import {
  assignAccessions,
  assignItemIds,
  assignVersionIds,
  refuseTakenIdentities,
} from "./identity";
import { applyRules, settleEdit } from "./judge";
import { resolveLinks } from "./links";
import { mergeInput } from "./merge";
import { openPlans } from "./open";
import { persist } from "./persist";
import { type Change, changesContent, type Plan, type WriteOptions, type Written } from "./plan";
import { resolveTerms } from "./terms";

async function prepare(
  tx: Tx,
  caller: Caller,
  changes: Change[],
  options: WriteOptions,
): Promise<Plan[]> {
  const plans = await openPlans(tx, caller, changes);
  await mergeInput(tx, caller, plans);
  await refuseTakenIdentities(tx, plans);
  await assignItemIds(tx, plans);
  const edits = plans.filter(({ editing }) => editing);
  const targets = await resolveLinks(
    tx,
    caller,
    plans.filter(({ validating }) => validating),
    options,
  );
  await resolveTerms(tx, edits);
  await resolveFiles(tx, edits);
  for (const plan of plans) {
    if (plan.editing) settleEdit(plan, caller, targets);
    await advance(tx, plan, caller, options);
    if (plan.validating) applyRules(plan, caller, targets, options);
  }
  const problems = plans.flatMap(({ row, problems }) =>
    problems.map((problem) => ({ ...problem, row })),
  );
  if (problems.length > 0) throw invalid(problems);
  return plans;
}

function giveNames({ type, after }: Plan): void {
  const key = type.nameKey && asText(after.properties[type.nameKey]);
  after.name = after.accession ?? (key || after.uuid);
  after.title =
    type.titleOf(after.properties, after.accession) ||
    after.accession ||
    `Untitled ${type.title.toLowerCase()}`;
}

async function store(tx: Tx, caller: Caller, plans: Plan[], options: WriteOptions): Promise<void> {
  // A check uses up no accession, so that the series has no needless gaps.
  if (!options.checkOnly) await assignAccessions(tx, plans);
  await assignVersionIds(tx, plans);
  for (const plan of plans.filter(changesContent)) giveNames(plan);
  await persist(tx, caller, plans);
  if (!options.checkOnly) await runEffects(tx, caller, plans, options);
}

class RollBack extends Error {
  constructor(readonly written: Written[]) {
    super("A check stores nothing");
  }
}

/** Writes all of the changes or none, and says what became of each. */
export async function writeAll(
  site: Site,
  caller: Caller,
  changes: Change[],
  options: WriteOptions = {},
): Promise<Written[]> {
  if (!caller.user && !caller.system && !options.checkOnly) {
    await rateLimit(site, "anonymousWritesPerHour", caller.key?.id ?? caller.address).spend();
  }
  try {
    return await inTransaction(site, async (tx) => {
      const plans = await prepare(tx, caller, changes, options);
      // Saving the same values again is no change: no event, no mail, no new review.
      for (const plan of plans)
        if (plan.before && plan.events.length === 0) plan.after = plan.before;
      if (!options.skipLinks)
        await store(
          tx,
          caller,
          plans.filter(({ events }) => events.length > 0),
          options,
        );
      if (options.checkOnly) throw new RollBack(plans);
      return plans;
    });
  } catch (error) {
    if (error instanceof RollBack && !site.db.isTransaction) return error.written;
    throw error;
  }
}

export async function write(
  site: Site,
  caller: Caller,
  change: Change,
  options?: WriteOptions,
): Promise<Written> {
  return only(await writeAll(site, caller, [change], options));
}
