import type { Catalogue } from "#core/catalogue";
import { readSettings, settingsSchema } from "#core/settings/settings";
import { biosamples } from "./biosamples/catalogue";
import { datasets } from "./datasets/catalogue";
import { models } from "./models/catalogue";
import { modelSettings } from "./models/settings";
import { sequences } from "./sequences/catalogue";
import type { FormerParts } from "./sequences/former-parts";
import { sequenceSettings } from "./sequences/settings";
import { services } from "./services/catalogue";
import { serviceSettings } from "./services/settings";

export const siteSettings = settingsSchema.extend({
  services: serviceSettings.prefault({}),
  sequences: sequenceSettings.prefault({}),
  models: modelSettings.prefault({}),
});

/** Some types are built from the settings. */
export function configure(settings: ReturnType<typeof siteSettings.parse>, former?: FormerParts) {
  const catalogues: Catalogue[] = [
    services(settings.services),
    biosamples,
    sequences(settings.sequences, former),
    models(settings.models),
    datasets,
  ];
  return { settings, catalogues };
}

/** Types are built before any query can run, so what they need of the database is handed down. */
export const readConfiguration = (path: string | undefined) =>
  configure(
    readSettings(path, siteSettings),
    JSON.parse(process.env.ACCESSIO_FORMER_PARTS ?? "{}"),
  );
