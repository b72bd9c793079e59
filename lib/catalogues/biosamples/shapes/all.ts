import { biosampleShape } from "./biosample";
import { characterizationShapes, documentShape } from "./documents";
import { humanDonorShape, organismShape, strainShapes } from "./donors";
import { awardShape, labShape, sourceShape } from "./people";
import { constructShape, rnaiShape, targetShape, treatmentShape } from "./reagents";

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

export { userFields } from "./people";
