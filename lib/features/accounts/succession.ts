// What becomes of someone's roles when their level falls or their account goes.
import { sql } from "kysely";
import { invalidField } from "#base/errors";
import { count, inSentence, quoted } from "#base/text";
import type { Caller, Level } from "#core/access/caller";
import { lockItems } from "#core/records/locks";
import { loadVersions } from "#core/records/versions";
import type { Tx } from "#core/site";
import type { Version } from "#core/types/version";
import { assignRole, findPerson, lacksAdministrator } from "./memberships";

const MOST_NAMED = 10;

function askForSuccessor(tx: Tx, person: Version, orphans: Version[]) {
  const names = orphans
    .slice(0, MOST_NAMED)
    .map((item) => `the ${inSentence(tx.types.get(item.type).title)} ${quoted(item.title)}`);
  if (orphans.length > MOST_NAMED) names.push(count(orphans.length - MOST_NAMED, "more", "more"));
  return invalidField(
    "successor",
    `${person.title} is the only administrator of ${new Intl.ListFormat("en-GB").format(names)}. Name a full user to take over`,
    409,
  );
}

/** Roles that `level` may not hold become that of a viewer. */
export async function passRolesOn(
  tx: Tx,
  caller: Caller,
  person: Version,
  level: Level,
  successor?: string,
): Promise<void> {
  const held = await tx.db
    .selectFrom("memberships")
    .selectAll()
    .where("user_id", "=", person.item_id)
    .execute();
  const ids = held.map(({ item_id }) => item_id);
  await lockItems(tx, ids);
  const orphans: Version[] = [];
  for (const item of await loadVersions(tx, sql`v.item_id = any(${ids}::int[]) and v.latest`)) {
    const role = held.find(({ item_id }) => item_id === item.item_id)?.role ?? "viewer";
    const { members } = tx.types.get(item.type);
    if (members?.mayHold?.(role, level, item, person.item_id) !== false) continue;
    await assignRole(tx, caller, item, person, "viewer");
    if (!item.deleted && (await lacksAdministrator(tx, item))) orphans.push(item);
  }
  if (orphans.length === 0) return;
  if (!successor?.trim()) throw askForSuccessor(tx, person, orphans);
  const heir = await findPerson(tx, caller, successor, "successor");
  if (heir.level === "registered" || heir.version.item_id === person.item_id)
    throw invalidField(
      "successor",
      `${heir.version.title} is not a full user, and so cannot take over`,
    );
  for (const item of orphans) await assignRole(tx, caller, item, heir.version, "administrator");
}
