// Signed tokens for clients that sign in with a password. Like a session cookie, a token says only
// who signed in; their rights are read on each request.
import { hkdfSync } from "node:crypto";
import { jwtVerify, SignJWT } from "jose";
import { Refusal } from "#base/errors";
import type { User } from "#core/access/caller";
import type { Site } from "#core/site";
import { loadUser } from "./accounts";
import { sessionSecret } from "./setup";
import type { SessionClaim } from "./sign-in";

export const TOKEN_SECONDS = { access: 10 * 3600, refresh: 7 * 86_400 };

type Use = keyof typeof TOKEN_SECONDS;

const keyOf = async (site: Site, use: Use) =>
  new Uint8Array(hkdfSync("sha256", await sessionSecret(site), "", `bearer ${use}`, 32));

/** `claims` are for the client to read; the server does not rely on them. */
export async function signToken(
  site: Site,
  { userId, epoch }: SessionClaim,
  use: Use,
  claims: Record<string, unknown> = {},
): Promise<string> {
  return new SignJWT({ ...claims, epoch })
    .setProtectedHeader({ alg: "HS256", typ: "JWT" })
    .setSubject(String(userId))
    .setIssuedAt()
    .setExpirationTime(`${TOKEN_SECONDS[use]}s`)
    .sign(await keyOf(site, use));
}

export async function readToken(
  site: Site,
  token: string,
  use: Use,
): Promise<User & { epoch: number }> {
  const verified = await jwtVerify(token, await keyOf(site, use), { algorithms: ["HS256"] }).catch(
    () => undefined,
  );
  const epoch = Number(verified?.payload.epoch);
  const user = verified && (await loadUser(site, Number(verified.payload.sub), epoch));
  if (!user) throw new Refusal(401, "The token is not valid, or has expired.");
  return { ...user, epoch };
}
