"use client";

import type { LoadFormKit } from "#app/_components/wizard/form-kit";

export const biosampleForms: LoadFormKit = async () => {
  const { biosampleShapes, userFields } = await import("#catalogues/biosamples/shapes/all");
  return { shapes: biosampleShapes, userFields };
};
