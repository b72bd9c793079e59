import { createHash, randomBytes, timingSafeEqual } from "node:crypto";

export const newSecret = (bytes = 32) => randomBytes(bytes).toString("base64url");

/** Enough for secrets that are long and random; passwords need `accounts/passwords.ts`. */
export const sha256 = (data: string | Uint8Array) =>
  createHash("sha256").update(data).digest("hex");

/** Takes the same time for a wrong secret, and when there is no hash to compare with. */
export function matchesHash(secret: string, hash: string | undefined): boolean {
  const expected = Buffer.from(hash ?? "0".repeat(64), "hex");
  return timingSafeEqual(Buffer.from(sha256(secret), "hex"), expected) && hash !== undefined;
}
