import { categoryShape, centerShape, investigatorShape } from "./list-shapes";
import { serviceShape } from "./service-shape";

export const serviceShapes = [serviceShape, categoryShape, centerShape, investigatorShape];
