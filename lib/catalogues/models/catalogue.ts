import type { Catalogue } from "#core/catalogue";
import { identifiers } from "./identifiers";
import { modelFile } from "./model-file";
import { modelType } from "./model-type";
import type { ModelSettings } from "./settings";

export const models = (settings: ModelSettings): Catalogue => ({
  name: "models",
  title: "Models",
  summary:
    "Computational models in SBML, CellML and NeuroML, validated on upload and curated before publication.",
  types: [modelType],
  vocabularies: [identifiers],
  fileKinds: [modelFile(settings)],
});
