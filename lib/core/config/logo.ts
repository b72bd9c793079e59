import { readFile } from "node:fs/promises";
import { cleanImage } from "#formats/images";
import { remembered } from "../collections";
import { messageOf } from "../errors";
import type { Settings } from "./settings";

/** The image that the settings name, cleaned like any upload. */
export const readLogo = remembered(async ({ logo }: Settings) => {
  try {
    return logo ? await cleanImage(await readFile(logo)) : undefined;
  } catch (error) {
    throw new Error(`The logo ${logo} cannot be used: ${messageOf(error)}`);
  }
});
