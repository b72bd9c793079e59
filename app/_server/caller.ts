import { cookies, headers } from "next/headers";
import { cache } from "react";
import { forbidden } from "#base/errors";
import type { Caller } from "#core/access/caller";
import { loadUser } from "#features/accounts/accounts";
import { readAuthorization } from "#features/accounts/authorization";
import { CLIENT_ADDRESS } from "#server/negotiate";
import { auth, SESSION_COOKIE } from "./auth";
import { readKeySession } from "./key-session";
import { getSite } from "./site";

const originOf = (given: Pick<Headers, "get">): Caller => ({
  address: given.get(CLIENT_ADDRESS) ?? undefined,
  userAgent: given.get("user-agent") ?? undefined,
});

async function readSession() {
  const present = (await cookies())
    .getAll()
    .some(({ name, value }) => name.includes(SESSION_COOKIE) && value);
  const claim = present ? (await auth())?.claim : undefined;
  return claim && loadUser(getSite(), claim.userId, claim.epoch);
}

/** Whoever the browser's cookies say is asking. For pages and server actions. */
export const getCaller = cache(async (): Promise<Caller> => {
  const origin = originOf(await headers());
  const [user, key] = await Promise.all([readSession(), readKeySession()]);
  return { ...origin, user, key };
});

function isCrossSite({ headers: given }: Request): boolean {
  const site = given.get("sec-fetch-site");
  if (site) return site !== "same-origin" && site !== "none";
  const origin = given.get("origin");
  return (
    origin !== null && origin !== getSite().env.url && origin !== `http://${given.get("host")}`
  );
}

/** For route handlers: credentials in the request come first, then cookies. */
export async function callerOf(request: Request): Promise<Caller> {
  const authorization = request.headers.get("authorization");
  if (authorization !== null)
    return { ...originOf(request.headers), ...(await readAuthorization(getSite(), authorization)) };
  if (!request.headers.get("cookie")) return originOf(request.headers);
  const caller = await getCaller();
  const writes = request.method !== "GET" && request.method !== "HEAD";
  if (writes && (caller.user || caller.key) && isCrossSite(request)) {
    throw forbidden("Another site cannot write with your sign-in. Use an access key.");
  }
  return caller;
}
