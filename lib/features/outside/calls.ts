// The only place from which the server calls other hosts.

import { AsyncLocalStorage } from "node:async_hooks";
import { fetch, type RequestInit } from "undici";
import { messageOf } from "#base/errors";
import { log } from "#base/log";
import { readAtMost } from "#base/streams";
import { fileSize } from "#base/text";
import type { Variables } from "#core/settings/environment";
import type { Site } from "#core/site";
import { dispatcherFor } from "./proxy";

export interface OutsideService {
  /** Its key under `outside` in the settings, and the middle of `ACCESSIO_…_URL`. */
  name: string;
  title: string;
  defaultAddress: string;
}

declare module "#core/catalogue" {
  interface Catalogue {
    /** The other hosts that it calls. */
    outside?: OutsideService[];
  }
}

/** Its message names no address, so it may be shown to anyone. */
export class OutsideError extends Error {
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

export const variableOf = ({ name }: OutsideService) => `ACCESSIO_${name.toUpperCase()}_URL`;

/** Nothing when the site is offline and the address was left at its default. */
export function addressOf({ env, settings }: Site, service: OutsideService): string | undefined {
  const chosen = env.variables[variableOf(service)] || settings.outside[service.name];
  return chosen ?? (env.offline ? undefined : service.defaultAddress);
}

interface Limits {
  seconds: number;
  bytes: number;
}

const deadlines = new AsyncLocalStorage<AbortSignal>();

/** All the calls that `work` makes have `lookupSeconds` between them. Later ones fail at once. */
export function withOneDeadline<T>({ settings }: Site, work: () => Promise<T>): Promise<T> {
  const deadline =
    deadlines.getStore() ?? AbortSignal.timeout(settings.limits.lookupSeconds * 1000);
  return deadlines.run(deadline, work);
}

/** `fetch` says only that it failed. Why is further down, and once for each address that it tried. */
function causeOf(error: unknown): string {
  if (error instanceof AggregateError) return error.errors.map(causeOf).join("; ");
  return error instanceof Error && error.cause ? causeOf(error.cause) : messageOf(error);
}

/** The rest of an address can hold a key, or what someone searched for. */
const logFailure = (title: string, address: string, cause: string) =>
  log.warn({ service: title, host: URL.parse(address)?.host, cause }, "An outside call failed");

/** One request and its whole reply, whatever the status. Throws an `OutsideError` if none comes. */
export async function exchange(
  title: string,
  address: string,
  limits: Limits,
  variables: Variables,
  request: RequestInit = { headers: { "user-agent": "Accessio" } },
) {
  const deadline = deadlines.getStore();
  if (deadline?.aborted) throw new OutsideError(`No time was left to ask ${title}.`);
  const own = AbortSignal.timeout(limits.seconds * 1000);
  const signal = deadline ? AbortSignal.any([own, deadline]) : own;
  try {
    const dispatcher = dispatcherFor(variables);
    const { ok, status, headers, body } = await fetch(address, { ...request, signal, dispatcher });
    const bytes = await readAtMost(body, limits.bytes);
    if (!bytes) throw new OutsideError(`${title} sent more than ${fileSize(limits.bytes)}.`);
    // That something is not there is an answer.
    if (!ok && status !== 404) logFailure(title, address, `Status ${status}`);
    return { ok, status, headers: [...headers], bytes };
  } catch (error) {
    logFailure(title, address, causeOf(error));
    if (error instanceof OutsideError) throw error;
    throw new OutsideError(
      own.aborted
        ? `${title} did not answer within ${limits.seconds} seconds.`
        : `${title} could not be reached.`,
    );
  }
}

export async function download(
  title: string,
  address: string,
  limits: Limits,
  variables: Variables = process.env,
): Promise<Buffer> {
  const { ok, status, bytes } = await exchange(title, address, limits, variables);
  if (!ok) throw new OutsideError(`${title} answered with status ${status}.`, status);
  return bytes;
}

export async function fetchOutside(
  site: Site,
  service: OutsideService,
  path: string,
  limits: Limits,
) {
  const address = addressOf(site, service);
  if (!address) throw new OutsideError(`This site is offline, so it cannot ask ${service.title}.`);
  const whole = path ? address.replace(/\/$/, "") + path : address;
  return download(service.title, whole, limits, site.env.variables);
}
