"use client";

import type { LoadFormKit } from "#app/_components/wizard/form-kit";

export const datasetForms: LoadFormKit = async () => {
  const { datasetShapes, userFields } = await import("#catalogues/datasets/shapes/index");
  return { shapes: datasetShapes, userFields };
};
