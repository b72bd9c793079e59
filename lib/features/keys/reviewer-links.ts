// A link that lets someone without an account, such as a journal's reviewer, read one item for a while.

import { forbidden, notFound } from "#base/errors";
import { newSecret, sha256 } from "#base/secrets";
import { DAY_MS, isUuid } from "#base/text";
import { urls } from "#base/urls";
import type { Caller } from "#core/access/caller";
import { holders } from "#core/access/grants";
import { passes } from "#core/access/policy";
import { recordEvents } from "#core/records/events";
import { lockLatest } from "#core/records/locks";
import { inTransaction, type Site, type Tx } from "#core/site";
import type { Input } from "#core/types/change";
import { requireValid } from "#core/types/check";
import { integer, text } from "#core/types/fields";
import type { Version } from "#core/types/version";

export const linkFields = {
  label: text({
    label: "Who it is for",
    hint: "Such as the journal. The reviewer stays anonymous.",
    missing: "Say who the link is for",
    max: 100,
    required: true,
  }),
  days: integer({ label: "Days until it expires", min: 1, max: 365, default: 90 }),
};

export function mayManageLinks({ types }: Site, caller: Caller, item: Version): boolean {
  const { reviewerLinks } = types.get(item.type);
  return reviewerLinks !== undefined && passes(reviewerLinks.who, caller, item);
}

function requireManager(site: Site, caller: Caller, item: Version): void {
  if (!site.types.get(item.type).reviewerLinks)
    throw notFound("This kind of record has no reviewer links.");
  if (!mayManageLinks(site, caller, item))
    throw forbidden("Only whoever shares this record can manage its reviewer links.");
}

export function listLinks(site: Site, caller: Caller, item: Version) {
  requireManager(site, caller, item);
  return site.db
    .selectFrom("item_keys")
    .select(["id", "label", "is_active", "created_at", "expires_at", "last_used_at"])
    .where("item_id", "=", item.item_id)
    .where("scope", "=", "review")
    .orderBy("created_at")
    .execute();
}

function asManager<T>(
  site: Site,
  caller: Caller,
  item: Version,
  work: (tx: Tx, latest: Version) => Promise<T>,
) {
  return inTransaction(site, async (tx) => {
    const latest = await lockLatest(tx, item.item_id);
    requireManager(tx, caller, latest);
    return work(tx, latest);
  });
}

/** The token is stored nowhere. It also serves a script, as an `ApiKey`. */
export function issueLink(site: Site, caller: Caller, item: Version, input: Input) {
  return asManager(site, caller, item, async (tx, latest) => {
    const values = requireValid(linkFields, input);
    const token = newSecret();
    const { label, days = 0 } = values;
    const { id, expires_at } = await tx.db
      .insertInto("item_keys")
      .values({
        item_id: item.item_id,
        key_hash: sha256(token),
        label,
        scope: "review",
        created_by: caller.user?.username ?? "system",
        expires_at: new Date(Date.now() + days * DAY_MS),
      })
      .returning(["id", "expires_at"])
      .executeTakeFirstOrThrow();
    await tx.types.get(item.type).reviewerLinks?.grant(tx, caller, latest, holders.link(id));
    await recordEvents(tx, caller, [{ version: item, action: "issue-link", note: label }]);
    return { id, expires_at, token, url: tx.env.url + urls.reviewerLink(token) };
  });
}

export function revokeLink(site: Site, caller: Caller, item: Version, id: string): Promise<void> {
  return asManager(site, caller, item, async (tx) => {
    const revoked =
      isUuid(id) &&
      (await tx.db
        .updateTable("item_keys")
        .set({ is_active: false })
        .where((where) =>
          where.and({ id, item_id: item.item_id, scope: "review", is_active: true }),
        )
        .returning("label")
        .executeTakeFirst());
    if (!revoked) throw notFound("This record has no active reviewer link with that id.");
    await tx.db.deleteFrom("grants").where("holder", "=", holders.link(id)).execute();
    await recordEvents(tx, caller, [{ version: item, action: "revoke-link", note: revoked.label }]);
  });
}
