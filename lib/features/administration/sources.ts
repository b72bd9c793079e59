// The outside data of which the site keeps a copy.

import { notFound, Refusal } from "#base/errors";
import { type Caller, requireAdministrator } from "#core/access/caller";
import type { Site } from "#core/site";
import { enqueue, type Task } from "#core/tasks/enqueue";
import { addressOf, type OutsideService } from "#features/outside/calls";

export interface Source {
  service: OutsideService;
  title: string;
  /** Fetches it afresh, given `{ now: true }`. */
  task: Task;
  /** `held` says in a sentence what the copy holds. */
  status(site: Site): Promise<{ held: string; synced_at: Date | null; errors: string[] }>;
}

declare module "#core/catalogue" {
  interface Catalogue {
    /** The outside data of which it keeps a copy. */
    sources?: Source[];
  }
}

const sourcesOf = ({ catalogues }: Site) => catalogues.flatMap(({ sources }) => sources ?? []);

export function readSources(site: Site, caller: Caller) {
  requireAdministrator(caller);
  return Promise.all(
    sourcesOf(site).map(async ({ service, title, status }) => ({
      name: service.name,
      title,
      offline: addressOf(site, service) === undefined,
      ...(await status(site)),
    })),
  );
}

export async function syncSource(site: Site, caller: Caller, name: string): Promise<void> {
  requireAdministrator(caller);
  const source = sourcesOf(site).find(({ service }) => service.name === name);
  if (!source) throw notFound("No source has that name.");
  if (!addressOf(site, source.service))
    throw new Refusal(409, `This site is offline, so it cannot ask ${source.title}.`);
  await enqueue(site, source.task, [{ payload: { now: true }, key: "now" }]);
}
