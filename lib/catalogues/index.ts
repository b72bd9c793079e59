import type { Catalogue, Configurable } from "#core/catalogue";
import { readSettings, type Settings, settingsSchema } from "#core/settings/settings";
import type { Site } from "#core/site";
import { biosamples } from "./biosamples/catalogue";
import { datasets } from "./datasets/catalogue";
import { models } from "./models/catalogue";
import { sequences } from "./sequences/catalogue";
import { services } from "./services/catalogue";

/** The server's one list. Their pages are listed in `app/_catalogues/index.ts`. */
const CATALOGUES: (Catalogue | Configurable)[] = [
  services,
  biosamples,
  sequences,
  models,
  datasets,
];

const configurable = CATALOGUES.filter((entry) => "build" in entry);

type ByName = Record<string, unknown>;

export const siteSettings = settingsSchema.extend(
  Object.fromEntries(configurable.map(({ name, settings }) => [name, settings])) as object,
);

export function configure(settings: Settings & ByName, recalled: ByName = {}) {
  const catalogues = CATALOGUES.map((entry) =>
    "build" in entry ? entry.build(settings[entry.name], recalled[entry.name]) : entry,
  );
  return { settings, catalogues };
}

export async function recallAll(site: Site): Promise<ByName> {
  const recalled: ByName = {};
  for (const { name, recall } of configurable) recalled[name] = await recall?.(site);
  return recalled;
}

/** Types are built before any query can run, so what they need of the database is handed down. */
export const readConfiguration = (path: string | undefined) =>
  configure(readSettings(path, siteSettings), JSON.parse(process.env.ACCESSIO_RECALLED ?? "{}"));
