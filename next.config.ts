import type { NextConfig } from "next";

const config: NextConfig = {
  // Both spellings of an address are served: a redirect would make clients drop a write's body.
  skipTrailingSlashRedirect: true,
  poweredByHeader: false,
  // Otherwise the development server writes files into the checkout.
  agentRules: false,
  serverExternalPackages: [
    "@bokuweb/zstd-wasm",
    "@citation-js/core",
    "@citation-js/plugin-bibtex",
    "kysely",
    "lzma-native",
    "nodemailer",
    "pg",
    "pino",
    "rate-limiter-flexible",
    "sharp",
  ],
  // `npm run types` checks them, so that a first start need not.
  typescript: { ignoreBuildErrors: true },
  // Titles go out with the page, not after it.
  htmlLimitedBots: /.*/,
  experimental: { authInterrupts: true },
  headers: async () => [
    {
      source: "/:path*",
      headers: [
        { key: "X-Content-Type-Options", value: "nosniff" },
        { key: "X-Frame-Options", value: "DENY" },
        // Some addresses hold one-time tokens.
        { key: "Referrer-Policy", value: "same-origin" },
      ],
    },
  ],
};

export default config;
