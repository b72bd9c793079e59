"use client";

import type { LoadFormKit } from "#app/_components/wizard/form-kit";

export const sequenceForms: LoadFormKit = async () => ({
  shapes: [(await import("#catalogues/sequences/entries/group-shape")).groupShape],
});
