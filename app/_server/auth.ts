import NextAuth, { CredentialsSignin, type NextAuthConfig } from "next-auth";
import Credentials from "next-auth/providers/credentials";
import { Refusal } from "#base/errors";
import { log } from "#base/log";
import { signInAs } from "#features/accounts/identities";
import { signIn as checkSignIn, type SessionClaim } from "#features/accounts/sign-in";
import { CLIENT_ADDRESS } from "#server/negotiate";
import { newcomer, outsideProviders, receive } from "./providers";
import { sealedCookie, usesSecureCookies } from "./sealed-cookie";
import { getSite } from "./site";

declare module "next-auth" {
  interface User {
    claim?: SessionClaim;
  }
  interface Session {
    claim?: SessionClaim;
  }
}

const SESSION_SECONDS = 14 * 86_400;
export const SESSION_COOKIE = "authjs.session-token";

/** Carries the reason through next-auth, to the form. */
export class SignInRefused extends CredentialsSignin {
  constructor(readonly refusal: Refusal) {
    super();
  }
}

const password = Credentials({
  credentials: { login: {}, password: {} },
  async authorize({ login, password }, request) {
    const address = request.headers.get(CLIENT_ADDRESS) ?? undefined;
    try {
      return {
        claim: await checkSignIn(
          getSite(),
          { address },
          String(login ?? ""),
          String(password ?? ""),
        ),
      };
    } catch (error) {
      throw error instanceof Refusal ? new SignInRefused(error) : error;
    }
  },
});

/** Begins the session of someone who has just finished their account. Their cookie is the proof. */
const finished = Credentials({
  id: "newcomer",
  async authorize() {
    const identity = await newcomer.read();
    const claim = identity && (await signInAs(getSite(), identity));
    return claim ? { claim } : null;
  },
});

async function currentClaim(): Promise<SessionClaim | undefined> {
  const name = (usesSecureCookies() ? "__Secure-" : "") + SESSION_COOKIE;
  return (await sealedCookie<{ claim: SessionClaim }>(name, SESSION_SECONDS).read())?.claim;
}

/** The cookie says only who signed in. What they may do is read from the database on each request. */
const configuration = async (provider?: string): Promise<NextAuthConfig> => ({
  providers: [password, finished, ...(await outsideProviders(provider))],
  session: { strategy: "jwt", maxAge: SESSION_SECONDS },
  trustHost: true,
  useSecureCookies: usesSecureCookies(),
  pages: { signIn: "/sign-in", error: "/sign-in" },
  callbacks: {
    async signIn({ user, account, profile }) {
      if (account?.type !== "oidc" || !profile) return true;
      const outcome = await receive(account.provider, profile, await currentClaim());
      if (typeof outcome === "string") return outcome;
      user.claim = outcome;
      return true;
    },
    jwt: ({ token, user }) => (user ? { claim: user.claim } : token),
    session: ({ session, token }) => ({
      expires: session.expires,
      claim: token.claim as SessionClaim | undefined,
    }),
  },
  logger: {
    // A wrong password, or another site's cookie on the same host, is no fault of the server's.
    error: (error) =>
      log[
        "type" in error && /CredentialsSignin|JWTSessionError/.test(String(error.type))
          ? "debug"
          : "error"
      ](error),
  },
});

const PROVIDER_ROUTE = /^\/api\/auth\/(?:signin|callback)\/(\w+)/;

export const { handlers, auth, signIn, signOut } = NextAuth((request) =>
  configuration(request && PROVIDER_ROUTE.exec(new URL(request.url).pathname)?.[1]),
);

/** Begins a sign-in elsewhere, and gives the address to send the browser to. */
export const beginSignIn = (provider: string, redirectTo: string): Promise<string> =>
  NextAuth(() => configuration(provider)).signIn(provider, { redirect: false, redirectTo });
