// What happens when someone comes back from an OpenID Connect provider.
import { customFetch, type Profile } from "next-auth";
import type { Provider } from "next-auth/providers";
import { Refusal } from "#base/errors";
import { cleanText } from "#base/text";
import { loadUser } from "#features/accounts/accounts";
import { discoverHandshake, PROVIDER_LIMITS, USUAL_HANDSHAKE } from "#features/accounts/discovery";
import {
  connectIdentity,
  type Identity,
  providersOf,
  signInAs,
} from "#features/accounts/identities";
import type { SessionClaim } from "#features/accounts/sign-in";
import { exchange } from "#features/outside/calls";
import { sealedCookie } from "./sealed-cookie";
import { getSite } from "./site";

const SECONDS = 1800;

/** Someone new, between the provider and the end of the sign-up form. */
export const newcomer = sealedCookie<Identity>("accessio.newcomer", SECONDS);

/** Who asked, on their account page, to connect a provider. */
export const connecting = sealedCookie<{ claim: SessionClaim }>("accessio.connecting", 600);

/** next-auth's calls leave as all others do: through the proxy, within limits, and logged if they fail. */
const fetchFrom =
  (title: string): typeof fetch =>
  async (address, init) => {
    const request = new Request(address, init);
    const { bytes, status, headers } = await exchange(
      title,
      request.url,
      PROVIDER_LIMITS,
      getSite().env.variables,
      {
        method: request.method,
        headers: [...request.headers],
        redirect: request.redirect,
        body: request.body && (await request.text()),
      },
    );
    return new Response(new Uint8Array(bytes), { status, headers });
  };

/** Only the provider that is `inUse` is asked how it works, so that no page waits for one. */
export const outsideProviders = (inUse?: string): Promise<Provider[]> =>
  Promise.all(
    providersOf(getSite()).map(async ({ name, title, scope, ...client }) => ({
      ...client,
      ...(name === inUse
        ? await discoverHandshake(getSite(), { title, issuer: client.issuer })
        : USUAL_HANDSHAKE),
      id: name,
      name: title,
      type: "oidc" as const,
      authorization: { params: { scope } },
      // Many providers put names and addresses only in the user info.
      idToken: false,
      profile: ({ sub }: Profile) => ({ id: String(sub) }),
      [customFetch]: fetchFrom(title),
    })),
  );

function identityOf(provider: string, profile: Profile): Identity {
  const text = (claim: unknown) =>
    typeof claim === "string" ? cleanText(claim).slice(0, 255) : "";
  const email = text(profile.email);
  return {
    issuer: getSite().settings.signIn[provider]?.issuer ?? "",
    subject: text(profile.sub),
    confirmedEmail: profile.email_verified === true ? email : undefined,
    suggested: {
      first_name: text(profile.given_name),
      last_name: text(profile.family_name),
      username: text(profile.preferred_username).replace(/@.*/, ""),
      email,
    },
  };
}

/** Gives the session to begin, or else the page to go to. `current` is the browser's session. */
export async function receive(
  provider: string,
  profile: Profile,
  current?: SessionClaim,
): Promise<SessionClaim | string> {
  const [site, identity] = [getSite(), identityOf(provider, profile)];
  const asked = (await connecting.read())?.claim;
  await connecting.clear();
  const user =
    asked && asked.userId === current?.userId && (await loadUser(site, asked.userId, asked.epoch));
  try {
    if (user)
      return await connectIdentity(site, { user }, user.id, identity).then(() => "/account");
    const claim = await signInAs(site, identity);
    if (!claim) await newcomer.write(identity);
    return claim ?? "/sign-up/finish";
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return user ? "/account?taken" : "/sign-in?after=mail";
  }
}
