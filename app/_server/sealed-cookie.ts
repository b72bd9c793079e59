import { cookies } from "next/headers";
import { decode, encode } from "next-auth/jwt";
import { getSite } from "./site";

export const usesSecureCookies = () => getSite().env.url.startsWith("https:");

/** A value that the browser keeps for a while, and can neither read nor change. */
export function sealedCookie<T extends Record<string, unknown>>(name: string, maxAge: number) {
  const sealing = () => ({ secret: process.env.AUTH_SECRET ?? "", salt: name });
  return {
    async write(token: T): Promise<void> {
      const value = await encode({ token, maxAge, ...sealing() });
      (await cookies()).set(name, value, {
        httpOnly: true,
        sameSite: "lax",
        secure: usesSecureCookies(),
        maxAge,
      });
    },
    async read(): Promise<T | undefined> {
      const token = (await cookies()).get(name)?.value;
      const claim = token ? await decode({ token, ...sealing() }).catch(() => null) : null;
      return (claim as T | null) ?? undefined;
    },
    async clear(): Promise<void> {
      (await cookies()).delete(name);
    },
  };
}
