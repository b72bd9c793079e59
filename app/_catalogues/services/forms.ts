"use client";

import type { LoadFormKit } from "#app/_components/wizard/form-kit";
import { biotoolsAssist } from "./biotools-assist";

export const serviceForms: LoadFormKit = async () => ({
  shapes: (await import("#catalogues/services/shapes")).serviceShapes,
  assists: { Service: biotoolsAssist },
});
