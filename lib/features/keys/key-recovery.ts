// A new key for someone who has lost theirs, by a link that goes to the record's own contact.
import { invalidField, Refusal } from "#base/errors";
import { newSecret, sha256 } from "#base/secrets";
import { cleanText } from "#base/text";
import { urls } from "#base/urls";
import { type Caller, SYSTEM } from "#core/access/caller";
import { rateLimit } from "#core/access/rate-limits";
import { recordEvents } from "#core/records/events";
import { lockLatest } from "#core/records/locks";
import { findMatches } from "#core/records/references";
import { inTransaction, type Site } from "#core/site";
import { nameOf } from "#core/types/display";
import type { Version } from "#core/types/version";
import { post } from "#features/mail/outbox";
import { createKeys } from "./item-keys";

const HOURS = 2;
const LABEL = "Recovered key";

function contactOf({ types }: Site, { type, properties, deleted }: Version) {
  const { issuesKeys, submitter } = types.get(type);
  return issuesKeys && !deleted ? submitter?.(properties).contact?.email : undefined;
}

/** Answers alike whether or not there is such a record. */
export async function requestKey(site: Site, caller: Caller, given: string): Promise<void> {
  const accession = cleanText(given).toUpperCase();
  if (!accession) throw invalidField("accession", "Enter the record's accession");
  for (const subject of [caller.address, accession])
    await rateLimit(site, "accountMailsPerHour", subject).spend();
  const version = (await findMatches(site, SYSTEM, [accession]))(accession)[0]?.version;
  const address = version && contactOf(site, version);
  if (!address) return;
  const token = newSecret();
  await inTransaction(site, async (tx) => {
    const expires_at = new Date(Date.now() + HOURS * 3_600_000);
    await tx.db
      .insertInto("key_recoveries")
      .values({ token_hash: sha256(token), item_id: version.item_id, address, expires_at })
      .execute();
    const body = `Someone asked for a new key to ${nameOf(version)}, whose contact you are. Open this link within ${HOURS} hours to get one:\n${tx.env.url}${urls.recoverKey(token)}\n\nIf you did not expect this message, ignore it; nothing has changed.`;
    await post(tx, [
      { to: address, subject: `A new key to ${nameOf(version)}`, body, secret: true },
    ]);
  });
}

/** A link works once, and only while its recipient is still the contact. Earlier keys stay valid. */
export function recoverKey(site: Site, token: string): Promise<{ key: string; version: Version }> {
  return inTransaction(site, async (tx) => {
    const used = await tx.db
      .deleteFrom("key_recoveries")
      .where("token_hash", "=", sha256(token))
      .where("expires_at", ">", new Date())
      .returningAll()
      .executeTakeFirst();
    const version = used && (await lockLatest(tx, used.item_id));
    if (!version || contactOf(tx, version) !== used.address)
      throw new Refusal(422, "This link has expired or has been used. Ask for a new one.");
    const keys = await createKeys(tx, {}, [version.item_id], LABEL);
    await recordEvents(tx, {}, [{ version, action: "issue-key", note: LABEL }]);
    return { key: keys.get(version.item_id) ?? "", version };
  });
}
