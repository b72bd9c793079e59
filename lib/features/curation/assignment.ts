import { forbidden, invalidField } from "#base/errors";
import { cleanText, quoted } from "#base/text";
import { type Caller, isAdministrator } from "#core/access/caller";
import { all, among, any, type Condition, holds, negated } from "#core/access/condition";
import { holdersOn } from "#core/access/grants";
import { mayRead, perType } from "#core/access/policy";
import { curators } from "#core/access/rules";
import { recordEvents } from "#core/records/events";
import { addGrants, removeGrants } from "#core/records/grants";
import { lockLatest } from "#core/records/locks";
import { inTransaction, type Site } from "#core/site";
import type { Version } from "#core/types/version";
import { statusesWhere } from "#core/types/workflow";
import { findAccount, loadUser } from "#features/accounts/accounts";
import { tellUser } from "#features/news/notify";

const ASSIGNED = "assigned";
const HOLDER = "assignee:";

export const curatedTypes = ({ types }: Site) =>
  types.all.filter(
    ({ workflow, off }) => !off && statusesWhere(workflow, ({ waiting }) => waiting).length > 0,
  );

/** The items that are the caller's to decide on. One in a state that only sometimes waits is included only then. */
export const queueOf = (site: Site, caller: Caller) =>
  perType(curatedTypes(site), ({ workflow }) =>
    all([
      isAdministrator(caller) || (workflow.deciders ?? curators)(caller),
      ...Object.entries(workflow.states).flatMap(([status, { waiting }]) =>
        typeof waiting === "object" ? [any([negated(among("status", [status])), waiting])] : [],
      ),
    ]),
  );

/** Those of them that wait now. */
export const isInQueue = (site: Site, caller: Caller) =>
  all([
    queueOf(site, caller),
    perType(curatedTypes(site), ({ workflow }) =>
      among(
        "status",
        statusesWhere(workflow, ({ waiting }) => waiting),
      ),
    ),
  ]);

export const assignedTo = (userId: number): Condition => ({
  on: "item",
  permission: ASSIGNED,
  holders: [HOLDER + userId],
});

export const assigneeOf = (version: Version) =>
  Number(holdersOn(version, ASSIGNED)[0]?.slice(HOLDER.length)) || undefined;

export const mayAssign = (site: Site, caller: Caller, version: Version) =>
  version.latest &&
  !version.deleted &&
  mayRead(site.types.get(version.type), caller, version) &&
  holds(isInQueue(site, caller), version);

/** Whom to offer: those with a say over the item's scope if it has its own deciders, or else the curators. */
export function listAssignees({ db, types }: Site, version: Version) {
  const staff = db
    .selectFrom("memberships")
    .select("user_id")
    .where("item_id", "=", version.scope_id)
    .where("role", "<>", "viewer");
  return db
    .selectFrom("accounts as a")
    .innerJoin("versions as v", "v.item_id", "a.user_id")
    .innerJoin("contents as c", "c.version_id", "v.id")
    .select(["a.user_id as id", "a.username", "c.title as name"])
    .where("a.removed_at", "is", null)
    .where("v.deleted", "=", false)
    .where((where) =>
      where("a.level", "=", "admin").or(
        types.get(version.type).workflow.deciders
          ? where("a.user_id", "in", staff)
          : where("a.roles", "@>", where.val(["curator"])),
      ),
    )
    .orderBy("c.title")
    .execute();
}

/** Without a username, it is nobody's. */
export function assign(
  site: Site,
  caller: Caller,
  { item_id }: Version,
  given: string,
): Promise<void> {
  return inTransaction(site, async (tx) => {
    const version = await lockLatest(tx, item_id);
    if (!mayAssign(tx, caller, version))
      throw forbidden("Only a record that waits in your queue can be assigned.");
    const username = cleanText(given);
    const account = username ? await findAccount(tx, username) : undefined;
    const user = account && (await loadUser(tx, account.user_id));
    if (username && !(user && mayAssign(tx, { user }, version)))
      throw invalidField("user", `${quoted(username)} is nobody who can decide on this record`);
    if (user?.id === assigneeOf(version)) return;
    await removeGrants(tx, [item_id], [ASSIGNED]);
    await recordEvents(tx, caller, [{ version, action: "assign", note: user?.name ?? "Nobody" }]);
    if (!user) return;
    await addGrants(tx, [{ item_id, permission: ASSIGNED, holder: HOLDER + user.id }]);
    if (user.id !== caller.user?.id)
      await tellUser(tx, user.id, version, "assigned to you", "It is waiting in the queue.");
  });
}
