import type { NextConfig } from "next";

const config: NextConfig = {
  // Both spellings of an address are served: a redirect would make clients drop a write's body.
  skipTrailingSlashRedirect: true,
  // Otherwise 127.0.0.1 becomes localhost, which is not where a sign-in provider was told to return.
  skipProxyUrlNormalize: true,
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
    "undici",
  ],
  // `npm run types` checks them, so that a first start need not.
  typescript: { ignoreBuildErrors: true },
  // Titles go out with the page, not after it.
  htmlLimitedBots: /.*/,
  experimental: { authInterrupts: true },
};

export default config;
