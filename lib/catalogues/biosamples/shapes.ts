import { biosampleShape } from "./biosample-shape";
import { characterizationShapes, documentShape } from "./document-shapes";
import { humanDonorShape, organismShape, strainShapes } from "./donor-shapes";
import { awardShape, labShape, sourceShape } from "./people-shapes";
import { constructShape, rnaiShape, targetShape, treatmentShape } from "./reagent-shapes";

export const biosampleShapes = [
  biosampleShape,
  humanDonorShape,
  ...strainShapes,
  organismShape,
  labShape,
  awardShape,
  sourceShape,
  treatmentShape,
  constructShape,
  targetShape,
  rnaiShape,
  documentShape,
  ...characterizationShapes,
];

export { userFields } from "./people-shapes";
