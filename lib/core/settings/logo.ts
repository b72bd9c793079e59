import { readFile } from "node:fs/promises";
import { remembered } from "#base/collections";
import { messageOf } from "#base/errors";
import { cleanImage } from "#formats/images";
import type { Settings } from "./settings";

/** The image that the settings name, cleaned like any upload. */
export const readLogo = remembered(async ({ logo }: Settings) => {
  try {
    return logo ? await cleanImage(await readFile(logo)) : undefined;
  } catch (error) {
    throw new Error(`The logo ${logo} cannot be used: ${messageOf(error)}`);
  }
});
