// The halves of the types that the browser gets. Nothing imported here may reach the database.

import type { Shape } from "#core/types/shape";
import { userShape } from "#features/accounts/user-shape";
import { publicationShape } from "#features/publications/publication-shape";
import { userFields } from "./biosamples/people-shapes";
import { biosampleShapes } from "./biosamples/shapes";
import { datasetShapes } from "./datasets/shapes/index";
import { userFields as personField } from "./datasets/shapes/lists";
import { modelShape } from "./models/model-shape";
import { groupShape } from "./sequences/group-shape";
import { categoryShape, centerShape, investigatorShape } from "./services/list-shapes";
import { serviceShape } from "./services/service-shape";

export const shapes: Shape[] = [
  serviceShape,
  categoryShape,
  centerShape,
  investigatorShape,
  ...biosampleShapes,
  groupShape,
  modelShape,
  publicationShape,
  ...datasetShapes,
  userShape([userFields, personField]),
];
