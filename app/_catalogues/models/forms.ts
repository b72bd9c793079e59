"use client";

import type { LoadFormKit } from "#app/_components/wizard/form-kit";

export const modelForms: LoadFormKit = async () => ({
  shapes: [(await import("#catalogues/models/model-shape")).modelShape],
});
