import type { Caller } from "#core/access/caller";
import type { Site } from "#core/site";
import { authenticateKey } from "#features/keys/item-keys";
import { authenticateAccessKey, wrongCredentials } from "./access-keys";
import { readToken } from "./bearer-tokens";

/** Who an `Authorization` header stands for. Wrong credentials are refused even for public items. */
export async function readAuthorization(site: Site, header: string): Promise<Caller> {
  const [scheme = "", credentials = ""] = header.trim().split(/\s+/);
  if (scheme.toLowerCase() === "apikey")
    return { key: await authenticateKey(site, credentials, "api") };
  if (scheme.toLowerCase() === "bearer")
    return { user: await readToken(site, credentials, "access") };
  if (scheme.toLowerCase() !== "basic") throw wrongCredentials();
  const [id = "", ...secret] = Buffer.from(credentials, "base64").toString().split(":");
  return { user: await authenticateAccessKey(site, id, secret.join(":")) };
}
