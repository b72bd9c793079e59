import NextAuth, { CredentialsSignin } from "next-auth";
import Credentials from "next-auth/providers/credentials";
import { signIn as checkSignIn, type SessionClaim } from "#accounts/sign-in";
import { Refusal } from "#core/errors";
import { CLIENT_ADDRESS } from "#core/http/negotiate";
import { log } from "#core/log";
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

export const usesSecureCookies = () => getSite().env.url.startsWith("https:");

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

/** The cookie says only who signed in. What they may do is read from the database on each request. */
export const { handlers, auth, signIn, signOut } = NextAuth(() => ({
  providers: [password],
  session: { strategy: "jwt", maxAge: SESSION_SECONDS },
  trustHost: true,
  useSecureCookies: usesSecureCookies(),
  pages: { signIn: "/sign-in", error: "/sign-in" },
  callbacks: {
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
}));
