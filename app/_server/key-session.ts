import type { HeldKey } from "#core/access/caller";
import { findActiveKey } from "#features/keys/item-keys";
import { sealedCookie } from "./sealed-cookie";
import { getSite } from "./site";

const cookie = sealedCookie<{ sub: string }>("accessio.key-session", 3600);

export const startKeySession = ({ id }: HeldKey) => cookie.write({ sub: id });

export const endKeySession = cookie.clear;

/** Checked against the database each time, so revoking a key ends its sessions. */
export async function readKeySession(): Promise<HeldKey | undefined> {
  const claim = await cookie.read();
  return claim && findActiveKey(getSite(), claim.sub);
}
