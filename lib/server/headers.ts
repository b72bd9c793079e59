// What every reply tells the browser not to do.
import type { Site } from "#core/site";

export const securityHeaders = ({ env }: Site): Record<string, string> => ({
  "x-content-type-options": "nosniff",
  "x-frame-options": "DENY",
  // Some addresses hold one-time tokens.
  "referrer-policy": "same-origin",
  "cross-origin-opener-policy": "same-origin",
  "permissions-policy": "camera=(), geolocation=(), microphone=()",
  ...(env.url.startsWith("https:") && { "strict-transport-security": "max-age=31536000" }),
});

/** Next.js reads the nonce from the request's copy of this header, and marks its scripts with it. */
export function pagePolicy({ settings }: Site, nonce: string, dev: boolean): string {
  // Signing in is a form that leads on to the provider, wherever that sends people.
  const providers = Object.values(settings.signIn).map(({ issuer }) => new URL(issuer).protocol);
  return [
    "default-src 'self'",
    `script-src 'nonce-${nonce}' 'strict-dynamic'${dev ? " 'unsafe-eval'" : ""}`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    ["form-action 'self'", ...new Set(providers)].join(" "),
    "object-src 'none'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join("; ");
}
