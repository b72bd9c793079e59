import { readFile } from "node:fs/promises";
import { messageOf } from "#base/errors";
import { DAY_MS } from "#base/text";
import type { Notice } from "#core/catalogue";
import { readState, writeState } from "#core/settings/state";
import type { Site } from "#core/site";
import type { Task } from "#core/tasks/enqueue";
import { addressOf, download, fetchOutside, type OutsideService } from "#features/outside/calls";
import { LARGEST_FILE, type Ontology, readOntology } from "./owl";
import { storeOntology } from "./store";

const EDAM_LOADED = "edam-loaded";
const LAST_ERROR = "edam-error";
const FRESH_FOR_MS = 30 * DAY_MS;
const LIMITS = { seconds: 120, bytes: LARGEST_FILE };

export const edamService: OutsideService = {
  name: "edam",
  title: "The EDAM server",
  // The latest release. The file named "stable" has stood still since 2020.
  defaultAddress: "https://edamontology.org/EDAM.owl",
};

function fetchOwl(site: Site, source: string | undefined): Promise<Buffer> {
  if (!source) return fetchOutside(site, edamService, "", LIMITS);
  return /^https?:\/\//.test(source)
    ? download(edamService.title, source, LIMITS, site.env.variables)
    : readFile(source);
}

/** `source` is a file or an address that the operator gave; without one, the configured address. */
export async function syncEdam(site: Site, source?: string): Promise<Ontology> {
  const ontology = await readOntology(await fetchOwl(site, source));
  await storeOntology(site, ontology);
  await writeState(site, EDAM_LOADED, new Date().toISOString());
  await writeState(site, LAST_ERROR, "");
  return ontology;
}

export const refreshEdam: Task = {
  name: "refresh-edam",
  schedule: "20 2 * * *",
  atStart: true,
  async run(site, { now }) {
    const loaded = Date.parse((await readState(site, EDAM_LOADED)) ?? "");
    if ((!now && Date.now() - loaded < FRESH_FOR_MS) || !addressOf(site, edamService)) return;
    // The next night tries again; until then administrators see why it failed.
    await syncEdam(site).catch((error) => writeState(site, LAST_ERROR, messageOf(error)));
  },
};

export async function readEdamState(site: Site) {
  return { loaded: await readState(site, EDAM_LOADED), error: await readState(site, LAST_ERROR) };
}

export async function edamNotices(site: Site): Promise<Notice[]> {
  const { loaded, error } = await readEdamState(site);
  if (loaded && !error) return [];
  const effect = loaded
    ? "The terms loaded earlier stay in use."
    : "Services can be submitted, but not described with all of EDAM's topics and operations.";
  const cause = error ? ` ${error.replace(/\.?$/, ".")}` : "";
  return [
    {
      title: loaded ? "EDAM could not be refreshed" : "EDAM is not loaded",
      text: `${effect}${cause} Download EDAM.owl from edamontology.org on any machine, copy it to this one, and run:`,
      command: "npx accessio edam sync EDAM.owl",
    },
  ];
}
