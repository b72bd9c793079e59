// The connection to the mail server.
import { createTransport } from "nodemailer";
import { remembered } from "#base/collections";
import type { Environment } from "#core/settings/environment";

const TIMEOUT_MS = 20_000;
const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/i;

/** Given an address, nodemailer reads its options from there alone. Those that the operator wrote win. */
export function withOptions(smtpUrl: string): URL {
  const url = new URL(smtpUrl);
  const options = {
    pool: true,
    // Mails take turns.
    maxConnections: 1,
    // Otherwise a server that hangs up is called again for ever.
    maxRequeues: 1,
    dnsTimeout: TIMEOUT_MS,
    connectionTimeout: TIMEOUT_MS,
    greetingTimeout: TIMEOUT_MS,
    // This also closes the connection when it is idle.
    socketTimeout: TIMEOUT_MS,
    requireTLS: Boolean(url.username || url.password) && !LOOPBACK.test(url.hostname),
  };
  for (const [name, value] of Object.entries(options))
    if (value && !url.searchParams.has(name)) url.searchParams.set(name, String(value));
  return url;
}

export const transportOf = remembered(({ smtpUrl }: Environment) => {
  if (!smtpUrl) throw new Error("SMTP_URL is not set for the worker.");
  return createTransport(withOptions(smtpUrl).href);
});
