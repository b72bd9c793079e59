// Someone who pasted a key keeps its rights for a while. The cookie names the key; it does not hold it.
import { cookies } from "next/headers";
import { decode, encode } from "next-auth/jwt";
import type { HeldKey } from "#core/access/caller";
import { findActiveKey } from "#core/access/item-keys";
import { usesSecureCookies } from "./auth";
import { getSite } from "./site";

const COOKIE = "accessio.key-session";
const SECONDS = 3600;

const sealing = () => ({ secret: process.env.AUTH_SECRET ?? "", salt: COOKIE });

export async function startKeySession({ id }: HeldKey): Promise<void> {
  const value = await encode({ token: { sub: id }, maxAge: SECONDS, ...sealing() });
  (await cookies()).set(COOKIE, value, {
    httpOnly: true,
    sameSite: "lax",
    secure: usesSecureCookies(),
    maxAge: SECONDS,
  });
}

export async function endKeySession(): Promise<void> {
  (await cookies()).delete(COOKIE);
}

/** Checked against the database each time, so revoking a key ends its sessions. */
export async function readKeySession(): Promise<HeldKey | undefined> {
  const token = (await cookies()).get(COOKIE)?.value;
  const claim = token ? await decode({ token, ...sealing() }).catch(() => null) : null;
  return claim?.sub ? findActiveKey(getSite(), claim.sub) : undefined;
}
