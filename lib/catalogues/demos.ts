// Apart from the list of catalogues, so that the web server does not carry the samples.

import type { Demo } from "#core/catalogue";
import { loadSampleBiosamples } from "./biosamples/demo";
import { loadSampleDatasets } from "./datasets/demo/load";
import { loadSampleModels } from "./models/demo/load";
import { loadSampleSequences } from "./sequences/demo";
import { loadSampleServices } from "./services/demo/load";

export const demos: Demo[] = [
  loadSampleServices,
  loadSampleBiosamples,
  loadSampleSequences,
  loadSampleModels,
  loadSampleDatasets,
];
