import { generateKeyPairSync } from "node:crypto";
import Provider from "oidc-provider";
import { serve } from "./loopback";

/**
 * A real OpenID Connect provider. Whoever is in `next` signs in without being asked, and without
 * anyone, the person declines. `likeOrcid` advertises no PKCE, and takes the secret only in the body.
 * `asked` keeps the parameters of each request, by its route.
 */
export async function serveOidc(redirectUri, people, { likeOrcid = false } = {}) {
  const state = { next: undefined, asked: {} };
  async function decide(request, response) {
    const { params } = await provider.interactionDetails(request, response);
    if (!state.next)
      return provider.interactionFinished(request, response, { error: "access_denied" });
    const grant = new provider.Grant({ accountId: state.next, clientId: params.client_id });
    grant.addOIDCScope(params.scope);
    const result = { login: { accountId: state.next }, consent: { grantId: await grant.save() } };
    return provider.interactionFinished(request, response, result);
  }
  const server = await serve((request, response) =>
    (request.url.startsWith("/interaction/") ? decide : provider.callback())(request, response),
  );
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const provider = new Provider(server.url, {
    clients: [
      {
        client_id: "accessio",
        client_secret: "sample-secret",
        redirect_uris: [redirectUri],
        ...(likeOrcid && { token_endpoint_auth_method: "client_secret_post" }),
      },
    ],
    ...(likeOrcid && { clientAuthMethods: ["client_secret_post"] }),
    jwks: { keys: [privateKey.export({ format: "jwk" })] },
    cookies: { keys: ["sample-key"] },
    claims: {
      email: ["email", "email_verified"],
      profile: ["given_name", "family_name", "preferred_username"],
    },
    features: { devInteractions: { enabled: false } },
    ttl: Object.fromEntries(
      ["AccessToken", "Grant", "IdToken", "Interaction", "Session"].map((kind) => [kind, 600]),
    ),
    findAccount: (_context, sub) => ({ accountId: sub, claims: () => ({ sub, ...people[sub] }) }),
  });
  provider.use(async (context, next) => {
    await next();
    const { route, body } = context.oidc ?? {};
    state.asked[route] = { ...context.query, ...body };
    if (likeOrcid && route === "discovery") delete context.body.code_challenge_methods_supported;
  });
  return Object.assign(state, server);
}
