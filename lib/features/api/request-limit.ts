// The limit on all requests. Each process takes them from the shared count a few at a time, so
// that most requests cost no query.

import type { Caller } from "#core/access/caller";
import { rateLimit } from "#core/access/rate-limits";
import type { Site } from "#core/site";

/** A process holds back at most this share of a caller's allowance. */
const LEASED_SHARE = 0.01;
const MOST_LEASES = 10_000;

const leases = new Map<string, { left: number; until: number }>();

export async function countRequest(site: Site, { user, key, address }: Caller): Promise<void> {
  const known = user?.uuid ?? key?.id;
  const name = known ? "keyedRequestsPerMinute" : "requestsPerMinute";
  const subject = known ?? address ?? "";
  const lease = leases.get(subject);
  if (lease && lease.left > 0 && lease.until > Date.now()) {
    lease.left--;
    return;
  }
  const size = Math.max(1, Math.floor(site.settings.limits[name] * LEASED_SHARE));
  const until = await rateLimit(site, name, subject).spend(size);
  if (leases.size >= MOST_LEASES) leases.clear();
  // Simultaneous requests may each have taken a lease; none is wasted.
  const current = leases.get(subject);
  leases.set(subject, {
    left: size - 1 + (current && current.until > Date.now() ? current.left : 0),
    until,
  });
}
