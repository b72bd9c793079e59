import { RateLimiterPostgres, RateLimiterRes } from "rate-limiter-flexible";
import { Refusal } from "#base/errors";
import { sha256 } from "#base/secrets";
import { count } from "#base/text";
import type { Settings } from "../settings/settings";
import type { Site } from "../site";

const MINUTE = 60;

/** The amounts are settings of the same names. Counts are in PostgreSQL, so processes share them. */
const WINDOWS = {
  requestsPerMinute: { seconds: MINUTE, what: "requests" },
  keyedRequestsPerMinute: { seconds: MINUTE, what: "requests" },
  failedSignInsPerAccount: { seconds: 15 * MINUTE, what: "failed attempts to sign in" },
  failedSignInsPerAddress: { seconds: 15 * MINUTE, what: "failed attempts to sign in" },
  accountMailsPerHour: { seconds: 60 * MINUTE, what: "requests for mail" },
  anonymousWritesPerHour: { seconds: 60 * MINUTE, what: "submissions without an account" },
  lookupsPerHour: { seconds: 60 * MINUTE, what: "look-ups" },
} satisfies Partial<Record<keyof Settings["limits"], { seconds: number; what: string }>>;

type LimitName = keyof typeof WINDOWS;

/** One subject's count against one limit. It takes a connection, so use it outside transactions. */
export function rateLimit(site: Site, name: LimitName, subject: string | undefined) {
  const { seconds, what } = WINDOWS[name];
  const key = sha256(subject ?? "");
  const limiter = new RateLimiterPostgres({
    storeClient: site.pool,
    storeType: "pool",
    tableName: "rate_limits",
    tableCreated: true,
    clearExpiredByTimeout: false,
    keyPrefix: name,
    points: site.settings.limits[name],
    duration: seconds,
  });
  return {
    /** Counts uses, and refuses them if they are too many. Returns when the count starts afresh. */
    async spend(uses = 1): Promise<number> {
      try {
        return Date.now() + (await limiter.consume(key, uses)).msBeforeNext;
      } catch (error) {
        if (!(error instanceof RateLimiterRes)) throw error;
        const retryAfterSeconds = Math.ceil(error.msBeforeNext / 1000);
        const wait = count(Math.ceil(retryAfterSeconds / MINUTE), "minute");
        throw new Refusal(429, `Too many ${what}. Try again in ${wait}.`, { retryAfterSeconds });
      }
    },
    refund: () => limiter.reward(key),
    reset: () => limiter.delete(key),
  };
}

export async function forgetExpiredCounts({ db }: Site): Promise<void> {
  await db.deleteFrom("rate_limits").where("expire", "<", Date.now()).execute();
}
