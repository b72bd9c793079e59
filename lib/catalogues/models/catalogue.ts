import type { Catalogue, Configurable } from "#core/catalogue";
import { modelViews } from "./api";
import { identifiers } from "./identifiers";
import { modelFile } from "./model-file";
import { modelType } from "./model-type";
import type { ModelSettings } from "./settings";
import { modelSettings } from "./settings";

const build = (settings: ModelSettings): Catalogue => ({
  name: "models",
  title: "Models",
  summary:
    "Computational models in SBML, CellML and NeuroML, validated on upload and curated before publication.",
  types: [modelType],
  vocabularies: [identifiers],
  fileKinds: [modelFile(settings)],
  views: { Model: modelViews },
  samples: async () => (await import("./demo/load")).samples,
});

export const models: Configurable<ModelSettings> = {
  name: "models",
  settings: modelSettings.prefault({}),
  build,
};
