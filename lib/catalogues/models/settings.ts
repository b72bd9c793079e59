// The `models` section of the settings. Each key is explained in docs/models.md.

import { z } from "zod";
import { limit, MEGABYTE } from "#core/settings/settings";

export const modelSettings = z.strictObject({
  fileBytes: limit(30 * MEGABYTE),
  unpackedBytes: limit(100 * MEGABYTE),
  checkSeconds: limit(120),
  checkMegabytes: z.int().min(64).max(4096).default(1024),
});

export type ModelSettings = z.output<typeof modelSettings>;
