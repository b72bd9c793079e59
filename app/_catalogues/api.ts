import type { TypeViews } from "#app/_api/views";
import { datasetViews, mediaViews, personViews, requestViews } from "./datasets/api";
import { modelViews } from "./models/api";

/** The types that add views of their own to the framed API, by name. */
export const TYPE_VIEWS: Record<string, TypeViews> = {
  Model: modelViews,
  Dataset: datasetViews,
  Media: mediaViews,
  Person: personViews,
  BiocollectionRequest: requestViews,
};
