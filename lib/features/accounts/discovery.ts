// How an OpenID Connect provider wants to be spoken to, by its own account.

import { FormatError } from "#base/errors";
import { type Json, valuesAt } from "#base/json";
import type { Site } from "#core/site";
import { download, OutsideError } from "#features/outside/calls";
import { parseJson } from "#formats/json";

export const PROVIDER_LIMITS = { seconds: 10, bytes: 1024 * 1024 };

export interface Handshake {
  checks: ("pkce" | "state" | "nonce")[];
  client: { token_endpoint_auth_method: "client_secret_basic" | "client_secret_post" };
}

export const USUAL_HANDSHAKE: Handshake = {
  checks: ["pkce", "state"],
  client: { token_endpoint_auth_method: "client_secret_basic" },
};

function handshakeIn(document: Json): Handshake {
  const offers = (list: string, value: string) => valuesAt(document, list).includes(value);
  const takes = (method: string) => offers("token_endpoint_auth_methods_supported", method);
  return {
    // Without PKCE, a nonce is what ties the code to this browser.
    checks: offers("code_challenge_methods_supported", "S256")
      ? USUAL_HANDSHAKE.checks
      : ["nonce", "state"],
    client:
      takes("client_secret_post") && !takes("client_secret_basic")
        ? { token_endpoint_auth_method: "client_secret_post" }
        : USUAL_HANDSHAKE.client,
  };
}

/** A provider that does not answer gets the usual one, and the sign-in itself then says that it failed. */
export async function discoverHandshake(
  { env }: Site,
  { title, issuer }: { title: string; issuer: string },
): Promise<Handshake> {
  const address = `${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`;
  try {
    const bytes = await download(title, address, PROVIDER_LIMITS, env.variables);
    return handshakeIn(parseJson(bytes, 16) as Json);
  } catch (error) {
    if (error instanceof OutsideError || error instanceof FormatError) return USUAL_HANDSHAKE;
    throw error;
  }
}
