// The only place from which the server calls other hosts.
import type { Site } from "../site";
import { fileSize } from "../text";

export interface OutsideService {
  /** Its key under `outside` in the settings, and the middle of `ACCESSIO_…_URL`. */
  name: string;
  title: string;
  defaultAddress: string;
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

/** Reads a stream whole, or gives up as soon as it passes `limit` bytes. */
export async function readAtMost(stream: AsyncIterable<Uint8Array> | null, limit: number) {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of stream ?? []) {
    size += part.length;
    if (size > limit) return undefined;
    parts.push(part);
  }
  return Buffer.concat(parts);
}

export async function download(title: string, address: string, limits: Limits): Promise<Buffer> {
  const signal = AbortSignal.timeout(limits.seconds * 1000);
  try {
    const response = await fetch(address, { signal, headers: { "user-agent": "Accessio" } });
    if (!response.ok) {
      await response.body?.cancel();
      throw new OutsideError(`${title} answered with status ${response.status}.`, response.status);
    }
    const bytes = await readAtMost(response.body, limits.bytes);
    if (!bytes) throw new OutsideError(`${title} sent more than ${fileSize(limits.bytes)}.`);
    return bytes;
  } catch (error) {
    if (error instanceof OutsideError) throw error;
    throw new OutsideError(
      signal.aborted
        ? `${title} did not answer within ${limits.seconds} seconds.`
        : `${title} could not be reached.`,
    );
  }
}

export async function fetchOutside(
  site: Site,
  service: OutsideService,
  path: string,
  limits: Limits,
) {
  const address = addressOf(site, service);
  if (!address) throw new OutsideError(`This site is offline, so it cannot ask ${service.title}.`);
  return download(service.title, path ? address.replace(/\/$/, "") + path : address, limits);
}
