// Apart from the list of catalogues, so that the web server does not carry the samples.

import type { Site } from "#core/site";
import type { Demo } from "#features/site/demo";
import { BIOSAMPLE_TABLE, loadSampleBiosamples } from "./biosamples/demo";
import { loadSampleDatasets } from "./datasets/demo/load";
import { surveyTable } from "./datasets/demo/survey";
import { loadSampleRelations } from "./demo-relations";
import { loadSampleModels } from "./models/demo/load";
import { sampleSbml } from "./models/demo/sample-sbml";
import { TRANSMISSION } from "./models/demo/samples";
import { loadSampleSequences, sampleSequenceFiles } from "./sequences/demo";
import { loadSampleServices } from "./services/demo/load";

export const demos: Demo[] = [
  loadSampleServices,
  loadSampleBiosamples,
  loadSampleSequences,
  loadSampleModels,
  loadSampleDatasets,
  loadSampleRelations,
];

/** Files to try the uploads with, by name. */
export const sampleFiles = (site: Site): Record<string, string | Buffer> => ({
  "biosamples.csv": BIOSAMPLE_TABLE,
  ...sampleSequenceFiles(site),
  "model.xml": sampleSbml(TRANSMISSION),
  "survey.csv": surveyTable(301, 20, false),
});
