// The one way in which items change. A form, a PATCH and an import all come through here.

import { sql } from "kysely";
import { groupBy, only } from "#base/collections";
import { invalid, type Problem, Refusal } from "#base/errors";
import { asText } from "#base/json";
import { chunks } from "#db/bulk";
import type { Caller } from "../access/caller";
import { rateLimit } from "../access/rate-limits";
import { resolveFiles } from "../files/attachments";
import { refuseChangingUsed, refuseDeletingUsed } from "../records/in-use";
import { tagOf } from "../records/versions";
import { inTransaction, type Site, type Tx } from "../site";
import {
  type Change,
  changesContent,
  isCreation,
  isRestored,
  type Plan,
  type WriteOptions,
  type Written,
} from "../types/change";
import { nameOf } from "../types/display";
import { targeting } from "../types/values";
import { applyRules, settleEdit } from "./apply-rules";
import { findCompanions, sightingOf } from "./companions";
import { runEffects } from "./effects";
import { assignItemIds, assignNumbers, findTakenIdentities } from "./identity";
import { mergeInput } from "./merge-input";
import { openPlans } from "./open-plans";
import { persist } from "./persist";
import { resolveLinks, type Targets } from "./resolve-links";
import { resolveTerms } from "./resolve-terms";
import { advance } from "./take-step";
import { conflict, foreseeClashes, problemOf } from "./unique-keys";

async function settle(
  tx: Tx,
  caller: Caller,
  plan: Plan,
  targets: Targets,
  options: WriteOptions,
): Promise<void> {
  if (plan.editing) settleEdit(plan, caller, targets);
  try {
    await advance(tx, plan, caller, options);
  } catch (error) {
    // In an import, a status that cannot be had is one more problem of its row.
    if (!options.importing || (plan.before && !options.onJudged) || !(error instanceof Refusal))
      throw error;
    plan.problems.push({ path: ["status"], message: error.message });
  }
  if (plan.validating) applyRules(plan, caller, targets, options);
}

async function prepare(
  tx: Tx,
  caller: Caller,
  changes: Change[],
  options: WriteOptions,
): Promise<Plan[]> {
  const plans = await openPlans(tx, caller, changes);
  let checked = 0;
  for (const some of chunks(plans)) {
    await mergeInput(tx, caller, some);
    checked += some.length;
    await options.onProgress?.("Checking", checked, plans.length);
  }
  const taken = await findTakenIdentities(tx, plans);
  // Before any other complaint, as scripts create first, and patch when told of a conflict.
  if (taken.length > 0 && !options.importing) throw conflict(taken);
  await assignItemIds(tx, plans);
  const edits = plans.filter(({ editing }) => editing);
  const targets = await resolveLinks(
    tx,
    caller,
    plans.filter(({ validating }) => validating),
    options,
  );
  await resolveTerms(tx, edits);
  await resolveFiles(tx, edits, options);
  for (const [type, ofType] of groupBy(edits, ({ type }) => type))
    await type.prepare?.(
      tx,
      caller,
      ofType,
      targeting((uuid) => targets.get(asText(uuid))?.version),
    );
  for (const plan of plans) await settle(tx, caller, plan, targets, options);
  await refuseChangingUsed(tx, caller, plans, options);
  await options.onJudged?.(plans, tx);
  // Storing finds clashes anyway, but only if it is reached.
  const unstored =
    options.checkOnly || taken.length > 0 || plans.some(({ problems }) => problems.length > 0);
  const clashes =
    options.importing && unstored ? [...taken, ...(await foreseeClashes(tx, caller, plans))] : [];
  const problems = [
    ...plans.flatMap(({ row, problems }) => problems.map((problem) => ({ ...problem, row }))),
    ...clashes.map(problemOf),
  ];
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
  await assignNumbers(tx, plans, options.checkOnly);
  for (const plan of plans) if (changesContent(plan) || isRestored(plan)) giveNames(plan);
  await persist(tx, caller, plans, options.onProgress);
  await refuseDeletingUsed(tx, caller, plans);
}

/** Takes the same step for the unreleased items that these link to. Returns what became of those. */
async function takeAlong(
  tx: Tx,
  caller: Caller,
  plan: Plan,
  options: WriteOptions,
): Promise<Plan[]> {
  const action = plan.transition?.name ?? "";
  const companions = await findCompanions(tx, caller, [plan.after], action);
  const shown = isCreation(plan.change) ? undefined : plan.change.companions;
  if (shown && companions.some((version) => !shown.includes(sightingOf(version)))) {
    throw new Refusal(
      412,
      "The records that this one links to have changed since you saw them. Nothing was saved.",
    );
  }
  const changes = companions.map((version) => ({
    itemId: version.item_id,
    action,
    expect: tagOf(version),
  }));
  const plans = await prepare(tx, caller, changes, { ...options, onJudged: undefined }).catch(
    (error) => {
      if (!(error instanceof Refusal) || error.code !== 422) throw error;
      const named = ({ row, message }: Problem) =>
        `${companions.map(nameOf)[row ?? 0]}, which it links to, is not ready: ${message}`;
      throw invalid(
        error.problems.map((problem) => ({ row: plan.row, path: [], message: named(problem) })),
      );
    },
  );
  await store(tx, caller, plans, options);
  plan.companions = plans.map(({ after }) => after);
  return plans;
}

async function perform(
  tx: Tx,
  caller: Caller,
  changes: Change[],
  options: WriteOptions,
): Promise<Written[]> {
  const plans = await prepare(tx, caller, changes, options);
  // Saving the same values again is no change: no event, no mail, no new review.
  for (const plan of plans) if (plan.before && plan.events.length === 0) plan.after = plan.before;
  // An import's check has foreseen its clashes, and links that were skipped cannot be stored.
  if (options.checkOnly && (options.importing || options.skipLinks)) return plans;
  const changed = plans.filter(({ events }) => events.length > 0);
  await store(tx, caller, changed, options);
  const along: Plan[][] = [];
  for (const plan of changed)
    if (plan.transition?.cascades) along.push(await takeAlong(tx, caller, plan, options));
  if (!options.checkOnly) await runEffects(tx, caller, [...changed, ...along.flat()], options);
  return plans;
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
  return inTransaction(site, async (tx) => {
    if (!options.checkOnly) return perform(tx, caller, changes, options);
    await sql`savepoint checking`.execute(tx.db);
    const written = await perform(tx, caller, changes, options);
    await sql`rollback to savepoint checking`.execute(tx.db);
    return written;
  });
}

export async function write(
  site: Site,
  caller: Caller,
  change: Change,
  options?: WriteOptions,
): Promise<Written> {
  return only(await writeAll(site, caller, [change], options));
}
