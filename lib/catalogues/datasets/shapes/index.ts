import type { Shape } from "#core/types/shape";
import { datasetShape, projectShape } from "./containers";
import { biocollectionShape, locationShape, personShape, taxonShape, traitShape } from "./lists";
import { individualShape, measurementShape, mediaShape, voucherShape } from "./records";
import { accessRequestShape, collectionRequestShape } from "./requests";

export const datasetShapes: Shape[] = [
  datasetShape,
  projectShape,
  individualShape,
  voucherShape,
  measurementShape,
  mediaShape,
  personShape,
  taxonShape,
  locationShape,
  traitShape,
  biocollectionShape,
  accessRequestShape,
  collectionRequestShape,
];

export { userFields } from "./lists";
