import type { Catalogue } from "#core/catalogue";
import { readSettings, settingsSchema } from "#core/config/settings";
import { biosamples } from "./biosamples/catalogue";
import { datasets } from "./datasets/catalogue";
import { models } from "./models/catalogue";
import { modelSettings } from "./models/settings";
import { sequences } from "./sequences/catalogue";
import { sequenceSettings } from "./sequences/settings";
import { services } from "./services/catalogue";
import { serviceSettings } from "./services/settings";

export const siteSettings = settingsSchema.extend({
  services: serviceSettings.prefault({}),
  sequences: sequenceSettings.prefault({}),
  models: modelSettings.prefault({}),
});

/** Some types are built from the settings. */
export function configure(settings: ReturnType<typeof siteSettings.parse>) {
  const catalogues: Catalogue[] = [
    services(settings.services),
    biosamples,
    sequences(settings.sequences),
    models(settings.models),
    datasets,
  ];
  return { settings, catalogues };
}

export const readConfiguration = (path: string | undefined) =>
  configure(readSettings(path, siteSettings));
