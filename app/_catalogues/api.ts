import { datasetViews, mediaViews, personViews, requestViews } from "#catalogues/datasets/api";
import { modelViews } from "#catalogues/models/api";
import type { TypeViews } from "#features/api/views";

/** The types that add views of their own to the framed API, by name. */
export const TYPE_VIEWS: Record<string, TypeViews> = {
  Model: modelViews,
  Dataset: datasetViews,
  Media: mediaViews,
  Person: personViews,
  BiocollectionRequest: requestViews,
};
