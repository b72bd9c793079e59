// Links in mail that act once for an account.

import { Refusal } from "#base/errors";
import { newSecret, sha256 } from "#base/secrets";
import type { Site, Tx } from "#core/site";

const HOURS = { confirm: 72, reset: 2 };

type Purpose = keyof typeof HOURS;

export const lifetimeOf = (purpose: Purpose) => `${HOURS[purpose]} hours`;

export async function issueToken({ db }: Tx, userId: number, purpose: Purpose): Promise<string> {
  const token = newSecret();
  const expires_at = new Date(Date.now() + HOURS[purpose] * 3_600_000);
  await db
    .insertInto("account_tokens")
    .values({ token_hash: sha256(token), user_id: userId, purpose, expires_at })
    .execute();
  return token;
}

function liveToken({ db }: Site, token: string, purpose: Purpose) {
  return db
    .selectFrom("account_tokens")
    .select("user_id")
    .where("token_hash", "=", sha256(token))
    .where("purpose", "=", purpose)
    .where("expires_at", ">", new Date());
}

export async function isLiveToken(site: Site, token: string, purpose: Purpose): Promise<boolean> {
  return (await liveToken(site, token, purpose).executeTakeFirst()) !== undefined;
}

/** Uses up the token and all of its kind for that account. Returns the user's id. */
export async function redeemToken(tx: Tx, token: string, purpose: Purpose): Promise<number> {
  const used = await tx.db
    .deleteFrom("account_tokens")
    .where("purpose", "=", purpose)
    .where("user_id", "in", liveToken(tx, token, purpose))
    .returning("user_id")
    .executeTakeFirst();
  if (!used) throw new Refusal(422, "This link has expired or has been used. Ask for a new one.");
  return used.user_id;
}
