// The one route of Keycloak's that clients use. Its errors take OAuth's form.
import { z } from "zod";
import { Refusal } from "#base/errors";
import { isAdministrator } from "#core/access/caller";
import { loadUser } from "#features/accounts/accounts";
import { readToken, signToken, TOKEN_SECONDS } from "#features/accounts/bearer-tokens";
import { type SessionClaim, signIn } from "#features/accounts/sign-in";
import type { Call } from "#features/api/call";
import { json } from "#features/api/replies";
import { one, readParameters } from "./input";

const GRANT = {
  grant_type: one(z.enum(["password", "refresh_token"])),
  username: one(z.string().default("")),
  password: one(z.string().default("")),
  refresh_token: one(z.string().default("")),
};

async function readClaim(call: Call): Promise<SessionClaim> {
  const { grant_type, username, password, refresh_token } = await readParameters(call, GRANT);
  if (grant_type === "password") return signIn(call.site, call.caller, username, password);
  const { id, epoch } = await readToken(call.site, refresh_token, "refresh");
  return { userId: id, epoch };
}

async function grant(call: Call) {
  const { site } = call;
  const claim = await readClaim(call);
  const user = await loadUser(site, claim.userId);
  const roles = [...(user?.roles ?? []), ...(isAdministrator({ user }) ? ["super_user"] : [])];
  return {
    access_token: await signToken(site, claim, "access", {
      preferred_username: user?.username,
      realm_access: { roles },
    }),
    expires_in: TOKEN_SECONDS.access,
    refresh_token: await signToken(site, claim, "refresh"),
    refresh_expires_in: TOKEN_SECONDS.refresh,
    token_type: "Bearer",
  };
}

export async function issueToken(call: Call): Promise<Response> {
  const headers = { "cache-control": "no-store" };
  try {
    return json(await grant(call), 200, headers);
  } catch (error) {
    if (!(error instanceof Refusal) || error.code > 403) throw error;
    const name = error.code === 400 ? "invalid_request" : "invalid_grant";
    return json({ error: name, error_description: error.message }, error.code, headers);
  }
}
