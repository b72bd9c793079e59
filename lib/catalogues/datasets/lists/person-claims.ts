// Which listed person an account belongs to. Being the first to say so is not enough.

import { sql } from "kysely";
import { invalidField, Refusal } from "#base/errors";
import { quoted, wordsOf } from "#base/text";
import { type Caller, isCurator, requireUser } from "#core/access/caller";
import { bindsOthers } from "#core/records/in-use";
import { loadLatest } from "#core/records/versions";
import type { Site, Tx } from "#core/site";
import type { Plan } from "#core/types/change";
import type { TargetOf } from "#core/types/item-type";
import type { DraftOf, VersionOf } from "#core/types/values";
import type { Version } from "#core/types/version";
import { write } from "#core/write/write";
import { USER } from "#features/accounts/user-shape";
import { fileCorrection } from "#features/corrections/proposals";
import { JOB } from "#features/jobs/job-type";

/** An import adds its entries in the transaction that finishes its job. */
async function wasImported({ db }: Site, { item_id, owner_id }: Version): Promise<boolean> {
  const creation = db
    .selectFrom("events")
    .select("transaction_id")
    .where((where) => where.and({ item_id, action: "create" }));
  const step = await db
    .selectFrom("versions")
    .innerJoin("events", "events.item_id", "versions.item_id")
    .select("events.id")
    .where("type", "=", JOB)
    .where("owner_id", "=", owner_id)
    .where("transaction_id", "=", creation)
    .executeTakeFirst();
  return step !== undefined;
}

/** People enter their colleagues too. Under another name, it must be one that only they know of. */
async function enteredThemselves(site: Site, caller: Caller, person: Version): Promise<boolean> {
  const words = wordsOf(person.title);
  if (wordsOf(requireUser(caller).name).every((word) => words.includes(word))) return true;
  return !(await wasImported(site, person)) && !(await bindsOthers(site, caller, person));
}

/** It is theirs if they entered themselves, or if someone else gave it their confirmed address. */
async function isPlainlyTheirs(
  site: Site,
  caller: Caller,
  person: VersionOf<"Person">,
): Promise<boolean> {
  if (isCurator(caller)) return true;
  const [{ db }, { id }] = [site, requireUser(caller)];
  const account = await db
    .selectFrom("accounts")
    .select(["user_id", "confirmed_at"])
    .where(sql`lower(email)`, "=", (person.properties.email ?? "").toLowerCase())
    .where("removed_at", "is", null)
    .executeTakeFirst();
  if (person.owner_id === id)
    return account ? account.user_id === id : enteredThemselves(site, caller, person);
  if (account?.user_id !== id || !account.confirmed_at) return false;
  const ownEdit = await db
    .selectFrom("events")
    .innerJoin("event_details", "event_id", "id")
    .select("id")
    .where((where) => where.and({ item_id: person.item_id, actor_id: id }))
    .where(sql<boolean>`changes @> '[{"field": "email"}]'`)
    .executeTakeFirst();
  return !ownEdit;
}

async function refuseTaken({ db }: Site, person: Version): Promise<void> {
  const link = await db
    .selectFrom("links")
    .select("version_id")
    .where((where) => where.and({ target_id: person.item_id, field: "person" }))
    .executeTakeFirst();
  if (link)
    throw invalidField(
      "person",
      `${quoted(person.title)} belongs to another account. If that is wrong, ask a curator to remove it there`,
      409,
    );
}

export async function checkClaims(
  tx: Tx,
  caller: Caller,
  plans: Plan<DraftOf<"User">>[],
  target: TargetOf,
): Promise<void> {
  for (const { before, after, problems } of plans) {
    const person =
      after.properties.person !== before?.properties.person && target(after.properties.person);
    if (!person || (await isPlainlyTheirs(tx, caller, person))) continue;
    await refuseTaken(tx, person);
    problems.push({
      path: ["person"],
      message: `A curator must confirm that you are ${quoted(person.title)}. Choose “This is me” on that person's page`,
    });
  }
}

/** Returns the correction that waits for a curator, unless it could be done at once. */
export async function claimPerson(
  site: Site,
  caller: Caller,
  person: VersionOf<"Person">,
): Promise<Version | undefined> {
  const user = site.types.narrow(await loadLatest(site, requireUser(caller).id), USER);
  const old = user.properties.person ?? null;
  if (old === person.uuid) throw new Refusal(409, "This is your person already.");
  if (await isPlainlyTheirs(site, caller, person))
    return void (await write(site, caller, {
      itemId: user.item_id,
      input: { person: person.uuid },
    }));
  await refuseTaken(site, person);
  const changes = [{ field: "person", old, new: person.uuid }];
  const reason = `${user.title} says that they are ${person.title}.`;
  return (await fileCorrection(site, caller, user, { changes, reason })).after;
}
