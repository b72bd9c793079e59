// A user's `submits_for` and `lab`, and the labs' memberships, say the same thing and are kept in step.

import { sql } from "kysely";
import { type Caller, type MemberRole, SYSTEM } from "#core/access/caller";
import { allOf, member, memberOfAny } from "#core/access/rules";
import { loadLatest } from "#core/records/versions";
import type { Site, Tx } from "#core/site";
import type { Written } from "#core/types/change";
import type { Draft, DraftOf } from "#core/types/values";
import type { Version } from "#core/types/version";
import { write } from "#core/write/write";
import type { OwnedFields } from "./shapes/shared-fields";

export const SUBMITTING: MemberRole[] = ["administrator", "collaborator"];

export const anyLabSubmitter = memberOfAny("Lab", ...SUBMITTING);
export const labSubmitter = allOf(anyLabSubmitter, member(...SUBMITTING));

function rolesOf({ lab, submits_for = [] }: DraftOf<"User"> = {}): Map<string, MemberRole> {
  return new Map<string, MemberRole>([
    ...(lab ? [[lab, "viewer"] as const] : []),
    ...submits_for.map((uuid) => [uuid, "collaborator"] as const),
  ]);
}

/** Someone who administers a lab stays its administrator for as long as they submit for it. */
export async function membershipsFromUsers(
  { db }: Tx,
  written: Written<DraftOf<"User">>[],
): Promise<void> {
  const changes = written.flatMap(({ before, after }) => {
    const [older, newer] = [rolesOf(before?.properties), rolesOf(after.properties)];
    const labs = [...new Set([...older.keys(), ...newer.keys()])].filter(
      (uuid) => older.get(uuid) !== newer.get(uuid),
    );
    return labs.map((uuid) => ({ user_id: after.item_id, uuid, role: newer.get(uuid) }));
  });
  if (changes.length === 0) return;
  await sql`
    with given as (
      select user_id, items.id as item_id, role
      from jsonb_to_recordset(${JSON.stringify(changes)}::jsonb) as given (user_id int, uuid uuid, role text) join items using (uuid)
    ), ended as (
      delete from memberships where (user_id, item_id) in (select user_id, item_id from given where role is null)
    )
    insert into memberships select * from given where role is not null
    on conflict (user_id, item_id) do update set role = excluded.role
    where not (memberships.role = 'administrator' and excluded.role = 'collaborator')`.execute(db);
}

export async function userFromMembership(
  tx: Tx,
  lab: Version,
  user: Version,
  role: MemberRole | undefined,
): Promise<void> {
  const { submits_for = [], lab: ownLab } = tx.types.narrow(user, "User").properties;
  const others = submits_for.filter((uuid) => uuid !== lab.uuid);
  const submits = role !== undefined && SUBMITTING.includes(role);
  if (submits && others.length < submits_for.length) return;
  const input = {
    submits_for: submits ? [...others, lab.uuid] : others,
    ...(!role && ownLab === lab.uuid && { lab: null }),
  };
  await write(tx, SYSTEM, { itemId: user.item_id, input });
  // A viewer of a lab that is not their own has no counterpart among the user's fields.
  if (role)
    await tx.db
      .insertInto("memberships")
      .values({ user_id: user.item_id, item_id: lab.item_id, role })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
}

/** The submitter's lab if they have only one, and its award if it has only one. */
export async function soleLabAndAward(
  site: Site,
  { user }: Caller,
  isEmpty = (_: string) => true,
): Promise<Draft<OwnedFields>> {
  const [only, ...others] =
    user?.memberships.filter(({ type, role }) => type === "Lab" && SUBMITTING.includes(role)) ?? [];
  if (!only || others.length > 0 || !["lab", "award"].some(isEmpty)) return {};
  const lab = site.types.narrow(await loadLatest(site, only.itemId), "Lab");
  const [award, ...more] = lab.properties.awards ?? [];
  return { lab: lab.uuid, ...(award && more.length === 0 && { award }) };
}
